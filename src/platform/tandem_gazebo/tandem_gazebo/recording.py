"""What Gazebo has reported. A built-in simulator then plays the tick back from it."""

from collections import deque
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose
from tandem_sim.catalogue import Prop
from tandem_sim.layout import Placed

T = TypeVar("T")

KEPT = 100
"""Reports of each kind: five ticks of joint states."""

SAME_TIME = 1e-6


class Track(Generic[T]):
    def __init__(self, first: T, kept: int = KEPT) -> None:
        self._reports = deque([(-np.inf, first)], kept)

    @property
    def latest(self) -> tuple[float, T]:
        return self._reports[-1]

    def add(self, time: float, value: T) -> None:
        if time > self.latest[0]:
            self._reports.append((time, value))

    def report(self, time: float) -> tuple[float, T]:
        """The last that is no later than `time`, or else the oldest."""
        fitting = (report for report in reversed(self._reports) if report[0] <= time + SAME_TIME)
        return next(fitting, self._reports[0])

    def at(self, time: float) -> T:
        return self.report(time)[1]


class Piece(Track[Placed]):
    """A thing, from when the stage leaves it to the physics until the stage next takes it."""

    def __init__(self, thing: Placed) -> None:
        super().__init__(thing)
        self.prop: Prop = thing.prop


@dataclass(frozen=True)
class Odometry:
    pose: Pose = Pose()  # noqa: RUF009 - a pose cannot change
    speed: float = 0.0
    turn_rate: float = 0.0


@dataclass(frozen=True)
class Shots:
    """A camera's."""

    colour: Track[NDArray[np.uint8] | None] = field(default_factory=lambda: Track(None, 3))
    depth: Track[NDArray[np.float32] | None] = field(default_factory=lambda: Track(None, 3))
