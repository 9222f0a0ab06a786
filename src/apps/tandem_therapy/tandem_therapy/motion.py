"""A motion: where each joint is at its key times, and the curve that joins those."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from tandem_core import schema
from tandem_core.scene import Array
from tandem_core.schema import Schema

LONGEST = 300.0
"""Seconds."""
FRAME = 0.04
"""Seconds between the points that a controller is sent."""
CLOSEST_KEYS = 0.001
FURTHEST = 100.0
"""No joint goes this far, in any unit, so a value beyond it is no position at all."""


@dataclass(frozen=True)
class Curve:
    """One joint's keys. It sets off and ends at rest, and never swings beyond a key."""

    times: tuple[float, ...]
    positions: tuple[float, ...]

    @cached_property
    def _spline(self) -> Any:
        from scipy.interpolate import PchipInterpolator

        times, positions = self.times, self.positions
        return PchipInterpolator(
            [times[0] - 1, *times, times[-1] + 1], [positions[0], *positions, positions[-1]]
        )

    def at(self, times: ArrayLike, derivative: int = 0) -> Array:
        within = np.clip(times, self.times[0], self.times[-1])
        return np.asarray(self._spline(within, derivative))

    def top_speeds(self) -> Array:
        """The highest speed between each key and the next."""
        cubic, square, linear, _ = self._spline.c[:, 1:-1]
        spans = np.diff(self.times)
        turning = np.divide(-square, 3 * cubic, out=np.zeros_like(cubic), where=cubic != 0)
        when = np.array([0 * spans, np.clip(turning, 0, spans), spans])
        return np.asarray(np.abs(3 * cubic * when**2 + 2 * square * when + linear).max(axis=0))


@dataclass(frozen=True)
class Motion:
    curves: Mapping[str, Curve]
    """By joint. Times count from the start, at which the robot may be in any posture."""

    @property
    def duration(self) -> float:
        return max(curve.times[-1] for curve in self.curves.values())


class Keyframe(Schema):
    time: float = Field(ge=0, le=LONGEST)
    joints: dict[str, float] = Field(min_length=1)

    @model_validator(mode="after")
    def _has_positions(self) -> Self:
        for joint, position in self.joints.items():
            if abs(position) > FURTHEST:
                raise ValueError(f"{joint} cannot be at {position:g}; positions are in radians")
        return self


class MotionFile(Schema):
    format: Literal[1]
    keys: tuple[Keyframe, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _goes_forwards(self) -> Self:
        for earlier, later in itertools.pairwise(self.keys):
            if later.time - earlier.time < CLOSEST_KEYS / 2:
                raise ValueError(f"the key at {later.time:g} s must come after {earlier.time:g} s")
        return self


def parse_motion(text: str, source: str | Path = "") -> Motion:
    keys: dict[str, dict[float, float]] = {}
    for key in schema.parse(MotionFile, text, source).keys:
        for joint, position in key.joints.items():
            keys.setdefault(joint, {})[key.time] = position
    return Motion({joint: Curve(tuple(own), tuple(own.values())) for joint, own in keys.items()})


def dump_motion(motion: Motion) -> str:
    keys: dict[float, dict[str, float]] = {}
    for joint, curve in motion.curves.items():
        for time, position in zip(curve.times, curve.positions, strict=True):
            keys.setdefault(round(time, 3), {})[joint] = round(position, 6)
    frames = [{"time": time, "joints": keys[time]} for time in sorted(keys)]
    return schema.dump(schema.validate(MotionFile, {"format": 1, "keys": frames}))
