import cv2
import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_vision import encodings
from tandem_vision.camera import Lens
from tandem_vision.colours import SKIN, TABLE, Palette, Tint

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
    picture = encodings.picture(data, encoding, 8, 8, step, big_endian=True)
    assert np.abs(picture.astype(int) - wanted).max() <= 2


@pytest.mark.parametrize(
    ("encoding", "row"),
    [("16UC1", np.array([750, 0], "<u2")), ("32FC1", np.array([0.75, np.inf], "<f4"))],
)
def test_depth_is_in_metres_and_a_gap_is_nan(encoding, row):
    data, step = padded(np.tile(row, (3, 1)), by=3)
    depth = encodings.depth(data, encoding, 2, 3, step, big_endian=False)
    np.testing.assert_allclose(depth, [[0.75, np.nan]] * 3, rtol=1e-6)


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
        encodings.picture(bytes(12), *layout, big_endian=False)


def shaded(colour):
    return (np.linspace(0.55, 1, 50)[None, :, None] * colour).astype(np.uint8)


@pytest.mark.parametrize(
    ("name", "colour"),
    {
        "red": (200, 30, 45),
        "orange": (255, 140, 0),
        "yellow": (240, 220, 50),
        "green": (34, 139, 34),
        "cyan": (0, 200, 210),
        "blue": (30, 90, 200),
        "purple": (128, 0, 128),
        "pink": (255, 160, 185),
        "brown": (139, 69, 19),
        "black": (20, 22, 25),
        "grey": (128, 128, 128),
        "white": (240, 240, 235),
    }.items(),
)
def test_a_basic_colour_keeps_one_hue_in_shade(name, colour):
    palette = Palette()
    (hue,) = np.unique(palette.hues(shaded(colour)))
    assert palette.name(hue, shaded(colour)) == name


def test_a_taught_colour_and_the_table_take_only_their_own_pixels():
    salmon, wood = shaded((242, 140, 115)), shaded((184, 148, 107))
    assert set(Palette().hues(salmon).ravel()) == set(Palette().hues(wood).ravel()) == {SKIN}
    palette = Palette([Tint.of("salmon", salmon)], table=Tint.of("table", wood))
    (hue,) = np.unique(palette.hues(salmon))
    assert palette.name(hue, salmon) == "salmon"
    assert set(palette.hues(wood).ravel()) == {TABLE}
    assert palette.name(palette.hues(shaded(ORANGE))[0, 0], shaded(ORANGE)) == "orange"


def test_distortion_is_taken_out():
    lens = Lens(200, 200, (150, 150), (100, 100), (-0.3, 0.1, 0, 0, 0))
    point, zero = np.array([[0.5, 0.4, 1.0]]), np.zeros(3)
    pixel, _ = cv2.projectPoints(point, zero, zero, lens.matrix, np.array(lens.distortion))
    picture = cv2.circle(np.zeros((200, 200), np.uint8), np.rint(pixel[0, 0]).astype(int), 3, 1, -1)
    assert np.argwhere(lens.straightened(picture)).mean(axis=0) == pytest.approx((160, 175), abs=1)
