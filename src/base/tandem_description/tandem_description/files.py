"""The two kinds of file that describe a robot: a body file, and the hand files that it names.

A position in either is in the frame of the whole (`base_link`, or the hand's root link) with every
joint at zero, so nobody has to work out the frames that a maker chose for the links.
"""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, PositiveFloat, model_validator

from tandem_core.scene import Array, Vector
from tandem_core.schema import Schema
from tandem_description.tree import Shape, pose

Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]
Names = Annotated[tuple[str, ...], Field(min_length=1)]


class Placed(Schema):
    at: Vector = (0, 0, 0)
    rpy: Vector = (0, 0, 0)

    @property
    def pose(self) -> Array:
        return pose(self.at, self.rpy)


class Mount(Placed):
    link: str


class ShapeEntry(Placed):
    box: tuple[PositiveFloat, PositiveFloat, PositiveFloat] | None = None
    sphere: PositiveFloat | None = None
    capsule: PositiveFloat | None = None
    """Like `sphere`, a radius. A capsule runs from `at` to `to`."""
    to: Vector | None = None
    grey: float = Field(0.88, ge=0, le=1)

    @model_validator(mode="after")
    def _is_one_shape(self) -> Self:
        if [self.box, self.sphere, self.capsule].count(None) != 2:
            raise ValueError("needs exactly one of `box`, `sphere` and `capsule`")
        if (self.capsule is None) != (self.to is None) or self.to == self.at:
            raise ValueError("a capsule, and nothing else, runs from `at` to another point, `to`")
        return self

    def shape(self, link_pose: Array) -> Shape:
        into_link = np.linalg.inv(link_pose)
        if self.box:
            return Shape("box", self.box, into_link @ self.pose, self.grey)
        width = 2 * (self.sphere or self.capsule or 0)
        if self.to is None:
            return Shape("sphere", (width, width, width), into_link @ self.pose, self.grey)
        x, y, z = np.subtract(self.to, self.at)
        lying = (0, math.atan2(math.hypot(x, y), z), math.atan2(y, x))
        origin = into_link @ pose(np.add(self.at, self.to) / 2, lying)
        return Shape("capsule", (width, width, width + math.hypot(x, y, z)), origin, self.grey)


class ControllerEntry(Schema):
    joints: Names
    velocity: PositiveFloat
    acceleration: PositiveFloat


class Part(Schema):
    format: Literal[1]
    urdf: str
    shapes: dict[str, tuple[ShapeEntry, ...]] = Field(default_factory=dict)


class HandFile(Part):
    """In the hand's frame the fingers point down z, and close along y."""

    open: dict[str, float] = Field(min_length=1)
    closed: dict[str, float]
    pads: tuple[Annotated[tuple[Mount, ...], Field(min_length=1)], ...] = Field(
        min_length=2, max_length=2
    )
    """The two sides that oppose each other: where each of their fingers meets a thing."""
    centre: Vector
    force: PositiveFloat
    """In newtons: the most with which each side presses."""
    velocity: PositiveFloat
    acceleration: PositiveFloat

    @model_validator(mode="after")
    def _moves_the_same_joints(self) -> Self:
        if self.open.keys() != self.closed.keys():
            raise ValueError("`open` and `closed` must name the same joints")
        return self


class ArmEntry(Schema):
    controllers: Names
    """All that move the hand: a torso's first, and the arm's own last."""
    hand: str
    mount: Mount


class HeadEntry(Schema):
    controller: str
    camera: Mount
    """It looks along its x axis, with z up."""


class BodyFile(Part):
    name: Name
    approximate: bool = False
    root: Placed = Placed()
    """Where the URDF's root link stands in `base_link`."""
    controllers: dict[Name, ControllerEntry]
    arms: dict[Name, ArmEntry] = Field(default_factory=dict)
    head: HeadEntry
    rest: dict[str, float] = Field(default_factory=dict)
