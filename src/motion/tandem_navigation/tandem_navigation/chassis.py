"""The base as navigation knows it: where it is, what it senses, and how to make it move."""

import asyncio
import contextlib
from collections import deque
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager
from typing import NamedTuple

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Pose
from tandem_core.profile import Base
from tandem_navigation.local_map import LocalMap
from tandem_navigation.surroundings import Surroundings, Sweep
from tandem_navigation.watchdog import ODOMETRY, POSE, Quality, Watchdog

PERIOD = 0.1
"""Seconds between control steps. They follow the sweeps, so that each acts on a fresh one."""

Patience = Callable[[], AbstractAsyncContextManager[object]]


class Odometry(NamedTuple):
    time: float
    pose: Pose
    speed: float = 0.0
    turn_rate: float = 0.0


class Chassis:
    def __init__(
        self,
        limits: Base,
        local_map: LocalMap,
        watchdog: Watchdog,
        send: Callable[[float, float], None],
        patience: Patience = lambda: asyncio.timeout(20),
    ) -> None:
        """`send` takes a speed and a turn rate. `patience` bounds the wait for the first inputs."""
        self.limits = limits
        self.watchdog = watchdog
        self.odometry = Odometry(0.0, Pose())
        self.odometer = 0.0
        self._local_map = local_map
        self._send = send
        self._patience = patience
        self._history: deque[Odometry] = deque(maxlen=200)
        self._fix: tuple[float, Pose] | None = None
        self._correction = Pose()
        self._sweeps: dict[str, Sweep] = {}
        self._swept = asyncio.Event()
        self._stepped = -PERIOD
        self._moving = False

    def moved(self, odometry: Odometry) -> None:
        if self._history:
            self.odometer += self.odometry.pose.distance(odometry.pose.point)
        self.odometry = odometry
        self._history.append(odometry)
        self.watchdog.hear(ODOMETRY, odometry.time, now())

    def located(self, time: float, pose: Pose) -> None:
        self._fix = (time, pose)
        self.watchdog.hear(POSE, time, now())

    def swept(self, ranger: str, sweep: Sweep) -> None:
        self._sweeps[ranger] = sweep
        self.watchdog.hear(ranger, sweep.time, now())
        if abs(sweep.time - self._stepped) > 0.8 * PERIOD:
            self._stepped = sweep.time
            self._swept.set()

    def stop(self, stopped: bool) -> None:
        self.watchdog.stopped = stopped
        if stopped:
            self.halt()

    @property
    def correction(self) -> Pose:
        """Of `odom`, in `map`."""
        if self._fix and self._history:
            time, pose = self._fix
            self._correction = pose.then(self.odometry_at(time).inverse())
            if time <= self.odometry.time:
                self._fix = None
        return self._correction

    @property
    def pose(self) -> Pose:
        return self.correction.then(self.odometry.pose)

    @property
    def is_located(self) -> bool:
        return POSE not in self.watchdog.unheard(True) and self.watchdog.quality != Quality.BAD

    def odometry_at(self, time: float) -> Pose:
        before = next((o for o in reversed(self._history) if o.time <= time + 1e-6), self.odometry)
        lapse = min(max(time - before.time, 0.0), 3 * PERIOD)
        return before.pose.then(Pose(before.speed * lapse, 0.0, before.turn_rate * lapse))

    def look(self) -> Surroundings:
        """Sweeps are taken in only now, so a robot at rest pays nothing for them."""
        correction = self.correction
        for ranger, sweep in self._sweeps.items():
            self._local_map.add(ranger, sweep, self.odometry_at(sweep.time), correction)
        self._sweeps.clear()
        return self._local_map.around(self.odometry.pose, correction)

    async def ready(self, on_the_map: bool) -> None:
        """Wait for inputs that have never arrived. A localisation that is lost gives no pose."""
        try:
            async with self._patience():
                while self.watchdog.unheard(on_the_map and self.watchdog.quality != Quality.BAD):
                    await self.step()
        except TimeoutError:
            detail = f"nothing comes on {self.watchdog.unheard(on_the_map)[0]}"
            raise SkillFailed(Failure.UNAVAILABLE, detail=detail) from None

    async def step(self) -> None:
        """Wait until the next control step is due."""
        self._swept.clear()
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(2.5 * PERIOD):
                await self._swept.wait()

    def drive(self, speed: float, turn_rate: float) -> None:
        if not self.watchdog.stopped:
            self._moving = True
            most = self.limits.turn_rate
            self._send(min(speed, self.limits.speed), min(max(turn_rate, -most), most))

    def halt(self) -> None:
        """Stand still, and then be silent: the base may be someone else's next."""
        if self._moving:
            self._moving = False
            self._send(0.0, 0.0)
