"""Learning to put off failure: policies vote on each action, and a punishment says when it came."""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tandem_core.scene import Array
from tandem_feedback.policies import Indices, Pool

ACTIONS = np.linspace(-1, 1, 21)
"""What is voted on, as shares of the fastest turn."""

DECIDING, OBSERVING = 120, 8
WIDTH = (0.3, 0.9)
"""Of a new state's interval."""

HORIZON = 50
"""The steps before failure that make a value of -1/e."""

MEMORY = 15
"""Steps that a punishment reaches back over, and that a step waits before it counts as good."""

PROMOTE_AFTER = 5
"""Punishments between one observer's move into the deciding pool and the next's."""


@dataclass(frozen=True)
class Rates:
    trace: float
    """How far the time that really passed is trusted over the ensemble's own estimate."""
    learning: float


UNPUNISHED = Rates(trace=0.99, learning=0.15)
PUNISHED = Rates(trace=0.6, learning=0.6)
"""Punishments are rare, so each counts for more. But it may be late, or a slip of the thumb."""


@dataclass(frozen=True)
class _Step:
    states: tuple[Indices, Indices]
    backers: tuple[NDArray[np.bool_], NDArray[np.bool_]]
    expected: float
    """Steps before failure, by those who voted for the action."""


class Ensemble:
    def __init__(self, inputs: int, rng: np.random.Generator) -> None:
        self.deciding = Pool.fresh(DECIDING, inputs, rng)
        self.observing = Pool.fresh(OBSERVING, inputs, rng)
        self.punishments = 0
        self.expected = 0.0
        """Steps before failure, as it seemed at the last one."""
        self._rng = rng
        self._recent: deque[_Step] = deque()

    def act(self, view: Array) -> float:
        """Choose a turn from -1 to 1, and learn from the step that has now gone unpunished."""
        states = self._decide_in(view)
        backing = self.deciding.backing(states, ACTIONS)
        votes = backing @ (1 + self.deciding.worth(states)) / np.maximum(backing.sum(axis=1), 1)
        best = int(votes.argmax())
        self.expected = -HORIZON * math.log(max(1 - float(votes[best]), 1e-3))
        watched = self._observe(view, float(ACTIONS[best]))
        everyone = np.ones(len(self.observing), bool)
        self._recent.append(_Step((states, watched), (backing[best], everyone), self.expected))
        if len(self._recent) > MEMORY:
            self._learn(self._recent[0], self._lasted(self.expected, UNPUNISHED)[0], UNPUNISHED)
            self._recent.popleft()
        return float(ACTIONS[best])

    def punish(self) -> None:
        if not self._recent:
            return
        for step, lasted in zip(self._recent, self._lasted(1.0, PUNISHED), strict=True):
            self._learn(step, lasted, PUNISHED)
        self._recent.clear()
        self.punishments += 1
        if self.punishments % PROMOTE_AFTER == 0:
            self._promote()

    def interrupt(self) -> None:
        """The run has ended for some other reason, so how long it would have lasted is unknown."""
        self._recent.clear()

    def _decide_in(self, view: Array) -> Indices:
        states, new = self.deciding.classify(view)
        middle, width = self._rng.uniform(-1, 1, new.sum()), self._rng.uniform(*WIDTH, new.sum())
        self.deciding.intervals[new, states[new]] = np.c_[middle - width / 2, middle + width / 2]
        return states

    def _observe(self, view: Array, action: float) -> Indices:
        """An observer's interval is the least that holds what was done in that state."""
        pool, (states, new) = self.observing, self.observing.classify(view)
        rows = np.arange(len(pool))
        pool.intervals[new, states[new]] = action
        low, high = pool.intervals[rows, states].T
        pool.intervals[rows, states] = np.c_[np.minimum(low, action), np.maximum(high, action)]
        return states

    def _lasted(self, last: float, rates: Rates) -> list[float]:
        """The steps before failure from each recent one, given that from the last."""
        times = [last]
        for later in reversed(list(self._recent)[1:]):
            times.append(1 + rates.trace * times[-1] + (1 - rates.trace) * later.expected)
        return times[::-1]

    def _learn(self, step: _Step, lasted: float, rates: Rates) -> None:
        pools = (self.deciding, self.observing)
        for pool, states, backers in zip(pools, step.states, step.backers, strict=True):
            cells = (np.flatnonzero(backers), states[backers])
            pool.values[cells] += rates.learning * (
                -math.exp(-lasted / HORIZON) - pool.values[cells]
            )

    def _promote(self) -> None:
        """The oldest observer takes the place of the policy that expects least, and is renewed."""
        pool, oldest = self.deciding, self.punishments // PROMOTE_AFTER % len(self.observing)
        used = np.arange(pool.values.shape[1]) < pool.counts[:, None]
        pool.adopt(int(np.mean(pool.values, axis=1, where=used).argmin()), self.observing, oldest)
        self.observing.adopt(oldest, Pool.fresh(1, pool.prototypes.shape[2], self._rng), 0)
