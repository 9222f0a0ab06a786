import cv2
import numpy as np
import pytest
import yaml

from tandem_core.site import load_site

SITE = {
    "map": "rooms.yaml",
    "rooms": {"hall": {"corners": [[0, 0], [4, 0], [4, 6], [0, 6]], "at": [2, 3, 0]}},
    "places": {"desk": {"at": [3, 1, 1.57], "other_names": ["table"]}},
    "zones": {"mat": {"kind": "special", "corners": [[2.5, 0], [4, 0], [4, 2], [2.5, 2]]}},
}


@pytest.fixture
def site(tmp_path):
    """8 by 6 m. The wall at x = 4 has a door of 0.6 m at y = 1, and one of 1.2 m at y = 4.

    The corner beyond (6.5, 4.5) is a closed cupboard.
    """
    pixels = np.zeros((62, 82), np.uint8)
    pixels[1:-1, 1:-1] = 254
    pixels[:, 41] = pixels[46, 66:] = pixels[46:, 66] = 0
    pixels[8:14, 41] = pixels[35:47, 41] = 254
    cv2.imwrite(str(tmp_path / "rooms.pgm"), pixels[::-1])
    grid = {"image": "rooms.pgm", "resolution": 0.1, "origin": [-0.1, -0.1, 0]}
    (tmp_path / "rooms.yaml").write_text(yaml.safe_dump(grid))
    (tmp_path / "rooms.site.yaml").write_text(yaml.safe_dump(SITE))
    return load_site(tmp_path / "rooms.site.yaml")
