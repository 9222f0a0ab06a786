"""Where the robot is to go, and how the way there stands."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Protocol

from tandem_core.planar import Point
from tandem_navigation.points import NOWHERE, Points


class State(StrEnum):
    IDLE = "idle"
    MOVING = "moving"
    WAITING = "waiting"
    """For a person."""
    BLOCKED = "blocked"
    LOST = "lost"


@dataclass(frozen=True)
class Goal:
    point: Point
    heading: float | None = None
    slack: float = 0.04
    """How far from the point the way may end, if the map leaves no room there."""
    short: float = 0.0
    """How far before the end of the way to stop, as for a person."""
    will_do: Callable[[Point], bool] = lambda _: False
    """Where else the robot has arrived, if it is kept from the point: a target zone."""


@dataclass
class Trip:
    """Whoever drives keeps it up to date, and the node reports it."""

    goal: str = ""
    state: State = State.IDLE
    cause: str = ""
    route: Points = field(default_factory=NOWHERE.copy)
    remaining: float = 0.0
    set_out_at: float = 0.0
    """The odometer's reading."""
    pace: float = math.inf
    """The speed that the robot's company allows."""

    def stands(self, state: State, cause: str = "") -> None:
        self.state, self.cause = state, cause


class Driver(Protocol):
    async def travel(self, goal: Goal, trip: Trip) -> None:
        """Return on arrival, or raise `SkillFailed`."""
