"""Learning the steady part of odometry's error, such as that of worn or unequal wheels."""

import numpy as np

from tandem_core.planar import Pose
from tandem_localization.estimate import difference

MEMORY = 100.0
"""Metres and radians after which what was learned counts for a third."""

CAUTION = 3.0
"""Metres or radians that must be driven before half of an error is believed."""


class Wheels:
    """A running least-squares fit of each step's error to its length and its turn."""

    def __init__(self) -> None:
        self._errors = np.zeros((2, 3))
        self._moments = np.zeros((2, 2))
        self._products = np.zeros((2, 3))
        self._unsolved = 0.0

    def corrected(self, step: Pose) -> Pose:
        return Pose(*(step + np.array([step.x, step.theta]) @ self._errors).tolist())

    def learn(self, step: Pose, truly: Pose) -> None:
        causes, way = np.array([step.x, step.theta]), abs(step.x) + abs(step.theta)
        error = difference(truly, step)
        if not 0.05 < way < 3 or np.abs(error).max() > 0.05 + 0.3 * way:  # a slip teaches nothing
            return
        kept = 1 - way / MEMORY
        self._moments = kept * self._moments + causes[:, None] * causes / way
        self._products = kept * self._products + causes[:, None] * error / way
        self._unsolved += way
        if self._unsolved > CAUTION:
            self._errors = np.linalg.solve(self._moments + CAUTION * np.eye(2), self._products)
            self._unsolved = 0.0
