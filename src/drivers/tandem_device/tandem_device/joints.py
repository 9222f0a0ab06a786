"""Joint trajectories, kept within a body's limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_description import Body

LONGEST_TRAJECTORY = 600.0

LEEWAY = 1.05
"""A plan that runs at a joint's very limit is not slowed for the sake of rounding."""


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A row for each point and a column for each joint. Times count from its arrival."""

    times: Array
    positions: Array
    velocities: Array | None = None

    def at(self, time: float) -> Array:
        """Straight between points: the stack's are about 40 ms apart."""
        return np.array([np.interp(time, self.times, joint) for joint in self.positions.T])


@dataclass(frozen=True, eq=False)
class Limits:
    """Those of one controller's joints."""

    joints: tuple[str, ...]
    lower: Array
    upper: Array
    speeds: Array

    @classmethod
    def of(cls, body: Body, controller: str) -> Self:
        names = body.controllers[controller].joints
        joints = [body.joints[name] for name in names]
        return cls(names, *np.transpose([(j.lower, j.upper, j.velocity) for j in joints]))

    def checked(
        self,
        names: Sequence[str],
        times: Sequence[float],
        positions: Sequence[Sequence[float]],
        velocities: Sequence[Sequence[float]] = (),
    ) -> Trajectory:
        """In the order of `joints`. Velocities are kept only if every point has them."""
        if sorted(names) != sorted(self.joints):
            raise BadInput(f"must name each of {', '.join(self.joints)}, once")
        tables = [positions, *([velocities] if velocities and all(map(len, velocities)) else [])]
        for row in (row for table in tables for row in table):
            if len(row) != len(names) or not all(map(math.isfinite, row)):
                raise BadInput("each point needs a finite number for each joint")
        if not (times[0] >= 0 and (np.diff(times) > 0).all() and times[-1] <= LONGEST_TRAJECTORY):
            raise BadInput(f"its times must rise, within 0 to {LONGEST_TRAJECTORY:g} s")
        order = [list(names).index(joint) for joint in self.joints]
        return Trajectory(np.array(times, float), *(np.array(t, float)[:, order] for t in tables))

    def confine(self, trajectory: Trajectory, start: Array) -> Trajectory:
        """For a device that takes it whole: clamped, and slowed wherever it is too fast."""
        positions = trajectory.positions.clip(self.lower, self.upper)
        spans = np.diff(trajectory.times, prepend=0.0)
        strides = np.abs(np.diff(positions, axis=0, prepend=start[None]))
        needed = np.maximum(spans, (strides / (self.speeds * LEEWAY)).max(axis=1))
        if (velocities := trajectory.velocities) is not None:
            pace = np.divide(spans, needed, out=np.ones_like(spans), where=spans > 0)
            pace = np.minimum(pace, np.r_[pace[1:], 1.0])  # or a curve overshoots its points
            velocities = (velocities * pace[:, None]).clip(-self.speeds, self.speeds)
            velocities[(positions <= self.lower) | (positions >= self.upper)] = 0
        return Trajectory(needed.cumsum(), positions, velocities)


class Follower:
    """Turns trajectories into setpoints, for a device that takes one at a time."""

    def __init__(self, limits: Limits, start: Array) -> None:
        self.limits = limits
        self.setpoint = start
        self._trajectory: Trajectory | None = None
        self._began = self._time = 0.0

    @property
    def moving(self) -> bool:
        return self._trajectory is not None

    def follow(self, trajectory: Trajectory | None, now: float) -> None:
        """None means to hold still."""
        if trajectory is not None and trajectory.times[0] > 0:
            times = np.r_[0.0, trajectory.times]
            trajectory = Trajectory(times, np.vstack([self.setpoint, trajectory.positions]))
        self._time = max(self._time, now) if self.moving else now
        self._trajectory, self._began = trajectory, now

    def advance(self, time: float) -> Array:
        """Where the joints should be at `time`, which may be a little ahead of now."""
        if self._trajectory is not None and time > self._time:
            limits, elapsed = self.limits, time - self._began
            goal = self._trajectory.at(elapsed).clip(limits.lower, limits.upper)
            stride = limits.speeds * LEEWAY * (time - self._time)
            self.setpoint = goal.clip(self.setpoint - stride, self.setpoint + stride)
            self._time = time
            if elapsed >= self._trajectory.times[-1] and (self.setpoint == goal).all():
                self._trajectory = None
        return self.setpoint
