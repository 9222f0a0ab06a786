"""Which light is which. A cost is minus twice the log of a likelihood, a row for each light."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from tandem_core.scene import Array

NEW = -1

Associate = Callable[[Array, float], NDArray[np.intp]]
"""From the costs, and that of a light being new, to each light's column or `NEW`."""


def hungarian(costs: Array, novelty: float) -> NDArray[np.intp]:
    """The best assignment of all the lights together."""
    from scipy.optimize import linear_sum_assignment

    lights, known = costs.shape
    _, columns = linear_sum_assignment(np.hstack([costs, np.full((lights, lights), novelty)]))
    return np.where(columns < known, columns, NEW)


def maximum_likelihood(costs: Array, novelty: float) -> NDArray[np.intp]:
    """Each light in turn takes the likeliest that is left, whatever that costs the others."""
    left = np.hstack([costs, np.full((len(costs), 1), novelty)])
    columns = np.full(len(costs), NEW)
    for light, row in enumerate(left):
        if (best := row.argmin()) < costs.shape[1]:
            columns[light], left[:, best] = best, np.inf
    return columns


def costs_of(rays: Array, expected: Array, covariances: Array, noise: float) -> Array:
    """Relative to a perfect match with a landmark that is known exactly."""
    misses = rays[None] - expected[:, None]
    distances = (misses @ np.linalg.inv(covariances) * misses).sum(axis=2).T
    return np.asarray(distances + np.log(np.linalg.det(covariances / noise**2)))
