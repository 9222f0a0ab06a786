"""A pool of policies. Each has its own Fuzzy ART, and for each state an interval of actions.

The pool is a few arrays, by policy and state, so that a control step is a few array operations.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from tandem_core.scene import Array

Indices = NDArray[np.intp]

VIGILANCE = (0.8, 0.92)
"""Each policy draws its own, so that some generalise and others tell fine differences."""

DRIFT = 0.01
"""How far a prototype moves towards an input that it resounds with."""

MOST_STATES = 128
"""For each policy. Beyond this the nearest state must do, so memory is bounded."""

UNTRIED = (-0.8, -0.7)
"""The values of new states. They are above that of an action which fails at once, so that where
all that was tried has failed, something else is tried."""


@dataclass
class Pool:
    vigilance: Array
    counts: Indices
    prototypes: NDArray[np.float32]
    """Without their complements, which add nothing to a distance."""
    intervals: Array
    """The lowest and highest action, each from -1 to 1."""
    values: Array
    """Minus e to the minus time before failure, with that time in units of `HORIZON` steps."""

    @classmethod
    def fresh(cls, policies: int, inputs: int, rng: np.random.Generator) -> "Pool":
        return cls(
            rng.uniform(*VIGILANCE, policies),
            np.zeros(policies, np.intp),
            np.zeros((policies, MOST_STATES, inputs), np.float32),
            np.zeros((policies, MOST_STATES, 2)),
            rng.uniform(*UNTRIED, (policies, MOST_STATES)),
        )

    def __len__(self) -> int:
        return len(self.counts)

    def classify(self, view: Array) -> tuple[Indices, NDArray[np.bool_]]:
        """Each policy's state for a view in [0, 1], and whether that state has just been made.

        With complement coding, the match |I ^ w| / |I| is one less the mean absolute difference.
        """
        rows, used = np.arange(len(self)), max(1, int(self.counts.max()))
        match = 1 - np.abs(self.prototypes[:, :used] - view.astype(np.float32)).mean(axis=2)
        match[np.arange(used) >= self.counts[:, None]] = -1
        states = match.argmax(axis=1)
        new = (match[rows, states] < self.vigilance) & (self.counts < MOST_STATES)
        states[new] = self.counts[new]
        self.counts += new
        rate = np.where(new, 1.0, DRIFT)[:, None]
        self.prototypes[rows, states] += rate * (view - self.prototypes[rows, states])
        return states, new

    def backing(self, states: Indices, actions: Array) -> NDArray[np.bool_]:
        """For each action and policy, whether the policy's interval holds the action."""
        low, high = self.intervals[np.arange(len(self)), states].T
        return np.asarray((low <= actions[:, None]) & (actions[:, None] <= high))

    def worth(self, states: Indices) -> Array:
        return self.values[np.arange(len(self)), states]

    def adopt(self, row: int, other: "Pool", theirs: int) -> None:
        """Replace one policy with one of another pool's."""
        for field in fields(self):
            getattr(self, field.name)[row] = getattr(other, field.name)[theirs]
