"""Vicon Tracker's UDP object stream."""

import math
import struct
from dataclasses import dataclass, field

from transforms3d.euler import euler2mat

from tandem_core.scene import Array
from tandem_description.tree import pose

HEADER, ITEM, OBJECT = struct.Struct("<IB"), struct.Struct("<BH"), struct.Struct("<24s6d")

FURTHEST = 1e5
"""Millimetres. No capture volume is so large."""

LATEST = 0.25
"""Seconds that a frame may be late, before its number is taken for a fresh start."""

DRIFT = 1e-5
"""Seconds a frame, by which Vicon's clock may run behind ours."""


class Garbled(ValueError):
    pass


@dataclass(frozen=True, eq=False)
class Frame:
    number: int
    poses: dict[str, Array] = field(default_factory=dict)
    """Each 4 x 4, in metres, in the frame of the room."""


def wire_name(name: str) -> str:
    """As much of a name as the stream has room for."""
    return name.encode()[:24].decode(errors="replace")


def parse(packet: bytes) -> tuple[Frame, bool]:
    """Also whether its frame must end here, since the block had room for another object."""
    try:
        number, count = HEADER.unpack_from(packet)
        frame, at = Frame(number), HEADER.size
        for _ in range(count):
            kind, size = ITEM.unpack_from(packet, at)
            at += ITEM.size + size
            if at > len(packet) or (kind == 0 and size != OBJECT.size):
                raise Garbled
            if kind == 0:
                _add(frame, *OBJECT.unpack_from(packet, at - size))
    except struct.error:
        raise Garbled from None
    return frame, len(packet) - at >= ITEM.size + OBJECT.size


def _add(frame: Frame, name: bytes, *numbers: float) -> None:
    shift, turns = numbers[:3], numbers[3:]
    if not all(abs(mm) < FURTHEST for mm in shift) or not all(abs(a) <= math.tau for a in turns):
        raise Garbled
    if any(shift):  # an object that is hidden is at zero
        placed = pose([mm / 1000 for mm in shift])
        placed[:3, :3] = euler2mat(*turns, axes="rxyz")
        frame.poses[name.partition(b"\0")[0].decode(errors="replace")] = placed


class Stream:
    """Joins packets into frames, and times each by its number, since they come in bursts."""

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._open: Frame | None = None
        self._offset = math.inf

    def receive(self, packet: bytes, now: float) -> list[tuple[float, Frame]]:
        frame, ends = parse(packet)
        whole = []
        if self._open and self._open.number == frame.number:
            frame = Frame(frame.number, self._open.poses | frame.poses)
        elif self._open:
            whole.append(self._open)
        self._open = None if ends else frame
        whole += [frame] if ends else []
        return [(self._time(each.number, now), each) for each in whole]

    def _time(self, number: int, now: float) -> float:
        offset = now - number / self._rate
        is_late = 0 < offset - self._offset < LATEST
        self._offset = min(offset, self._offset + DRIFT) if is_late else offset
        return self._offset + number / self._rate
