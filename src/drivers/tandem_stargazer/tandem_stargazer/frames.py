"""What a StarGazer sends: text from `~` to a backtick, with no checksum."""

import math
import re
from dataclasses import dataclass

from tandem_core.planar import Pose

LONGEST = 400
"""Bytes. A fix of nine landmarks is shorter."""

_NUMBER = r"([+-]\d{1,4}\.\d\d)"
_SINGLE = re.compile(rf"I{_NUMBER}\|{_NUMBER}\|{_NUMBER}\|(\d{{1,5}})")
_ONE_OF_MANY = re.compile(rf"(\d{{1,5}})\|{_NUMBER}\|{_NUMBER}\|{_NUMBER}\|\+?(\d{{1,4}}\.\d\d)")


@dataclass(frozen=True)
class Landmark:
    id: int
    pose: Pose
    """In the sensor's frame."""
    height: float | None
    """Above the sensor. Only the layout for several landmarks gives it."""


@dataclass(frozen=True)
class Fix:
    landmarks: tuple[Landmark, ...]
    """None in a dead zone."""


@dataclass(frozen=True)
class Remark:
    """Any other frame, such as `!CalcStop` or `$MarkHeight|2200`."""

    text: str


class Parser:
    def __init__(self) -> None:
        self.garbled = 0
        self._rest = b""

    def feed(self, data: bytes) -> list[Fix | Remark]:
        *ended, rest = (self._rest + data).split(b"`")
        self._rest = rest[-LONGEST:]
        frames = []
        for piece in ended:
            _, started, body = piece[-LONGEST:].rpartition(b"~")
            frame = _frame(body.decode("ascii")) if started and body.isascii() else None
            if frame:
                frames.append(frame)
            else:
                self.garbled += 1
        return frames


def _frame(text: str) -> Fix | Remark | None:
    if text.replace(" ", "").casefold() == "*deadzone":
        return Fix(())
    if re.fullmatch(r"[!$*][ -}]+|\^[FZ][-+.|\d]+", text):  # F and Z: it is calibrating itself
        return Remark(text)
    if not text.startswith("^"):
        return None
    if single := _SINGLE.fullmatch(text, 1):
        rows = [(single[4], single[1], single[2], single[3], "")]
    else:
        fields = text[2:].split("|")
        groups = ["|".join(fields[first : first + 5]) for first in range(0, len(fields), 5)]
        matches = [found for group in groups if (found := _ONE_OF_MANY.fullmatch(group))]
        if len(matches) != len(groups) or text[1] != str(len(groups)):
            return None
        rows = [(found[1], found[2], found[3], found[4], found[5]) for found in matches]
    if any(abs(float(row[1])) > 180 for row in rows):
        return None
    return Fix(tuple(_landmark(*row) for row in rows))


def _landmark(code: str, degrees: str, x: str, y: str, z: str) -> Landmark:
    """The device gives its own pose under the landmark, in centimetres and turning clockwise."""
    sensor = Pose(float(x) / 100, float(y) / 100, -math.radians(float(degrees)))
    return Landmark(int(code), sensor.inverse(), float(z) / 100 if z else None)
