"""The two searches that move a solid onto what is seen: mean shift, then least squares."""

from collections.abc import Callable

import numpy as np

from tandem_core.scene import Array
from tandem_vision.solids import WIDTH, Solid, freedoms

Residuals = Callable[[Array], Array]
"""From a stack of forms to a row of errors for each, in metres."""

_STEP = 1e-4
_SETTLED = 2.5e-4
_THINNEST = 0.004


def mean_shift(points: Array, start: Array, radius: float) -> Array | None:
    """The nearest mode of the points' density. None if the window holds no point at the start."""
    centre = start
    for _ in range(10):
        inside = np.square(points - centre).sum(axis=1) < radius**2
        if not inside.any():
            return None
        before, centre = centre, points[inside].mean(axis=0)
        if np.abs(centre - before).max() < radius / 50:
            break
    return centre


def fit(solid: Solid, residuals: Residuals, noise: float, sized: bool = False) -> Solid:
    """Damped Gauss-Newton under a robust loss.

    What the evidence leaves open, such as where a half-hidden face ends, stays as it was.
    """
    ways = freedoms(solid.model, sized)
    nudges = np.vstack([np.zeros(7), _STEP * ways])
    damping = 0.3 * np.eye(len(ways))
    form = solid.form
    # Huber's loss draws a solid in from afar. Cauchy's then lets go of a neighbour's pixels.
    for power, iterations in ((0.5, 7), (1.0, 4)):
        for _ in range(iterations):
            errors = residuals(form + nudges)
            slopes = (errors[1:] - errors[0]) / _STEP
            weighted = slopes / (1 + np.square(errors[0] / noise)) ** power
            step = np.linalg.solve(weighted @ slopes.T + damping, -weighted @ errors[0])
            form = form + np.minimum(np.maximum(step, -0.02), 0.02) @ ways
            form[WIDTH:] = np.maximum(form[WIDTH:], _THINNEST)
            if np.abs(step).max() < _SETTLED:
                break
    return Solid(solid.model, form)


def thinned(points: Array, most: int) -> Array:
    """At most this many, taken evenly and without falling into step with the picture's rows."""
    if len(points) <= most:
        return points
    return points[(np.arange(most) * 0.6180339887 % 1 * len(points)).astype(np.intp)]
