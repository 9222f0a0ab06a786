"""The particle filter. It knows readings only as a `Reading`, so it takes them in any mix."""

import math
from dataclasses import dataclass

import numpy as np

from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_localization.estimate import Drift, Estimate, wrap
from tandem_localization.reading import Fit, Reading, refine

FEWEST, MOST = 60, 3000
FEWEST_IN_A_MODE = 20
MOST_MODES = 60

MODE = np.array([0.9, 0.9, 0.9])
"""Particles that are this near to a better one, in metres and radians, are of its mode."""

BIN = np.array([0.25, 0.25, 0.2])

SLIP = 3.0
"""Wheels slip and gears have play, so a third of the particles err this much more in heading."""

FLOOR = np.diag([1e-5, 1e-5, 1e-6])
"""Added to a mode's covariance, which a single particle would leave at nothing."""

EVIDENCE = 20.0
"""The log-odds of a reading that fits wholly, against one that says nothing."""

MOST_EVIDENCE = 5.0
"""Any one reading may be false, so none counts for more than these log-odds."""

NEGLIGIBLE = 1e-5


@dataclass(frozen=True)
class Mode:
    estimate: Estimate
    weight: float
    fit: Fit


def kld_count(poses: Array, error: float = 0.15, quantile: float = 2.33) -> int:
    """Fox's KLD bound: how many particles stand for a belief as wide as this one."""
    bins = len(set((np.floor(poses / BIN) @ [1e8, 1e3, 1]).tolist()))
    if bins < 2:
        return FEWEST
    ninth = 2 / (9 * (bins - 1))
    count = (bins - 1) / (2 * error) * (1 - ninth + math.sqrt(ninth) * quantile) ** 3
    return min(max(int(count), FEWEST), MOST)


class ParticleFilter:
    """Monte Carlo localisation with an improved proposal.

    Particles are weighed by a broad likelihood, which finds the modes. Each mode is then matched
    to the reading exactly, and its particles are drawn again from the result. A few dozen
    particles are so as precise as thousands.
    """

    def __init__(self, drift: Drift, chance: np.random.Generator) -> None:
        self.poses: Array = np.empty((0, 3))
        self.weights: Array = np.empty(0)
        self._drift = drift
        self._chance = chance

    def seed(self, estimates: list[Estimate], share: float, count: int = FEWEST_IN_A_MODE) -> None:
        """Give `share` of the belief to new particles, `count` about each estimate."""
        drawn = np.concatenate([estimate.draw(count, self._chance) for estimate in estimates])
        kept = len(self.poses) if share < 1 else 0
        self.poses = np.concatenate([self.poses[:kept], drawn])
        fresh = np.full(len(drawn), share / len(drawn))
        self.weights = np.concatenate([self.weights[:kept] * (1 - share), fresh])

    def replenish(self) -> None:
        """Split each particle in two, if the belief has spread beyond what they can cover."""
        if 2 * len(self.poses) <= kld_count(self.poses):
            self.poses, self.weights = self.poses.repeat(2, axis=0), self.weights.repeat(2) / 2

    def move(self, step: Pose) -> None:
        spread = np.sqrt(self._drift.variances(math.hypot(step.x, step.y), step.theta))
        noise = self._chance.standard_normal(self.poses.shape) * spread
        noise[::3, 2] *= SLIP
        noise -= noise.sum(axis=0) / max(len(noise), 1)
        ahead = complex(step.x, step.y) * np.exp(1j * (self.poses[:, 2] + noise[:, 2] / 2))
        noise[:, 0] += ahead.real
        noise[:, 1] += ahead.imag
        noise[:, 2] += step.theta
        self.poses += noise

    def weigh(self, reading: Reading) -> list[Mode]:
        """Take a reading in. Returns the modes of the belief, the heaviest first."""
        likelihoods = reading.log_likelihood(self.poses)
        posterior = self.weights * np.exp(likelihoods - likelihoods.max())
        left = np.ones(len(self.poses), bool)
        matched: list[tuple[Mode, float]] = []
        while len(matched) < MOST_MODES and left.any():
            peak = self.poses[np.where(left, posterior, -1).argmax()]
            offsets = self.poses - peak
            offsets[:, 2] = wrap(offsets[:, 2])
            members = left & (offsets**2 @ MODE**-2 < 1)
            left &= ~members
            offsets, before, after = offsets[members], self.weights[members], posterior[members]
            mass = before.sum()
            mean = before @ offsets / mass
            centred = offsets - mean
            covariance = centred.T * (before / mass) @ centred + FLOOR
            prior = Estimate(Pose(*(peak + mean).tolist()), covariance)
            start = Pose(*(peak + after @ offsets / after.sum()).tolist())
            estimate = refine(reading, prior, start)
            fit = reading.fit(estimate.pose)
            evidence = math.log(after.sum() / mass) + EVIDENCE * fit.score
            matched.append((Mode(estimate, mass, fit), evidence))
        modes = _reweighed(matched)
        self._redraw(modes, kld_count(self.poses))
        return modes

    def _redraw(self, modes: list[Mode], count: int) -> None:
        drawn = [
            mode.estimate.draw(max(FEWEST_IN_A_MODE, int(count * mode.weight)), self._chance)
            for mode in modes
        ]
        self.poses = np.concatenate(drawn)
        self.weights = np.concatenate(
            [np.full(len(p), mode.weight / len(p)) for mode, p in zip(modes, drawn, strict=True)]
        )


def _reweighed(matched: list[tuple[Mode, float]]) -> list[Mode]:
    best = max(evidence for _, evidence in matched)
    weights = [m.weight * math.exp(max(e - best, -MOST_EVIDENCE)) for m, e in matched]
    total = sum(weights)
    modes = [
        Mode(mode.estimate, weight / total, mode.fit)
        for (mode, _), weight in zip(matched, weights, strict=True)
        if weight > NEGLIGIBLE * total
    ]
    return sorted(modes, key=lambda mode: -mode.weight)
