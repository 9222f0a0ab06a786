"""What the particle filter asks of a sensor's reading."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from tandem_core.planar import Pose, wrapped
from tandem_core.scene import Array
from tandem_localization.estimate import Estimate, difference, inverse

SLACKS = (2.5, 1.0, 1.0, 1.0, 1.0)
"""Matching begins tolerant, to converge from afar, and ends strict, to shed what is unmapped."""

SETTLED = 0.015
"""Metres by which a last step moves what is in view."""


class Fit(NamedTuple):
    """Shares of a reading. The rest says nothing, like a beam that ends on a person."""

    support: float
    conflict: float
    """What cannot be so at that pose, like a beam that passes through a wall."""

    @property
    def score(self) -> float:
        return self.support - self.conflict


class Reading(Protocol):
    def log_likelihood(self, poses: Array) -> Array:
        """Broad enough that a few particles sample it well."""

    def pull(self, pose: Pose, slack: float) -> tuple[Array, Array]:
        """The information matrix and the downhill gradient of a robust cost at `pose`."""

    def fit(self, pose: Pose) -> Fit: ...

    def search(self, chance: np.random.Generator) -> list[Estimate]:
        """The places on the whole map at which this might have been read."""


def refine(reading: Reading, prior: Estimate, pose: Pose) -> Estimate:
    """The most probable pose near `pose`, by Gauss-Newton steps, and its covariance."""
    known = inverse(prior.covariance)
    covariance = prior.covariance
    for slack in SLACKS:
        information, downhill = reading.pull(pose, slack)
        covariance = inverse(known + information)
        x, y, theta = (covariance @ (downhill + known @ difference(prior.pose, pose))).tolist()
        pose = Pose(pose.x + x, pose.y + y, wrapped(pose.theta + theta))
        if slack == 1 and math.hypot(x, y, 3 * theta) < SETTLED:
            break
    return Estimate(pose, covariance)
