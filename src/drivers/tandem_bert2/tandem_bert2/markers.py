"""What motion capture's rigid bodies are, and where they are for the robot."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field, PositiveFloat, model_validator

from tandem_core.scene import USUAL_SIZE, Array, Kind, Scene, Thing, Vector
from tandem_core.schema import Schema
from tandem_description.tree import pose, quaternion

EARLY = 0.75
"""The share of a period after which a frame is passed on, so that jitter drops none."""


class Placement(Schema):
    at: Vector = (0.0, 0.0, 0.0)
    rpy: Vector = (0.0, 0.0, 0.0)

    @property
    def matrix(self) -> Array:
        return pose(self.at, self.rpy)


class Marked(Placement):
    """Its placement is that of the thing's centre, in the rigid body's frame."""

    kind: Kind = Kind.OBJECT
    agent: str = ""
    shape: Literal["", "ball", "block", "cylinder", "cup", "box"] = ""
    colour: str = ""
    size: tuple[PositiveFloat, PositiveFloat, PositiveFloat] = USUAL_SIZE

    @model_validator(mode="after")
    def _is_owned(self) -> "Marked":
        if self.kind != Kind.OBJECT and not self.agent:
            raise ValueError(f"a {self.kind} needs its `agent`")
        return self


class Room(Schema):
    format: Literal[1]
    base: Placement = Placement()
    """Where `base_link` is, in motion capture's frame."""
    objects: dict[str, Marked] = Field(default_factory=dict)


class Markers:
    def __init__(self, room: Room, rate: float) -> None:
        self.unknown: set[str] = set()
        """Bodies of the last frame that are not listed. A lab may track other things too."""
        self._to_base = np.linalg.inv(room.base.matrix)
        self._period, self._last = EARLY / rate, -math.inf
        self._known: dict[str, tuple[Thing, Array]] = {}
        for name, marked in room.objects.items():
            looks = (marked.size, marked.kind, marked.agent, marked.shape, marked.colour)
            self.learn(name, Thing(name, (0, 0, 0), *looks), marked.matrix)

    def __contains__(self, name: str) -> bool:
        return name in self._known

    def learn(self, name: str, thing: Thing, centre: Array | None = None) -> None:
        self._known[name] = (thing, pose() if centre is None else centre)

    def is_due(self, time: float) -> bool:
        """Capture runs at 100 Hz or more, which is more than the stack needs."""
        return not -1.0 < time - self._last < self._period

    def scene(self, poses: Mapping[str, Array], time: float) -> Scene:
        self._last, things = time, []
        self.unknown = poses.keys() - self._known.keys()
        for name, (thing, centre) in self._known.items():
            if name in poses:
                placed = self._to_base @ poses[name] @ centre
                x, y, z = placed[:3, 3].tolist()
                things.append(replace(thing, position=(x, y, z), orientation=quaternion(placed)))
        return Scene.of(things, time)
