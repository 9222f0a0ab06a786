"""Joints that follow their trajectories exactly, as far as their limits and speeds allow."""

import bisect
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_description import Body

LONGEST_TRAJECTORY = 600.0


class Group:
    """One controller's joints."""

    def __init__(self, body: Body, name: str) -> None:
        self.name = name
        self.joints = body.controllers[name].joints
        self.wanted: Array = np.array([body.rest[joint] for joint in self.joints])
        self.positions = self.wanted
        """Where they are: as `wanted`, unless a thing holds them back."""
        self.velocities = np.zeros(len(self.joints))
        self.moving = False
        limits = [(j.lower, j.upper, j.velocity) for j in map(body.joints.__getitem__, self.joints)]
        self._lower, self._upper, self._speeds = np.transpose(limits)
        self._times: list[float] = []
        self._points = self.wanted[None]
        self._slopes: Array | None = None

    def follow(
        self,
        now: float,
        names: Sequence[str],
        times: ArrayLike,
        positions: ArrayLike,
        velocities: ArrayLike | None = None,
    ) -> None:
        """Times count from `now`. A trajectory with no points means to hold still."""
        at, source = np.asarray(times, float), f"{self.name}/joint_trajectory"
        if not at.size:
            self.moving = False
            return
        if sorted(names) != sorted(self.joints):
            raise BadInput(f"must name each of {', '.join(self.joints)}, once", source)
        given = [np.asarray(rows, float) for rows in (positions, velocities) if rows is not None]
        if any(r.shape != (len(at), len(names)) or not np.isfinite(r).all() for r in given):
            raise BadInput("each point needs a finite number for each joint", source)
        if not (at[0] >= 0 and (np.diff(at) > 0).all() and at[-1] <= LONGEST_TRAJECTORY):
            raise BadInput(f"its times must rise, within 0 to {LONGEST_TRAJECTORY:g} s", source)
        given = [rows[:, [list(names).index(joint) for joint in self.joints]] for rows in given]
        if at[0] > 0:
            starts = (self.wanted, np.zeros_like(self.wanted))
            at, given = np.r_[0, at], [np.vstack(pair) for pair in zip(starts, given, strict=False)]
        self._times, self._points = (at + now).tolist(), given[0].clip(self._lower, self._upper)
        self._slopes = given[1] if len(given) > 1 else None
        self.moving = True

    def step(self, now: float, seconds: float) -> None:
        if self.moving:
            goal, most = self._sample(now), self._speeds * seconds * 1.05
            self.wanted = goal.clip(self.wanted - most, self.wanted + most)
            self.moving = now < self._times[-1] or bool((self.wanted != goal).any())

    def settle(self, positions: Array, seconds: float) -> bool:
        """Take up these positions. Returns whether that was a move."""
        if positions is self.positions:
            self.velocities[:] = 0
            return False
        self.velocities = (positions - self.positions) / seconds
        self.positions = positions
        return True

    def _sample(self, now: float) -> Array:
        """Cubic between points that have velocities, and straight between those that have none."""
        after = bisect.bisect(self._times, now)
        if after == len(self._times):
            return np.asarray(self._points[-1])
        span = self._times[after] - self._times[after - 1]
        share = (now - self._times[after - 1]) / span
        start, end = self._points[after - 1 : after + 1]
        point = start + share * (end - start)
        if self._slopes is not None:
            leaving, arriving = self._slopes[after - 1 : after + 1] * span - (end - start)
            point += share * (1 - share) * ((1 - share) * leaving - share * arriving)
        return np.asarray(point.clip(self._lower, self._upper))


def posture_of(groups: Iterable[Group]) -> dict[str, float]:
    return {
        joint: position
        for group in groups
        for joint, position in zip(group.joints, group.positions.tolist(), strict=True)
    }
