"""Where things are at one moment."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Vector = tuple[float, float, float]
Quaternion = tuple[float, float, float, float]

UPRIGHT: Quaternion = (0.0, 0.0, 0.0, 1.0)
USUAL_SIZE: Vector = (0.05, 0.05, 0.05)


class Kind(StrEnum):
    OBJECT = "object"
    HAND = "hand"
    HEAD = "head"
    BODY = "body"


@dataclass(frozen=True)
class Thing:
    """One entry of a scene. While it is not `visible`, `position` is where it was last seen."""

    id: str
    position: Vector
    size: Vector = USUAL_SIZE
    kind: str = Kind.OBJECT
    agent: str = ""
    shape: str = ""
    colour: str = ""
    orientation: Quaternion = UPRIGHT
    """As x, y, z, w. A head looks along its own x axis."""
    visible: bool = True
    confidence: float = 1.0
    age: float = 0.0

    @property
    def bottom(self) -> float:
        return self.position[2] - self.size[2] / 2

    @property
    def top(self) -> float:
        return self.position[2] + self.size[2] / 2

    @property
    def radius(self) -> float:
        """Half its width on the table."""
        return max(self.size[0], self.size[1]) / 2


@dataclass(frozen=True, eq=False)
class Scene:
    """Things as parallel arrays, so that a frame of thousands costs a few array operations."""

    time: float
    ids: tuple[str, ...]
    kinds: tuple[str, ...]
    agents: tuple[str, ...]
    shapes: tuple[str, ...]
    colours: tuple[str, ...]
    positions: Array
    orientations: Array
    sizes: Array
    confidences: Array
    visible: NDArray[np.bool_]
    ages: Array

    @classmethod
    def of(cls, things: Iterable[Thing] = (), time: float = 0.0) -> "Scene":
        rows = list(things)
        return cls(
            time=time,
            ids=tuple(thing.id for thing in rows),
            kinds=tuple(str(thing.kind) for thing in rows),
            agents=tuple(thing.agent for thing in rows),
            shapes=tuple(thing.shape for thing in rows),
            colours=tuple(thing.colour for thing in rows),
            positions=np.array([thing.position for thing in rows], float).reshape(-1, 3),
            orientations=np.array([thing.orientation for thing in rows], float).reshape(-1, 4),
            sizes=np.array([thing.size for thing in rows], float).reshape(-1, 3),
            confidences=np.array([thing.confidence for thing in rows], float),
            visible=np.array([thing.visible for thing in rows], bool),
            ages=np.array([thing.age for thing in rows], float),
        )

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.ids)}

    @property
    def spherical(self) -> Array:
        """Radius, azimuth and elevation of each thing about the frame's origin."""
        x, y, z = self.positions.T
        level = np.hypot(x, y)
        return np.column_stack([np.hypot(level, z), np.arctan2(y, x), np.arctan2(z, level)])

    def objects(self) -> list[Thing]:
        return [thing for thing in self if thing.kind == Kind.OBJECT]

    def __len__(self) -> int:
        return len(self.ids)

    def __contains__(self, name: object) -> bool:
        return name in self.index

    def __iter__(self) -> Iterator[Thing]:
        return map(self._thing, range(len(self)))

    def __getitem__(self, name: str) -> Thing:
        return self._thing(self.index[name])

    def _thing(self, row: int) -> Thing:
        return Thing(
            id=self.ids[row],
            position=tuple(self.positions[row].tolist()),
            size=tuple(self.sizes[row].tolist()),
            kind=self.kinds[row],
            agent=self.agents[row],
            shape=self.shapes[row],
            colour=self.colours[row],
            orientation=tuple(self.orientations[row].tolist()),
            visible=bool(self.visible[row]),
            confidence=float(self.confidences[row]),
            age=float(self.ages[row]),
        )
