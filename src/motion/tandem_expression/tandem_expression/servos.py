"""A head file: how far each unit moves each servo. Limits and speeds are the body file's."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_core.schema import Schema, did_you_mean
from tandem_description import Body
from tandem_expression import facs
from tandem_expression.facs import ANGLES, CHANNELS, MUSCLES, Look

_IS_MUSCLE = np.array([channel not in ANGLES for channel in CHANNELS])
_UNLIKELY = 0.01


class Servo(Schema):
    side: Literal["left", "right", "both"] = "both"
    moves: dict[str, float] = Field(min_length=1)
    """Its travel from rest for a unit at full intensity, or for a radian of one of the angles."""

    @model_validator(mode="after")
    def _has_known_units(self) -> Self:
        for name in self.moves.keys() - {*MUSCLES, *ANGLES}:
            if name in facs.TURNS:
                raise ValueError(f"{name} is a turn, so give `{facs.TURNS[name][0]}` instead")
            raise ValueError(f"{name!r} is not one of {', '.join([*MUSCLES, *ANGLES])}")
        return self

    @property
    def gains(self) -> list[float]:
        sides = {"left": "L", "right": "R", "both": "LR"}[self.side]
        gains = {u + side: gain / len(sides) for u, gain in self.moves.items() for side in sides}
        return [(gains | self.moves).get(channel, 0.0) for channel in CHANNELS]


class HeadFile(Schema):
    format: Literal[1]
    servos: dict[str, Servo] = Field(min_length=1)


class Servos:
    """Every joint of each controller that has a servo, since a trajectory must name them all."""

    def __init__(self, path: Path, body: Body) -> None:
        servos = schema.load(HeadFile, path).servos
        for name in servos:
            if name not in body.joints:
                cause = f"{body.name} has no such joint; {did_you_mean(name, body.joints)}"
                raise BadInput(cause, path, schema.place_in(path, ("servos", name)))
        self.controllers = {
            name: controller.joints
            for name, controller in body.controllers.items()
            if servos.keys() & controller.joints
        }
        self.names = [name for joints in self.controllers.values() for name in joints]
        joints = [body.joints[name] for name in self.names]
        self.rest = np.array([body.rest[name] for name in self.names])
        self.lower, self.upper, self.speeds = np.array(
            [(joint.lower, joint.upper, joint.velocity) for joint in joints]
        ).T
        idle = [0.0] * len(CHANNELS)
        self._gains = np.array([servos[n].gains if n in servos else idle for n in self.names])

    def positions(self, look: Look) -> Array:
        return np.asarray(np.clip(self.rest + self._gains @ _vector(look), self.lower, self.upper))

    def path(self, start: Array, looks: Iterable[Look], step: float) -> Array:
        """Positions `step` seconds apart, which follow the looks as fast as each servo can."""
        points = [start]
        for look in looks:
            reach = self.speeds * step
            points.append(points[-1] + np.clip(self.positions(look) - points[-1], -reach, reach))
        return np.array(points[1:])

    def shown(self, positions: Array, likely: Mapping[str, float]) -> Look:
        """The look that these positions make.

        Units share servos, so several looks may fit. This is the one nearest to `likely`.
        """
        gains, travel = self._gains, positions - self.rest
        levels = _vector(likely) * gains.any(axis=0)
        for left in range(0, 2 * len(MUSCLES), 2):
            if np.array_equal(gains[:, left], gains[:, left + 1]):  # one servo for both sides
                levels[left : left + 2] = levels[left : left + 2].mean()
        freedom = np.where(_IS_MUSCLE, levels + _UNLIKELY, 1.0)
        for _ in range(4):
            weighted = gains * freedom
            spread = weighted @ gains.T + 1e-9 * np.eye(len(gains))
            wanted = levels + weighted.T @ np.linalg.solve(spread, travel - gains @ levels)
            levels = np.where(_IS_MUSCLE, np.clip(wanted, 0, 1), wanted)
            freedom = np.where(levels == wanted, freedom, _UNLIKELY**3)
        return facs.resolved(dict(zip(CHANNELS, levels.tolist(), strict=True)))


def _vector(look: Look) -> Array:
    return np.array([look.get(channel, 0.0) for channel in CHANNELS])
