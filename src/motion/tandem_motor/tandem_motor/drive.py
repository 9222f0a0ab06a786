"""Sending trajectories to the controllers, and following by the joint states how they go."""

import asyncio
import math
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import AbstractAsyncContextManager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.scene import Array
from tandem_motor.kinematics import Kinematics
from tandem_motor.trajectory import Trajectory

Send = Callable[[str, Trajectory | None], None]
"""Gives a controller a trajectory for its joints, or with None tells it to hold still."""

Patience = Callable[[], AbstractAsyncContextManager[Any]]
"""Bounds the wait for one joint state, by raising `TimeoutError`."""

DELAY = 0.5
"""Seconds within which a controller acts on a command."""

OVERDUE = 2.0
"""Seconds past a trajectory's end after which joints that have not arrived are held up."""

STILL, SETTLED = 0.005, 0.03
"""Speeds in rad/s or m/s: below which a joint has stopped, and has all but done so."""

TRAIL = 40
"""How many of the last postures are kept."""


class Drive:
    def __init__(
        self, kinematics: Kinematics, send: Send, patience: Patience, tolerance: float = 0.003
    ) -> None:
        """A joint has arrived once it is within `tolerance` of where it was sent."""
        self.posture = kinematics.rest.copy()
        self.time = -math.inf
        self.stopped = False
        self.trail = deque([self.posture], TRAIL)
        """The last postures, the present one at the end."""
        self._kinematics = kinematics
        self._send, self._patience, self._tolerance = send, patience, tolerance
        self._rows = {name: row for row, name in enumerate(kinematics.body.joints)}
        self._unheard = set(self._rows)
        self._speeds = np.full(len(self._rows), math.inf)
        self._busy: list[str] = []
        self._flinching: list[str] = []
        self._halted, self._grace = -math.inf, 0.0
        self._news = asyncio.Event()
        self._breaks: list[SkillFailed] = []
        """Why the present wait is to end early."""
        hands = [arm.hand.name for arm in kinematics.body.arms.values()]
        self._fingers = np.isin(np.arange(len(self._rows)), kinematics.indices(hands))

    @property
    def ready(self) -> bool:
        """Whether every joint has been heard of."""
        return not self._unheard

    def sense(self, time: float, names: Sequence[str], positions: Sequence[float]) -> None:
        """Take in a joint state. It may be partial, and may have joints that are not ours."""
        if len(names) != len(positions) or not all(map(math.isfinite, positions)):
            raise BadInput("each name needs a position that is a finite number", "joint_states")
        posture = self.posture.copy()
        for name, position in zip(names, positions, strict=True):
            if name in self._rows:
                posture[self._rows[name]] = position
        if self._unheard:
            self._unheard.difference_update(names)
        if time != self.time:
            self._speeds = np.abs(posture - self.posture) / abs(time - self.time)
        self._halted = min(self._halted, time)  # should the clock have jumped back
        self.posture, self.time = posture, time
        self.trail.append(posture)
        self._news.set()

    def stop(self, stopped: bool) -> None:
        """The emergency stop. Whatever is waiting on the joints fails with `STOPPED`."""
        if self.stopped and not stopped:
            # Controllers drop commands until they too hear of it.
            self._halted, self._grace = self.time, DELAY / 2
        self.stopped = stopped
        if stopped:
            if self.time < self._halted + self._grace:
                self._busy += self._flinching
            self.halt()
            self._break(SkillFailed(Failure.STOPPED))

    def flinch(self, trajectory: Trajectory, cause: SkillFailed) -> None:
        """Start a trajectory at once, in place of all motion. Whatever is waiting fails."""
        moved = self._controllers(np.abs(trajectory.end - self.posture) > 1e-4)
        for name in moved:
            self._send(name, trajectory.of(self._kinematics.groups[name]))
        self._busy = [name for name in self._busy if name not in moved]
        self.halt()
        self._flinching, self._halted, self._grace = moved, self.time, trajectory.duration
        self._break(cause)

    def steer(self, trajectory: Trajectory, controllers: Sequence[str]) -> None:
        """Start a trajectory, and do not wait for it. Call `halt` after the last."""
        self._check_stop()
        self._busy = list(controllers)
        for name in controllers:
            self._send(name, trajectory.of(self._kinematics.groups[name]))

    def halt(self) -> None:
        """Only what is moving: a hand that was told to hold still would stop squeezing."""
        if self._busy:
            # Joints that are yet to start would seem to have stopped.
            under_way = self._speeds[self._kinematics.indices(self._busy)].max() > 3 * SETTLED
            self._flinching, self._halted = [], self.time
            self._grace = 0.0 if under_way else DELAY / 2
        for name in self._busy:
            self._send(name, None)
        self._busy = []

    async def settle(self) -> None:
        """Return once the posture is known, and is one to plan from."""
        self._breaks.clear()  # what happened while nothing waited is no reason to fail now
        self._check_stop()
        while not self.ready:
            await self._next()
        while self.time < self._halted + self._grace or (
            self.time < self._halted + OVERDUE and self._speeds.max() > SETTLED
        ):
            await self._next()

    async def pause(self, seconds: float) -> None:
        waited = 0.0
        while waited < seconds - 1e-6:
            waited += await self._next()

    async def follow(
        self, trajectory: Trajectory, watch: Callable[[], None] = lambda: None
    ) -> None:
        """Return when the joints have arrived, or the fingers have stopped on something.

        `watch` is called at each joint state. If it raises, or the task is cancelled, they halt.
        """
        self._check_stop()
        start, moved = self.posture, np.ptp(trajectory.positions, axis=0) > 1e-4
        groups = self._kinematics.groups
        self._busy = self._controllers(moved)
        elapsed = 0.0
        try:
            for name in self._busy:
                self._send(name, trajectory.of(groups[name]))
            while self._busy:
                elapsed += await self._next()
                watch()
                late = elapsed - trajectory.duration
                if late > -0.05 and self._arrived(start, trajectory.end, late)[moved].all():
                    self._busy = []
                elif late > OVERDUE:
                    raise SkillFailed(Failure.BLOCKED, detail="the joints did not get there")
        finally:
            self.halt()

    def _controllers(self, joints: NDArray[np.bool_]) -> list[str]:
        return [name for name, own in self._kinematics.groups.items() if joints[own].any()]

    def _arrived(self, start: Array, end: Array, late: float) -> Array:
        there = np.abs(self.posture - end) < self._tolerance
        # Fingers that have yet to get their command are still too.
        under_way = (np.abs(self.posture - start) > self._tolerance / 3) | (late > DELAY)
        still = (self._speeds <= STILL) | (late > 2 * DELAY)  # or they tremble on what they hold
        arrived: Array = np.where(self._fingers, still & (there | under_way), there)
        return arrived

    def _break(self, cause: SkillFailed) -> None:
        self._breaks.append(cause)
        self._news.set()

    async def _next(self) -> float:
        """Wait for the next joint state, and return the time since the last."""
        before = self.time
        self._check_stop()
        self._news.clear()
        try:
            async with self._patience():
                await self._news.wait()
        except TimeoutError:
            raise SkillFailed(Failure.UNAVAILABLE, "joint_states") from None
        self._check_stop()
        # A clock that jumps must neither end a wait early nor make it endless.
        return min(max(self.time - before, 0.0), 1.0)

    def _check_stop(self) -> None:
        breaks, self._breaks = self._breaks, []
        if self.stopped:
            raise SkillFailed(Failure.STOPPED)
        if breaks:
            raise breaks[-1]
