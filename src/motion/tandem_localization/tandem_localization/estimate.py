"""Uncertain poses, and how odometry carries them along."""

import math
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose, wrapped
from tandem_core.scene import Array

Points = NDArray[np.complex128]
"""Points on the floor as x + iy, so that one product turns them all."""


def wrap(angles: Array) -> Array:
    return (angles + math.pi) % math.tau - math.pi


def as_points(rows: Array) -> Points:
    return np.asarray(rows[..., 0] + 1j * rows[..., 1])


def placed(points: Points, poses: Array) -> Points:
    """Where points of the robot's frame are on the map: a row for each pose."""
    return np.asarray(as_points(poses)[:, None] + np.exp(1j * poses[:, 2:]) * points)


def difference(pose: Pose, other: Pose) -> Array:
    return np.array([pose.x - other.x, pose.y - other.y, wrapped(pose.theta - other.theta)])


def inverse(matrix: Array) -> Array:
    """Of a symmetric 3 x 3 matrix. At this size, numpy's own spends its time on checks."""
    (a, b, c), (_, d, e), (_, _, f) = matrix.tolist()
    xx, xy, xz = d * f - e * e, c * e - b * f, b * e - c * d
    yy, yz, zz = a * f - c * c, b * c - a * e, a * d - b * b
    adjugate: Array = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    return adjugate / float(a * xx + b * xy + c * xz)


@dataclass(frozen=True)
class Drift:
    """The error of odometry after a metre or a radian. It grows with the root of the way."""

    metres_per_metre: float = 0.06
    metres_per_radian: float = 0.06
    radians_per_metre: float = 0.07
    radians_per_radian: float = 0.07

    def times(self, factor: float) -> "Drift":
        return Drift(*(factor * error for error in astuple(self)))

    def variances(self, length: float, turn: float) -> Array:
        shift = self.metres_per_metre**2 * length + self.metres_per_radian**2 * abs(turn)
        spin = self.radians_per_metre**2 * length + self.radians_per_radian**2 * abs(turn)
        return np.array([shift, shift, spin])


@dataclass(frozen=True, eq=False)
class Estimate:
    pose: Pose
    covariance: Array
    """Of x, y and theta."""

    @classmethod
    def around(cls, pose: Pose, metres: float, radians: float) -> "Estimate":
        return cls(pose, np.diag([metres**2, metres**2, radians**2]))

    @property
    def spread(self) -> float:
        """The standard deviation of the position along its least certain direction."""
        (xx, xy, _), (_, yy, _), _ = self.covariance.tolist()
        return math.sqrt((xx + yy) / 2 + math.hypot((xx - yy) / 2, xy))

    def then(self, step: Pose, variances: Array) -> "Estimate":
        pose = self.pose.then(step)
        lever = np.eye(3)
        lever[:2, 2] = self.pose.y - pose.y, pose.x - self.pose.x
        return Estimate(pose, lever @ self.covariance @ lever.T + np.diag(variances))

    def draw(self, count: int, chance: np.random.Generator) -> Array:
        """About `count` poses, in opposite pairs so that chance does not shift their mean."""
        half = chance.standard_normal(((count + 1) // 2, 3)) @ np.linalg.cholesky(self.covariance).T
        return np.asarray(np.concatenate([half, -half]) + self.pose)
