"""Things as the motor needs them: upright solids, each standing on something."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from transforms3d.quaternions import quat2mat

from tandem_core.scene import Array, Thing, Vector

WALL = 0.003
"""The thickness that a cup or a box is taken to have."""

SNAP = 0.012
"""A thing whose underside is seen this near to a surface is standing on it."""

_ROUND = frozenset({"ball", "cylinder", "cup"})


@dataclass(frozen=True)
class Solid:
    id: str
    shape: str
    x: float
    y: float
    bottom: float
    size: Vector
    yaw: float = 0.0

    @classmethod
    def of(cls, thing: Thing) -> "Solid":
        """One that has fallen over is a block of the extents that it now has."""
        x, y, z = thing.position
        turn = np.eye(3) if thing.shape == "ball" else quat2mat(np.roll(thing.orientation, 1))
        up = int(np.abs(turn[2]).argmax())
        along, across = (axis for axis in range(3) if axis != up)
        length, breadth = thing.size[along], thing.size[across]
        if math.isclose(length, breadth, rel_tol=0.15):  # the difference is noise
            length = breadth = (length + breadth) / 2
        size = (length, breadth, thing.size[up])
        shape = thing.shape if up == 2 and turn[2, 2] > 0 else "block"
        yaw = math.atan2(turn[1, along], turn[0, along])
        return cls(thing.id, shape, x, y, z - size[2] / 2, size, yaw)

    @property
    def top(self) -> float:
        return self.bottom + self.size[2]

    @property
    def centre(self) -> Array:
        return np.array([self.x, self.y, self.bottom + self.size[2] / 2])

    @property
    def width(self) -> float:
        return max(self.size[:2])

    @property
    def is_round(self) -> bool:
        return self.shape in _ROUND

    @property
    def reach(self) -> tuple[float, float]:
        """How far it extends from its centre, along x and along y."""
        cos, sin = (1, 0) if self.is_round else (abs(math.cos(self.yaw)), abs(math.sin(self.yaw)))
        length, breadth, _ = self.size
        return (length * cos + breadth * sin) / 2, (length * sin + breadth * cos) / 2

    def at(self, x: float, y: float, bottom: float) -> "Solid":
        return replace(self, x=float(x), y=float(y), bottom=bottom)

    def hollow(self) -> "Solid":
        """The largest thing that could be under this box, with a little play."""
        x, y, z = self.size
        return replace(self, id="", shape="block", size=(x - 6 * WALL, y - 6 * WALL, z - 2 * WALL))

    def distance(self, other: "Solid") -> float:
        return math.hypot(self.x - other.x, self.y - other.y)

    def gap(self, other: "Solid") -> float:
        """Between their outlines, seen from above. It is negative where they overlap."""
        return float(self.gaps(other, np.array([[other.x, other.y]]))[0])

    def gaps(self, other: "Solid", points: Array) -> Array:
        """The `gap` with the other at each of these points."""
        apart = np.abs(points - (self.x, self.y)) - np.add(self.reach, other.reach)
        gaps: Array = apart.max(axis=1)
        return gaps

    def can_cover(self, other: "Solid") -> bool:
        # Heights are seen too roughly to tell a close fit from a near miss.
        fits = other.width < self.width - 2 * WALL and other.size[2] < self.size[2] + WALL
        return self.shape == "box" and fits

    def can_contain(self, other: "Solid") -> bool:
        across = other.width if other.is_round else math.hypot(*other.size[:2])
        return self.shape == "cup" and across < self.width - 2 * WALL

    def covers(self, other: "Solid") -> bool:
        return self.can_cover(other) and self._surrounds(other)

    def contains(self, other: "Solid") -> bool:
        return self.can_contain(other) and self._surrounds(other)

    def bears(self, other: "Solid") -> bool:
        """Whether the other stands on top of it."""
        resting = other.id != self.id and abs(other.bottom - self.top) < SNAP
        return resting and self.gap(other) < -min(self.width, other.width) / 4

    def _surrounds(self, other: "Solid") -> bool:
        level = self.bottom - SNAP < other.bottom < self.top - SNAP
        return level and self.gap(other) < -other.width / 2


def solids_of(things: Iterable[Thing], table_height: float) -> dict[str, Solid]:
    """Heights are measured less well than they are known, so each is set down on its support."""
    solids: dict[str, Solid] = {}
    for solid in sorted(map(Solid.of, things), key=lambda solid: solid.bottom):
        floors = [other.top for other in solids.values() if other.bears(solid)]
        if solid.bottom < table_height + SNAP and solid.top > table_height:
            floors.append(table_height)
        solids[solid.id] = replace(solid, bottom=max(floors, default=solid.bottom))
    return solids
