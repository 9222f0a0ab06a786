"""Runs the particle filter: when to update it, when to search afresh, and how far to trust it."""

import math
from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from tandem_core.planar import Pose
from tandem_localization.ceiling import Spots
from tandem_localization.estimate import Drift, Estimate
from tandem_localization.laser import Scan
from tandem_localization.particles import MOST, Mode, ParticleFilter
from tandem_localization.reading import Fit, Reading
from tandem_localization.wheels import Wheels

START = (0.15, 0.1)
"""Metres and radians within which a start that is given is taken to be right."""

STEP, TURN = 0.15, 0.15
"""Metres or radians of odometry between one sensor's updates."""

GLANCE = 0.5
"""Seconds between checks, while the robot is still, that it has not been carried off."""

UPDATES_AT_REST = 5
"""More of the same view would only make the filter sure of what it does not know."""

SUSPECT, CONVINCING, BETTER = 0.55, 0.8, 0.25
"""Scores: below which to search, that a place must have to be thought of, and its lead."""

FAULTLESS, CONTRADICTED = 0.1, 0.25
"""Shares of a reading that conflict with the pose."""

PATIENCE = 8
SEARCH_EVERY = 32
PROBATION = 2
"""Updates for which a place that was searched for must stay the best."""

KIDNAPPED = 1e-2
"""The share of the belief that goes to places found by a search."""


class Quality(StrEnum):
    GOOD = "good"
    AVERAGE = "average"
    BAD = "bad"


def quality_of(estimate: Estimate | None) -> Quality:
    """By the covariance alone."""
    if estimate is None or estimate.spread > 0.6 or estimate.covariance[2, 2] > 0.5**2:
        return Quality.BAD
    vague = estimate.spread > 0.2 or estimate.covariance[2, 2] > 0.2**2
    return Quality.AVERAGE if vague else Quality.GOOD


@dataclass
class _Sensor:
    odometry: Pose | None = None
    """At its last update."""
    glanced: float = -math.inf
    at_rest: int = 0
    misfits: int = 0
    """Readings that did not fit, less those since that did."""


