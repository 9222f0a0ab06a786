"""A small flat, and a laser that is exact in it."""

import math

import cv2
import numpy as np
import pytest
import yaml

from tandem_core.grid import load_grid

WALLS = [
    (0, 0, 10, 0.2), (0, 6.8, 10, 7), (0, 0, 0.2, 7), (9.8, 0, 10, 7),
    (4, 0, 4.1, 2.5), (4, 3.5, 4.1, 7), (6.5, 4.5, 10, 4.6),
    (1, 5.5, 2.6, 6.8), (8.8, 0.2, 9.8, 1.4), (6, 0.2, 6.5, 0.8),
]  # fmt: skip


class Flat:
    angles = np.linspace(-math.pi / 2, math.pi / 2, 181)

    def __init__(self, folder):
        picture = np.full((140, 200), 254, np.uint8)
        for x0, y0, x1, y1 in np.round(np.array(WALLS) * 20).astype(int):
            picture[y0:y1, x0:x1] = 0
        cv2.imwrite(str(folder / "flat.pgm"), picture[::-1])
        self.folder, self.map = folder, folder / "flat.yaml"
        self.map.write_text("image: flat.pgm\nresolution: 0.05\norigin: [0, 0, 0]\n")
        self.grid = load_grid(self.map)

    def site(self, **fields):
        path = self.folder / "flat.site.yaml"
        path.write_text(yaml.safe_dump({"map": "flat.yaml", **fields}))
        return path

    def ranges(self, pose, people=(), angles=angles):
        rays = np.exp(1j * (pose.theta + angles[:, None] + 1e-9))
        boxes = np.array([*WALLS, *((x - 0.2, y - 0.2, x + 0.2, y + 0.2) for x, y in people)])
        xs = (boxes[:, [0, 2]].T[:, None] - pose.x) / rays.real
        ys = (boxes[:, [1, 3]].T[:, None] - pose.y) / rays.imag
        enter, leave = np.maximum(xs.min(0), ys.min(0)), np.minimum(xs.max(0), ys.max(0))
        return np.where((enter < leave) & (enter > 0), enter, np.inf).min(axis=1)


@pytest.fixture
def flat(tmp_path):
    return Flat(tmp_path)
