import cv2
import numpy as np
import pytest

from tandem_vision.camera import Lens
from tandem_vision.colours import SKIN, TABLE, Palette, Tint

ORANGE = (250, 120, 10)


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
