"""A round differential base: how it follows commands, what stops it, and what its wheels count."""

import cmath
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

from tandem_core.errors import BadInput
from tandem_core.names import ROBOT
from tandem_core.planar import Pose, wrapped
from tandem_core.profile import Base
from tandem_floor.sensors import OdometryEntry
from tandem_floor.walls import Disc, Walls

WALL = "wall"

STALE = 0.5
"""Seconds for which a command holds."""

BRAKES = 3.0
"""How much harder than its limits the base slows down under the emergency stop."""

STANDING = Base(radius=0.2, speed=1, turn_rate=1, acceleration=1, turn_acceleration=1)
"""The footprint of a robot that has no base."""


@dataclass(frozen=True)
class Bump:
    """`mover` ran into `into`: the robot into `wall`, an obstacle or a person, or one into it."""

    time: float
    mover: str
    into: str
    speed: float
    """The mover's, towards what it met."""


class Wheels:
    def __init__(
        self, limits: Base, errors: OdometryEntry, walls: Walls, pose: Pose, rng: random.Random
    ) -> None:
        self.limits = limits
        self.pose = pose
        """The truth, in `map`."""
        self.odometry = Pose()
        self.speed = self.turn_rate = 0.0
        self.halted = False
        self._errors, self._walls, self._rng = errors, walls, rng
        self._scales = (rng.gauss(1, errors.scale), rng.gauss(1, errors.scale))
        self._veer = rng.gauss(0, errors.veer)
        self._command, self._fresh_for = (0.0, 0.0), 0.0

    @property
    def disc(self) -> Disc:
        x, y, theta = self.pose
        return Disc(ROBOT, complex(x, y), self.limits.radius, cmath.rect(self.speed, theta))

    def command(self, speed: float, turn_rate: float) -> None:
        if not math.isfinite(speed) or not math.isfinite(turn_rate):
            self._fresh_for = 0.0
            raise BadInput("holds a number that is not finite", "cmd_vel")
        if not self.halted:
            limits = self.limits
            self._command = (_within(speed, limits.speed), _within(turn_rate, limits.turn_rate))
            self._fresh_for = STALE

    def halt(self, halted: bool) -> None:
        self.halted = halted
        if halted:
            self._fresh_for = 0.0

    def step(self, seconds: float, others: Sequence[Disc]) -> tuple[str, float] | None:
        """Move on. If something stops it, returns what, and the speed towards that."""
        speed, turn_rate = self._command if self._fresh_for > 1e-9 else (0.0, 0.0)
        self._fresh_for -= seconds
        grip = seconds * (BRAKES if self.halted else 1)
        faster = _within(speed - self.speed, self.limits.acceleration * grip)
        sharper = _within(turn_rate - self.turn_rate, self.limits.turn_acceleration * grip)
        distance = (self.speed + faster / 2) * seconds
        turn = (self.turn_rate + sharper / 2) * seconds
        self.speed += faster
        self.turn_rate += sharper
        met = self._meets(distance, turn, others) if distance else None
        if met:
            met, distance, self.speed = (met[0], met[1] / seconds), 0.0, 0.0
        if distance or turn:
            self.pose = _along(self.pose, distance, turn)
            self._count(distance, turn)
        return met

    def _meets(
        self, distance: float, turn: float, others: Sequence[Disc]
    ) -> tuple[str, float] | None:
        """What is in the way, and by how much the step nears it. Backing out is always free."""
        radius, here = self.limits.radius, complex(self.pose.x, self.pose.y)
        step = cmath.rect(distance, self.pose.theta + turn / 2)
        # However long the step, no part of it may jump over a thin wall.
        parts = math.ceil(abs(distance) / (radius / 2))
        for part in range(1, parts + 1):
            there = here + step * part / parts
            for other in others:
                gap = abs(other.at - there)
                if gap < radius + other.radius and (nearer := abs(other.at - here) - gap) > 0:
                    return other.name, nearer * parts / part
            gap = self._walls.distance(there, 2 * radius)
            if gap < radius and (nearer := self._walls.distance(here, 2 * radius) - gap) > 1e-12:
                return WALL, nearer * parts / part
        return None

    def _count(self, distance: float, turn: float) -> None:
        errors, gauss = self._errors, self._rng.gauss
        rolled = math.sqrt(abs(distance))
        spread = math.hypot(errors.heading_noise * rolled, errors.turn_noise * math.sqrt(abs(turn)))
        self.odometry = _along(
            self.odometry,
            gauss(distance * self._scales[0], errors.distance_noise * rolled),
            gauss(turn * self._scales[1] + self._veer * distance, spread),
        )


def _along(pose: Pose, distance: float, turn: float) -> Pose:
    step = cmath.rect(distance, pose.theta + turn / 2)
    return Pose(pose.x + step.real, pose.y + step.imag, wrapped(pose.theta + turn))


def _within(value: float, limit: float) -> float:
    return max(-limit, min(limit, value))
