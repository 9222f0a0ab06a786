"""Upright solids: the models that are fitted to what the camera sees.

A solid's *form* is seven numbers: its centre, its yaw, and its three extents. Functions take a
stack of forms, so that every derivative of a fit costs one pass.
"""

import itertools
import math
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache

import numpy as np

from tandem_core.scene import Array, Quaternion

WALL = 0.003
"""The thickness that a cup is taken to have."""

Z, YAW, WIDTH, LENGTH, HEIGHT = 2, 3, 4, 5, 6


class Model(StrEnum):
    BALL = "ball"
    BLOCK = "block"
    CYLINDER = "cylinder"
    CUP = "cup"


@dataclass(frozen=True, eq=False)
class Solid:
    model: Model
    form: Array

    @classmethod
    def of(cls, model: Model, centre: object, size: object, yaw: float = 0.0) -> "Solid":
        return cls(model, np.hstack([np.asarray(centre), yaw, np.asarray(size)]).astype(float))

    @property
    def centre(self) -> Array:
        return self.form[:3]

    @property
    def size(self) -> Array:
        return self.form[WIDTH:]

    @property
    def bottom(self) -> float:
        return float(self.form[Z] - self.form[HEIGHT] / 2)

    @property
    def top(self) -> float:
        return float(self.form[Z] + self.form[HEIGHT] / 2)

    @property
    def reach(self) -> float:
        """No part of it is further than this from its centre."""
        return math.hypot(*self.size) / 2

    @property
    def orientation(self) -> Quaternion:
        return (0.0, 0.0, math.sin(self.form[YAW] / 2), math.cos(self.form[YAW] / 2))

    def at(self, centre: Array) -> "Solid":
        return replace(self, form=np.concatenate([centre, self.form[YAW:]]))

    def turned(self, angle: float) -> "Solid":
        return replace(self, form=self.form + angle * np.eye(7)[YAW])

    def standing_on(self, level: float) -> "Solid":
        return self.at(np.add(self.centre, (0, 0, level - self.bottom)))

    def grown(self, margin: float) -> "Solid":
        size = np.maximum(self.size + 2 * margin, self.size / 3)
        return replace(self, form=np.concatenate([self.form[:WIDTH], size]))

    def distance(self, points: Array) -> Array:
        distance: Array = distances(self.model, self.form[None], points)[0]
        return distance

    def is_like(self, other: "Solid", share: float) -> bool:
        """Whether it is the same model, and of the same size to within a share."""
        return self.model == other.model and self.unlike_in_size(other) < share

    def unlike_in_size(self, other: "Solid") -> float:
        return float(np.abs(np.log(np.sort(self.size) / np.sort(other.size))).max())

    def is_over(self, point: Array) -> bool:
        """Whether a point lies within its outline, seen from above."""
        hull = Model.CYLINDER if self.model == Model.CUP else self.model
        level = np.array([[point[0], point[1], self.form[Z]]])
        return bool(distances(hull, self.form[None], level)[0, 0] < 0)

    def vertices(self) -> Array:
        """Points whose convex hull it is, near enough."""
        corners: Array = vertices(self.model, self.form[None])[0]
        return corners

    def skin(self) -> Array:
        """Points spread evenly over its whole surface."""
        points: Array = _placed(_unit_skin(self.model), self.form[None])[0]
        return points


def distances(model: Model, forms: Array, points: Array) -> Array:
    """How far each point is from the surface of each form; negative inside."""
    cx, cy, cz, yaw, width, length, height = forms.T[:, :, None]
    x, y, z = points[:, 0] - cx, points[:, 1] - cy, points[:, 2] - cz
    if model == Model.BALL:
        return np.asarray(np.sqrt(x * x + y * y + z * z) - width / 2)
    above = np.abs(z) - height / 2
    if model == Model.BLOCK:
        cos, sin = np.cos(yaw), np.sin(yaw)
        beside = _corner(
            np.abs(x * cos + y * sin) - width / 2, np.abs(y * cos - x * sin) - length / 2
        )
        return _corner(beside, above)
    beside = np.sqrt(x * x + y * y) - width / 2
    if model == Model.CYLINDER:
        return _corner(beside, above)
    hollow = np.maximum(beside + WALL, WALL - height / 2 - z)
    return np.asarray(np.maximum(_corner(beside, above), -hollow))


def vertices(model: Model, forms: Array) -> Array:
    return _placed(_unit_vertices(model), forms)


def freedoms(model: Model, sized: bool) -> Array:
    """The ways in which a form may change, as rows: its pose and, if `sized`, its extents too."""
    x, y, z, yaw, width, length, height = np.eye(7)
    # A turn is scaled to move a corner about as far as the other rows move a face.
    pose = [x, y, z, 30 * yaw] if model == Model.BLOCK else [x, y, z]
    extents = {Model.BALL: [width + length + height], Model.BLOCK: [width, length, height]}
    return np.array(pose + extents.get(model, [width + length, height]) if sized else pose)


def _corner(first: Array, second: Array) -> Array:
    """The distance from where two shapes at right angles overlap, given that from each."""
    one, other = np.maximum(first, 0), np.maximum(second, 0)
    return np.asarray(np.sqrt(one * one + other * other) + np.minimum(np.maximum(first, second), 0))


def _placed(unit: Array, forms: Array) -> Array:
    cos, sin = np.cos(forms[:, YAW]), np.sin(forms[:, YAW])
    turn = np.zeros((len(forms), 3, 3))
    turn[:, 0, 0], turn[:, 0, 1], turn[:, 1, 0], turn[:, 1, 1], turn[:, 2, 2] = (
        cos,
        sin,
        -sin,
        cos,
        1,
    )
    return unit @ (turn * forms[:, WIDTH:, None]) + forms[:, None, :3]


def _sphere(count: int) -> Array:
    z = (np.arange(count) + 0.5) / count * 2 - 1
    angle = np.arange(count) * math.pi * (3 - math.sqrt(5))
    level = np.sqrt(1 - z * z)
    return np.column_stack([level * np.cos(angle), level * np.sin(angle), z])


@cache
def _unit_vertices(model: Model) -> Array:
    if model == Model.BALL:
        return _sphere(160) * 0.505
    if model == Model.BLOCK:
        return np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
    angles = np.linspace(0, 2 * math.pi, 24, endpoint=False)
    return np.array([(math.cos(a) / 2, math.sin(a) / 2, z) for a in angles for z in (-0.5, 0.5)])


@cache
def _unit_skin(model: Model) -> Array:
    x, y, z = (directions := _sphere(200)).T
    if model == Model.BALL:
        return directions / 2
    level = np.maximum(np.abs(x), np.abs(y)) if model == Model.BLOCK else np.hypot(x, y)
    return np.asarray(directions / np.maximum(level, np.abs(z))[:, None] / 2)
