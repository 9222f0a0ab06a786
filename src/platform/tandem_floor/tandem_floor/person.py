"""A person on the floor: what they are like, and what they are doing."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from tandem_core.planar import Pose
from tandem_core.scene import Vector
from tandem_floor.walkways import GIRTH
from tandem_floor.walls import Disc

POSTURES: dict[str, Vector] = {
    "standing": (0.3, 2 * GIRTH, 1.7),
    "sitting": (2 * GIRTH, 2 * GIRTH, 1.25),
    "lying": (1.7, 2 * GIRTH, 0.3),
}
"""The extents of a body."""


class Doing(StrEnum):
    STAY = "stay"
    WALK = "walk"
    LEAD = "lead"
    LEAVE = "leave"
    WANDER = "wander"
    FOLLOW = "follow"
    GONE = "gone"


@dataclass(frozen=True)
class Temperament:
    pace: float
    """When strolling, in m/s."""
    berth: float
    """The gap that they like to leave as they pass the robot."""
    keeps: float
    """How far behind the robot's middle they follow."""
    obliges_after: float
    """Seconds for which they stand in the robot's way before they step aside."""

    @classmethod
    def draw(cls, rng: random.Random) -> "Temperament":
        stubborn = rng.random() < 0.1
        return cls(
            pace=rng.uniform(0.5, 1.2),
            berth=rng.uniform(0.15, 0.5),
            keeps=rng.uniform(1.1, 1.6),
            obliges_after=rng.uniform(8, 20) if stubborn else rng.uniform(0.5, 3),
        )


@dataclass(eq=False)
class Person:
    name: str
    at: complex
    heading: float
    qualities: tuple[str, ...]
    temperament: Temperament
    rng: random.Random
    doing: Doing = Doing.STAY
    pace: float = 0.0
    velocity: complex = 0j
    route: list[complex] = field(default_factory=list)
    """The waypoints that are left, the last first."""
    haunts: Sequence[complex] = ()
    """Where they go when they wander."""
    until: float = math.inf
    """When a wanderer moves on, or a follower loses interest."""
    headway: float = 0.0
    """When they last got any further."""
    in_the_way: float = 0.0
    """For how many seconds they have stood in the robot's way."""
    distracted_until: float = 0.0
    gave_up: bool = False

    @property
    def pose(self) -> Pose:
        return Pose(self.at.real, self.at.imag, self.heading)

    @property
    def disc(self) -> Disc:
        return Disc(self.name, self.at, GIRTH, self.velocity)

    @property
    def posture(self) -> str:
        return next((word for word in self.qualities if word in POSTURES), "standing")

    @property
    def looks(self) -> set[str]:
        """Their qualities, among which there is always a posture."""
        return {*self.qualities, self.posture}

    def begin(self, doing: Doing, now: float, pace: float = 0.0) -> None:
        """Whoever sets off stands up first."""
        if doing is not Doing.STAY:
            self.qualities = tuple(word for word in self.qualities if word not in POSTURES)
        self.doing, self.pace = doing, pace or self.temperament.pace
        self.route, self.until, self.headway, self.gave_up = [], math.inf, now, False
