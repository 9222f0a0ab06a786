import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_core.pixels import depth, picture

ORANGE = (250, 120, 10)


def padded(rows, by=5):
    data = np.ascontiguousarray(rows).reshape(len(rows), -1).view(np.uint8)
    return np.pad(data, ((0, 0), (0, by)), constant_values=99).tobytes(), data.shape[1] + by


def tiled(pixels, kind="u1"):
    cell = np.array(pixels, kind)
    return np.tile(cell, (8 // len(cell), 8 // cell.shape[1], 1))


@pytest.mark.parametrize(
    ("encoding", "rows", "wanted"),
    [
        ("rgb8", tiled([[ORANGE]]), ORANGE),
        ("bgr8", tiled([[(10, 120, 250)]]), ORANGE),
        ("rgba8", tiled([[(*ORANGE, 255)]]), ORANGE),
        ("bgra8", tiled([[(10, 120, 250, 0)]]), ORANGE),
        ("rgb16", tiled([[(64000, 30720, 2560)]], ">u2"), ORANGE),
        ("mono8", tiled([[(70,)]]), (70, 70, 70)),
        ("bayer_rggb8", tiled([[(250,), (120,)], [(120,), (10,)]]), ORANGE),
        ("bayer_gbrg8", tiled([[(120,), (10,)], [(250,), (120,)]]), ORANGE),
        ("yuv422", tiled([[(60, 142), (193, 142)]]), ORANGE),
        ("yuv422_yuy2", tiled([[(142, 60), (142, 193)]]), ORANGE),
    ],
)
def test_encodings_with_padded_rows(encoding, rows, wanted):
    data, step = padded(rows)
    seen = picture(data, encoding, 8, 8, step, big_endian=True)
    assert np.abs(seen.astype(int) - wanted).max() <= 2


@pytest.mark.parametrize(
    ("encoding", "row"),
    [("16UC1", np.array([750, 0], "<u2")), ("32FC1", np.array([0.75, np.inf], "<f4"))],
)
def test_depth_is_in_metres_and_a_gap_is_nan(encoding, row):
    data, step = padded(np.tile(row, (3, 1)), by=3)
    metres = depth(data, encoding, 2, 3, step, big_endian=False)
    np.testing.assert_allclose(metres, [[0.75, np.nan]] * 3, rtol=1e-6)


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        (("h264", 2, 2, 6), "'h264' is not one of"),
        (("rgb8", 2, 2, 5), "needs 6 bytes"),
        (("rgb8", 2, 3, 6), "do not fit"),
        (("rgb8", 0, 0, 0), "empty"),
        (("yuyv", 3, 2, 6), "cannot be 3x2"),
    ],
)
def test_a_malformed_image_is_refused(layout, message):
    with pytest.raises(BadInput, match=message):
        picture(bytes(12), *layout, big_endian=False)
