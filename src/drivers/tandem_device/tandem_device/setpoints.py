"""What a device is to do now: the setpoints of a whole body, and the velocity of a base."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from tandem_core.profile import Base
from tandem_description import Body
from tandem_device.joints import Follower, Limits, Trajectory

LONGEST_STEP = 0.1
"""Seconds. After a longer stall a trajectory runs late, and the joints do not leap to catch up."""

EXPIRY = 0.5
"""Seconds for which a velocity holds."""


class Setpoints:
    def __init__(self, body: Body) -> None:
        self.limits = {name: Limits.of(body, name) for name in body.controllers}
        self._followers: dict[str, Follower] = {}
        self._time = 0.0
        self._last: float | None = None
        self.restart(body.rest)

    @property
    def moving(self) -> list[str]:
        return [name for name, follower in self._followers.items() if follower.moving]

    @property
    def positions(self) -> dict[str, float]:
        return self._of(self._followers)

    def restart(self, positions: Mapping[str, float], controllers: Iterable[str] = ()) -> None:
        """Have these controllers, or else all, stand still at these positions."""
        for name in controllers or self.limits:
            start = np.array([positions[joint] for joint in self.limits[name].joints])
            self._followers[name] = Follower(self.limits[name], start)

    def follow(self, controller: str, trajectory: Trajectory | None) -> None:
        self._followers[controller].follow(trajectory, self._time)

    def hold(self) -> None:
        """Each keeps its setpoint, so a hand keeps its grip."""
        for name in self.limits:
            self.follow(name, None)

    def advance(self, now: float) -> dict[str, float]:
        """The next setpoints of the controllers that are moving."""
        if self._last is not None:
            self._time += min(max(now - self._last, 0.0), LONGEST_STEP)
        self._last, moving = now, self.moving
        for name in moving:
            self._followers[name].advance(self._time)
        return self._of(moving)

    def _of(self, controllers: Iterable[str]) -> dict[str, float]:
        return {
            joint: float(position)
            for name in controllers
            for joint, position in zip(
                self.limits[name].joints, self._followers[name].setpoint, strict=True
            )
        }


class Throttle:
    """A base's last command, within its limits, until it expires."""

    def __init__(self, base: Base, backwards: float = math.inf) -> None:
        self._base, self._backwards = base, min(backwards, base.speed)
        self._velocity, self._given = (0.0, 0.0), 0.0

    def set(self, speed: float, turn_rate: float, now: float) -> None:
        """Both are scaled down together, which keeps the curve. Nonsense means stop."""
        if not (math.isfinite(speed) and math.isfinite(turn_rate)):
            speed = turn_rate = 0.0
        most = self._base.speed if speed > 0 else self._backwards
        excess = max(1.0, abs(speed) / most, abs(turn_rate) / self._base.turn_rate)
        self._velocity, self._given = (speed / excess, turn_rate / excess), now

    def stop(self) -> None:
        self._velocity = (0.0, 0.0)

    def velocity(self, now: float) -> tuple[float, float]:
        return self._velocity if 0 <= now - self._given < EXPIRY else (0.0, 0.0)
