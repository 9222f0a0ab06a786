"""Links, the joints between them, and the simple shapes that stand for them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from transforms3d.axangles import axangle2mat
from transforms3d.euler import euler2mat
from transforms3d.quaternions import mat2quat

from tandem_core.scene import Array, Quaternion, Vector

BASE = "base_link"


def pose(at: Iterable[float] = (0, 0, 0), rpy: Iterable[float] = (0, 0, 0)) -> Array:
    """The 4 x 4 matrix of a position with a roll, pitch and yaw, as in URDF."""
    matrix = np.eye(4)
    matrix[:3, :3] = euler2mat(*rpy)
    matrix[:3, 3] = tuple(at)
    return matrix


def quaternion(matrix: Array) -> Quaternion:
    """A pose's orientation as x, y, z, w."""
    w, x, y, z = mat2quat(matrix[:3, :3]).tolist()
    return (x, y, z, w)


@dataclass(frozen=True, eq=False)
class Shape:
    """What a link looks like, and what it bumps into things with."""

    kind: Literal["box", "sphere", "capsule", "cylinder"]
    size: Vector
    """Extents along its own axes. A capsule or cylinder lies along z; a capsule's ends count."""
    origin: Array
    """Its centre, as a pose in the link's frame."""
    grey: float = 0.85
    """From black at 0 to white at 1. A colour could be mistaken for a thing's."""


@dataclass(frozen=True, eq=False)
class Joint:
    name: str
    kind: Literal["revolute", "prismatic"]
    axis: Vector
    lower: float
    upper: float
    velocity: float
    effort: float

    def motion(self, position: float) -> Array:
        matrix = np.eye(4)
        if self.kind == "prismatic":
            matrix[:3, 3] = np.multiply(self.axis, position)
        else:
            matrix[:3, :3] = axangle2mat(self.axis, position, is_normalized=True)
        return matrix


@dataclass(frozen=True, eq=False)
class Link:
    name: str
    parent: str = ""
    origin: Array = field(default_factory=pose)
    """Its pose in the parent's frame while its joint is at zero."""
    joint: Joint | None = None
    """None if it is fixed to its parent."""
    shapes: tuple[Shape, ...] = ()

    def in_parent(self, positions: Mapping[str, float]) -> Array:
        if self.joint is None:
            return self.origin
        return self.origin @ self.joint.motion(positions.get(self.joint.name, 0.0))


def link_poses(links: Iterable[Link], positions: Mapping[str, float]) -> dict[str, Array]:
    """Each link's pose in the root's frame. Parents come first; a joint left out is at zero."""
    poses = {"": np.eye(4)}
    for link in links:
        poses[link.name] = poses[link.parent] @ link.in_parent(positions)
    del poses[""]
    return poses
