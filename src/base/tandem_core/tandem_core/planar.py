"""Poses on the floor."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.scene import Array

Point = tuple[float, float]


def wrapped(angle: float) -> float:
    """The same direction, from -pi to pi."""
    return math.remainder(angle, math.tau)


class Pose(NamedTuple):
    x: float = 0.0
    y: float = 0.0
    theta: float = 0.0

    @property
    def point(self) -> Point:
        return (self.x, self.y)

    def then(self, step: "Pose") -> "Pose":
        """Where a step ends that is given in this pose's own frame."""
        cos, sin = math.cos(self.theta), math.sin(self.theta)
        x, y = self.x + cos * step.x - sin * step.y, self.y + sin * step.x + cos * step.y
        return Pose(x, y, wrapped(self.theta + step.theta))

    def to(self, other: "Pose") -> "Pose":
        """The step from here to `other`, so that `self.then(self.to(other))` is `other`."""
        cos, sin = math.cos(self.theta), math.sin(self.theta)
        x, y = other.x - self.x, other.y - self.y
        return Pose(cos * x + sin * y, cos * y - sin * x, wrapped(other.theta - self.theta))

    def inverse(self) -> "Pose":
        return self.to(Pose())

    def outward(self, points: ArrayLike) -> Array:
        """Points of this pose's own frame, in the frame that the pose is given in."""
        cos, sin = math.cos(self.theta), math.sin(self.theta)
        return np.asarray(np.asarray(points, float) @ [[cos, sin], [-sin, cos]] + self.point)

    def inward(self, points: ArrayLike) -> Array:
        return self.inverse().outward(points)

    def distance(self, point: Point) -> float:
        return math.dist(self.point, point)

    def bearing(self, point: Point) -> float:
        """How far to turn, to the left, to face a point."""
        return wrapped(math.atan2(point[1] - self.y, point[0] - self.x) - self.theta)
