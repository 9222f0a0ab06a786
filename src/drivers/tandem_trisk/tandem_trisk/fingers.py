"""Following a trajectory with motors that take only velocities."""

import collections
import math

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_device.joints import Follower, Limits, Trajectory
from tandem_trisk.barrett import RADIANS

JOINTS = ("finger_1", "finger_2", "finger_3", "spread_1", "spread_2")
MOTORS = [0, 1, 2, 3, 3]
"""That of each joint: one motor spreads two fingers."""

AHEAD = 0.1
"""Seconds in which a motor is asked to reach the plan."""

PRESSING = 1.0
"""Seconds past a trajectory's end for which fingers keep trying. Their worm gears then hold."""


class Fingers:
    def __init__(self, limits: Limits, unit: float, lag: float) -> None:
        """`unit` is the counts in a second for a velocity of 1. It need not be exact.

        `lag` is the seconds by which a reading may trail a command, and not be corrected for.
        """
        if len(limits.joints) != len(JOINTS) or not all(map(str.endswith, limits.joints, JOINTS)):
            raise BadInput(f"a Barrett hand's joints are {', '.join(JOINTS)}, in that order")
        self.angles = np.zeros(4)
        self._follower = Follower(limits, self.angles[MOTORS])
        self._unit = unit * RADIANS
        self._fastest = np.minimum(limits.speeds[:4] // self._unit, 127)
        self._lag = lag
        self._until = -math.inf
        self._velocities = np.zeros(4)
        self._reckoned: collections.deque[tuple[float, Array]] = collections.deque()

    @property
    def positions(self) -> dict[str, float]:
        return dict(zip(self._follower.limits.joints, self.angles[MOTORS].tolist(), strict=True))

    def begin_at(self, angles: Array) -> None:
        """With the motors at rest, as they are after the link was lost."""
        self.angles, self._velocities = angles, np.zeros(4)
        self._reckoned.clear()

    def follow(self, trajectory: Trajectory | None, now: float) -> None:
        if not self._follower.moving:  # it may have stopped short, on a thing
            self._follower.setpoint = self.angles[MOTORS]
        self._follower.follow(trajectory, now)
        self._until = -math.inf if trajectory is None else now + PRESSING

    def velocities(self, now: float) -> Array:
        """What to send now, in the hand's unit."""
        where = self._reckon(now)
        goal = self._follower.advance(now + AHEAD)[:4]
        if self._follower.moving:
            self._until = now + PRESSING
        wanted = np.round((goal - where) / AHEAD / self._unit) if now < self._until else np.zeros(4)
        self._velocities = wanted.clip(-self._fastest, self._fastest)
        return self._velocities

    def _reckon(self, now: float) -> Array:
        """Where the motors are by what they were sent, corrected by what a lag cannot explain.

        To steer by the readings alone would overshoot, on a slow line or a busy machine.
        """
        trail = self._reckoned
        time, where = trail[-1] if trail else (now, self.angles)
        trail.append((now, where + self._velocities * self._unit * (now - time)))
        while len(trail) > 1 and not now - self._lag < trail[1][0] <= now:
            trail.popleft()
        places = np.array([place for _, place in trail])
        astray = self.angles - self.angles.clip(places.min(axis=0), places.max(axis=0))
        self._reckoned = collections.deque((time, place + astray) for time, place in trail)
        return self._reckoned[-1][1]
