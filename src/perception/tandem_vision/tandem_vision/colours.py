"""Colour segmentation by table look-up, after CMVision, with colours that can be taught.

Shade turns white into grey and orange into brown, so a pixel is only given a *hue*: a set of
colours that differ in brightness alone. A thing's colour is named from its well-lit pixels.
"""

import copy
from collections.abc import Iterable
from functools import cache
from typing import Annotated

import cv2
import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from tandem_core.documents import Name
from tandem_core.pixels import Floats, Picture
from tandem_core.schema import Schema
from tandem_vision.camera import Mask

Hues = NDArray[np.uint8]

TABLE, SKIN, NEUTRAL = 0, 1, 2
_BASIC = ("", "", "grey", "red", "orange", "yellow", "green", "cyan", "blue", "purple", "pink")
_RED, _ORANGE, _YELLOW, _GREEN, _CYAN, _BLUE, _PURPLE, _PINK = range(3, 11)
_SECTORS = {13: _RED, 42: _ORANGE, 72: _YELLOW, 165: _GREEN, 198: _CYAN, 256: _BLUE, 305: _PURPLE}
"""The angle on the colour wheel, in degrees, at which each hue ends."""

MOST_TAUGHT = 200

_Share = Annotated[float, Field(ge=0, le=1)]
_Spread = Annotated[float, Field(gt=0, le=1)]


class Tint(Schema):
    """A taught colour: a Gaussian over red and green as shares of the whole, which shade keeps."""

    name: Name
    mean: tuple[_Share, _Share]
    spread: tuple[_Spread, _Spread]
    brightness: _Spread
    """Of the strongest channel, where it is well lit."""

    @classmethod
    def of(cls, name: str, pixels: Picture) -> "Tint":
        """Fitted by medians, so that a highlight or a stray edge does not count."""
        shares = _shares((pixels.reshape(-1, 3) / 255).astype(np.float32))
        mean = np.median(shares, axis=0)
        spread = np.clip(1.48 * np.median(np.abs(shares - mean), axis=0), 0.012, 0.04)
        return cls(
            name=name,
            mean=np.round(mean.astype(float), 3).tolist(),
            spread=np.round(spread.astype(float), 3).tolist(),
            brightness=max(round(float(well_lit(pixels).max()), 2), 0.01),
        )

    def distance(self, colours: Floats, glare: float = 1.7) -> Floats:
        """In standard deviations. From deep shade to `glare` times as bright is one colour."""
        apart = (_shares(colours) - self.mean) / self.spread
        light = colours.max(axis=-1) / self.brightness
        far: Floats = np.where((light > 0.4) & (light < glare), np.hypot(*apart.T), np.inf)
        return far.astype(np.float32)


class Palette:
    """The basic colours, and over them those that were taught."""

    def __init__(self, taught: Iterable[Tint] = (), table: Tint | None = None) -> None:
        self.taught = tuple(taught)[:MOST_TAUGHT]
        names = [tint.name for tint in self.taught if tint.name not in _BASIC]
        self._names = (*_BASIC, *dict.fromkeys(names))
        self._hues = _basic_hues().copy()
        nearest = np.full(len(self._hues), 3.0, np.float32)
        for tint in self.taught:
            distance = tint.distance(_every_colour())
            self._hues[distance < nearest] = self._names.index(tint.name)
            nearest = np.minimum(nearest, distance)
        if table is not None:
            self._hues[table.distance(_every_colour(), glare=1.3) < nearest] = TABLE

    def blind(self) -> "Palette":
        """A palette that tells only the table from the rest, for finding a colour to learn."""
        blind = copy.copy(self)
        blind._hues = np.where(self._hues == TABLE, TABLE, _RED).astype(np.uint8)
        return blind

    def hues(self, picture: Picture) -> Hues:
        packed = cv2.cvtColor(picture, cv2.COLOR_RGB2BGR565).view(np.uint16)[..., 0]
        hues: Hues = self._hues.take(packed)
        return hues

    def name(self, hue: int, pixels: Picture) -> str:
        """The colour of a thing whose pixels have this hue."""
        brightness = well_lit(pixels).max()
        if hue == NEUTRAL:
            return "black" if brightness < 0.22 else "grey" if brightness < 0.66 else "white"
        if hue == _ORANGE and brightness < 0.6:
            return "brown"
        return self._names[hue]


def well_lit(pixels: Picture) -> Floats:
    """The colour of the brighter part of a thing, short of its highlights; from 0 to 1."""
    colours = pixels.reshape(-1, 3)
    order = np.argsort(colours.max(axis=1))
    bright = order[int(0.7 * len(order)) : int(0.92 * len(order)) + 1]
    lit: Floats = colours[bright].mean(axis=0, dtype=np.float32) / 255
    return lit


def _shares(colours: Floats) -> Floats:
    # The offset draws very dark pixels, whose hue is only noise, towards grey.
    lifted = colours + np.float32(0.02)
    shares: Floats = lifted[..., :2] / lifted.sum(axis=-1, keepdims=True)
    return shares


@cache
def _every_colour() -> Floats:
    """The middle of each cell of the look-up table: 5 bits of red, 6 of green and 5 of blue."""
    code = np.arange(1 << 16)
    cells = np.column_stack(
        [(code >> 11) * 8 + 3.5, (code >> 5 & 63) * 4 + 1.5, code % 32 * 8 + 3.5]
    )
    return (cells / 255).astype(np.float32)


@cache
def _basic_hues() -> Hues:
    angle, saturation, value = cv2.cvtColor(_every_colour()[None], cv2.COLOR_RGB2HSV)[0].T

    def between(low: float, high: float) -> Mask:
        inside: Mask = (angle - low) % 360 < (high - low) % 360
        return inside

    hues: Hues = np.array([*_SECTORS.values(), _RED], np.uint8)[np.searchsorted([*_SECTORS], angle)]
    hues[between(305, 342) | (between(342, 4) & (saturation < 0.55))] = _PINK
    hues[between(4, 42) & (saturation < 0.62)] = SKIN
    hues[(saturation < 0.2) | (saturation * value < 0.075)] = NEUTRAL
    return hues
