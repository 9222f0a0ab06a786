"""A lesson: the robot drives until it is punished, is put right by hand, and drives on."""

import asyncio
import math
from collections.abc import Callable
from enum import StrEnum

import numpy as np

from tandem_core.clock import now
from tandem_core.scene import Array
from tandem_feedback.ensemble import Ensemble
from tandem_feedback.view import view_of

PERIOD = 0.3
SPEED = 0.1524
TURN_RATE = 0.8

STALE = 1.0
"""Seconds after which a scan is too old to drive by."""

HELD = 0.6
"""Seconds that a command from the teacher's hand lasts, unless it is repeated."""

MARGIN = 0.06
"""Metres from the base's edge at which the robot punishes itself, as a bumper would."""


class Phase(StrEnum):
    OFF = "off"
    DRIVING = "driving"
    BY_HAND = "by hand"
    BLIND = "waiting for a scan"


class Pupil:
    def __init__(
        self, ensemble: Ensemble, radius: float, drive: Callable[[float, float], None]
    ) -> None:
        self.ensemble = ensemble
        self.phase = Phase.OFF
        self.unpunished = 0.0
        """Seconds of driving since the last punishment."""
        self.on_change: Callable[[], None] = lambda: None
        self._radius = radius
        self._drive = drive
        self._seen: dict[str, tuple[float, Array]] = {}
        self._hand = (-math.inf, 0.0, 0.0)

    def see(self, sensor: str, points: Array) -> None:
        self._seen[sensor] = (now(), points)

    def punish(self) -> None:
        if self.phase == Phase.DRIVING:
            self._drive(0.0, 0.0)
            self.ensemble.punish()
            self.unpunished = 0.0
            self._enter(Phase.BY_HAND)

    def steer(self, forwards: float, left: float) -> None:
        """Shares of the speed and of the turn rate. Nothing is learned from them."""
        forwards, left = np.clip(np.nan_to_num([forwards, left]), -1, 1).tolist()
        self._hand = (now() + HELD, forwards, left)

    def carry_on(self) -> None:
        if self.phase == Phase.BY_HAND:
            self._enter(Phase.DRIVING)

    async def practise(self) -> None:
        """Until it is cancelled."""
        try:
            self._enter(Phase.BLIND)
            while True:
                self._drive(*self._command())
                await asyncio.sleep(PERIOD)
        finally:
            self._drive(0.0, 0.0)
            self._enter(Phase.OFF)

    def _command(self) -> tuple[float, float]:
        fresh = [points for when, points in self._seen.values() if now() - when <= STALE]
        points = np.vstack([np.empty((0, 2)), *fresh])
        if self.phase == Phase.BY_HAND:
            until, forwards, left = self._hand
            clear = fresh and not self._blocked(points * math.copysign(1, forwards))
            return (SPEED * forwards * bool(clear), TURN_RATE * left) if now() < until else (0, 0)
        self._enter(Phase.DRIVING if fresh else Phase.BLIND)
        if self._blocked(points):
            self.punish()
        if self.phase != Phase.DRIVING:
            return 0.0, 0.0
        self.unpunished += PERIOD
        return SPEED, TURN_RATE * self.ensemble.act(view_of(points))

    def _blocked(self, points: Array) -> bool:
        """Whether one more step ahead would come too near to something."""
        ahead = points[points[:, 0] > 0] - (SPEED * PERIOD, 0)
        return bool((np.hypot(*ahead.T) < self._radius + MARGIN).any())

    def _enter(self, phase: Phase) -> None:
        if phase != self.phase:
            self.phase = phase
            self.ensemble.interrupt()
            self.on_change()
