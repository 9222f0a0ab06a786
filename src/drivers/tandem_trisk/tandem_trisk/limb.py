"""An arm or a neck behind a trajectory controller, kept within its limits and its torques."""

from collections.abc import Callable, Mapping

import numpy as np

from tandem_core.scene import Array
from tandem_device.joints import Limits, Trajectory

BRAKING = 0.1

LOOK_AHEAD = 0.3
"""Seconds of a trajectory by which to tell whether it presses on, or backs away."""

STALE = 0.25
"""Seconds after which the last reading no longer tells where a moving joint is."""

NUDGE = 0.002
"""Radians. A joint that is to move by less presses no harder."""


class Limb:
    def __init__(
        self, limits: Limits, thresholds: Array, send: Callable[[Trajectory], None]
    ) -> None:
        self.limits = limits
        self.trips = 0
        self.overloaded: list[str] = []
        """The joints whose torque is over its threshold."""
        self._thresholds, self._send = thresholds, send
        self._posture = np.zeros(len(limits.joints))
        self._excess = np.zeros(len(limits.joints))
        self._trajectory: Trajectory | None = None
        self._began = self._sensed = 0.0

    def follow(self, trajectory: Trajectory | None, now: float) -> None:
        """None means to hold still."""
        if trajectory is None:
            self.hold(now)
            return
        confined = self.limits.confine(trajectory, self._posture)
        if self._presses(confined, 0.0):
            self.trips += 1
            self.hold(now)
        else:
            times, positions = np.r_[-1e-9, confined.times], [self._posture, *confined.positions]
            self._trajectory, self._began = Trajectory(times, np.array(positions)), now
            self._send(confined)

    def hold(self, now: float) -> None:
        """ros2_control refuses a trajectory with no points, so it is sent where it is."""
        under_way, self._trajectory = self._trajectory, None
        if under_way and (self.overloaded or now < self._began + under_way.times[-1] + LOOK_AHEAD):
            fresh = now - self._sensed < STALE
            here = self._posture if fresh else under_way.at(now - self._began)
            here = here.clip(self.limits.lower, self.limits.upper)
            self._send(Trajectory(np.array([BRAKING]), here[None], np.zeros((1, len(here)))))

    def sense(
        self, positions: Mapping[str, float], efforts: Mapping[str, float], now: float
    ) -> None:
        joints, self._sensed = self.limits.joints, now
        self._posture = np.array([positions[joint] for joint in joints])
        torques = np.array([efforts.get(joint, 0.0) for joint in joints])
        self._excess = np.where(np.abs(torques) > self._thresholds, np.sign(torques), 0.0)
        self.overloaded = [joint for joint, over in zip(joints, self._excess, strict=True) if over]
        if self._trajectory and self._presses(self._trajectory, now - self._began):
            self.trips += 1
            self.hold(now)

    def _presses(self, trajectory: Trajectory, elapsed: float) -> bool:
        """Whether it takes an overloaded joint further the way that the joint is straining."""
        if not self.overloaded:
            return False
        way = trajectory.at(elapsed + LOOK_AHEAD) - self._posture
        return bool((way * self._excess > NUDGE).any())
