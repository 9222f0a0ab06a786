"""Points on the floor as complex numbers, so that turning them all is one multiplication."""

import cmath

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tandem_core.planar import Pose
from tandem_core.scene import Array

Points = NDArray[np.complex128]

NOWHERE: Points = np.empty(0, complex)


def from_xy(rows: ArrayLike) -> Points:
    return np.ascontiguousarray(rows, float).reshape(-1, 2).view(complex)[:, 0]


def to_xy(points: Points) -> Array:
    return np.ascontiguousarray(points).view(float).reshape(-1, 2)


def outward(pose: Pose, points: Points) -> Points:
    """Points of a pose's own frame, in the frame that the pose is given in."""
    return points * cmath.rect(1, pose.theta) + complex(pose.x, pose.y)


def inward(pose: Pose, points: Points) -> Points:
    return (points - complex(pose.x, pose.y)) * cmath.rect(1, -pose.theta)


def lengths_along(line: Points) -> Array:
    """How far each point of a broken line is from its start."""
    return np.concatenate([[0.0], np.cumsum(np.abs(np.diff(line)))])