class Localizer:
    def __init__(self, chance: np.random.Generator, drift: Drift = Drift()) -> None:  # noqa: B008
        self._wheels = Wheels()
        self._drift = drift
        self._chance = chance
        self.restart(None, Pose())

    def restart(self, estimate: Estimate | None, odometry: Pose) -> None:
        """Believe that the robot was at `estimate` at that odometry; or, given None, nothing."""
        self.filter = ParticleFilter(self._drift, self._chance)
        self._best, self._odometry = estimate, odometry
        self._sensors: dict[str, _Sensor] = defaultdict(_Sensor)
        self._agreement, self._support, self._doubt, self._probation = 1.0, 1.0, 0.0, 0
        self._adrift = False
        """Loose tags fit again a tag further on, so once it was lost they cannot vouch for it."""
        if estimate:
            self.filter.seed([estimate], 1.0, 500)

    def suggest(self, estimate: Estimate, odometry: Pose) -> None:
        """Consider a pose that comes from elsewhere, without giving up the others."""
        if self._best is None:
            self.restart(estimate, odometry)
        elif len(self.filter.poses) < MOST:
            then = estimate.then(odometry.to(self._odometry), np.zeros(3))
            self.filter.seed([then], KIDNAPPED)

    @property
    def lost(self) -> bool:
        unsettled = self._probation > 0 or self._agreement < 0.9
        return not self._best or unsettled or self._doubt > 0.7 or self._adrift

    @property
    def shaky(self) -> bool:
        """Whether readings have lately said little for the pose, or something against it."""
        return self._support < 0.4 or self._doubt > 0.3

    def estimate(self, odometry: Pose) -> Estimate | None:
        """Where the robot is at that odometry, or None while it is lost."""
        return None if self.lost else self._carried(odometry)

    def drive(self, odometry: Pose) -> None:
        """Follow the way between readings. Its error is more than that of the line across it."""
        if self._best and _moved(self._odometry, odometry, 4):
            self.filter.replenish()
            self._move(odometry)

    def due(self, sensor: str, odometry: Pose, time: float) -> bool:
        """Whether a reading is worth converting and handing to `take`."""
        state = self._sensors[sensor]
        return _moved(state.odometry, odometry) or abs(time - state.glanced) >= GLANCE

    def take(self, sensor: str, reading: Reading, odometry: Pose, time: float) -> bool:
        """Take in a reading that was made at that odometry. Returns whether anything changed."""
        state = self._sensors[sensor]
        state.glanced = time
        if _moved(state.odometry, odometry):
            state.at_rest = 0
        elif self._needless(reading, odometry, state):
            return False
        state.odometry = odometry
        step, before = self._odometry.to(odometry), self.estimate(self._odometry)
        self._move(odometry)
        expected = self._best
        if expected is None or self._adrift or _search_due(state.misfits):
            self._search(reading, expected, state.misfits)
        if not len(self.filter.poses):
            state.misfits += 1
            return False
        if expected and isinstance(reading, Scan) and self._crowded(reading, expected):
            reading.overlook_strangers(expected.pose)
        modes = self.filter.weigh(reading)
        self._review(modes, expected, state)
        self._adrift = isinstance(reading, Spots) and (self._adrift or self._doubt > 0.85)
        if before and before.spread < 0.1 and not self.lost and modes[0].fit.score > CONVINCING:
            self._wheels.learn(step, before.pose.to(modes[0].estimate.pose))
            if isinstance(reading, Scan) and len(modes) == 1:
                reading.calibrate()
        return True

    def _crowded(self, scan: Scan, expected: Estimate) -> bool:
        if self.lost or self._support > CONVINCING or expected.spread > 0.2:
            return False
        fit = scan.fit(expected.pose)
        return fit.support < CONVINCING and fit.conflict < FAULTLESS

    def _move(self, odometry: Pose) -> None:
        self.filter.move(self._wheels.corrected(self._odometry.to(odometry)))
        self._best, self._odometry = self._carried(odometry), odometry

    def _carried(self, odometry: Pose) -> Estimate | None:
        if self._best is None or odometry == self._odometry:
            return self._best
        step = self._wheels.corrected(self._odometry.to(odometry))
        return self._best.then(step, self._drift.variances(math.hypot(*step.point), step.theta))

    def _needless(self, reading: Reading, odometry: Pose, state: _Sensor) -> bool:
        """Whether the robot has stood since the last update, and all is as it should be."""
        expected = self._carried(odometry)
        if expected is None or state.misfits or _moved(state.odometry, odometry, 0.2):
            return False
        if self._doubt > 0.3 or reading.fit(expected.pose).score < SUSPECT:
            return False
        state.at_rest += 1
        return not (self.lost or self.shaky) or state.at_rest > UPDATES_AT_REST

    def _search(self, reading: Reading, expected: Estimate | None, misfits: int) -> None:
        """People may hide the walls, but cannot contradict them. So while nothing speaks against
        the present pose, another is sought late, and must fit very well indeed."""
        fit = reading.fit(expected.pose) if expected and not self._adrift else Fit(0.0, 1.0)
        if fit.conflict < FAULTLESS and misfits < PATIENCE:
            return
        least = max(fit.score + BETTER, 0.0 if fit.conflict > CONTRADICTED else CONVINCING)
        scored = [(reading.fit(place.pose).score, place) for place in reading.search(self._chance)]
        least = max([least, *(score - BETTER for score, _ in scored)])
        if places := [place for score, place in scored if score > least]:
            self.filter.seed(places, KIDNAPPED if expected else 1.0)
            self._adrift = False

    def _review(self, modes: list[Mode], expected: Estimate | None, state: _Sensor) -> None:
        best = modes[0]
        self._best = best.estimate
        self._agreement = sum(mode.weight for mode in modes if _near(mode.estimate, best.estimate))
        self._support += 0.3 * (best.fit.support - self._support)
        self._doubt += 0.5 * ((best.fit.conflict > CONTRADICTED) - self._doubt)
        if expected is None or not _near(best.estimate, expected):
            self._probation, state.at_rest = PROBATION, 0
        elif self._probation:
            self._probation -= 1
        state.misfits = state.misfits + 1 if best.fit.score < SUSPECT else state.misfits // 2


def _moved(before: Pose | None, now: Pose, share: float = 1.0) -> bool:
    if before is None:
        return True
    step = before.to(now)
    return math.hypot(step.x, step.y) >= share * STEP or abs(step.theta) >= share * TURN


def _near(estimate: Estimate, other: Estimate) -> bool:
    x, y, theta = other.pose.to(estimate.pose)
    turned = abs(theta) > 0.3 + 3 * math.sqrt(other.covariance[2, 2])
    return not turned and math.hypot(x, y) < 0.4 + 3 * other.spread


def _search_due(misfits: int) -> bool:
    """A search is dear, so in a crowd it grows rare: after 2, 4, 8, 16 misfits, and every 32."""
    return misfits > 1 and (misfits.bit_count() == 1 or misfits % SEARCH_EVERY == 0)
