"""Each thing's sensor noise, measured while it is in use."""

import numpy as np

from tandem_core.scene import Array
from tandem_primitives.rows import Flags, Rows, carried

MEMORY = 60
"""About how many measurements an estimate rests on, so that it follows a change of lighting."""

WARM_UP = 5
"""Measurements before an estimate is trusted."""

LEAST = 2e-4
"""Metres. It lets an estimate grow again after a source has repeated itself exactly."""


def lengths(vectors: Array) -> Array:
    result: Array = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
    return result


class Noise:
    """Noise turns back on itself from one measurement to the next, and movement does not.

    So only steps that reverse are counted, and nothing has to hold still to be calibrated.
    """

    def __init__(self, width: int = 3) -> None:
        self.jitter: Array = np.zeros(0)
        """The typical distance of a measurement from the truth."""
        self._seen: Array = np.zeros(0)
        self._counted: Array = np.zeros(0)
        self._last: Array = np.zeros((0, width))
        self._step: Array = np.zeros((0, width))

    @property
    def ready(self) -> Flags:
        return self._seen > WARM_UP

    def reorder(self, former: Rows) -> None:
        self.jitter, self._seen, self._counted, self._last, self._step = (
            carried(values, former, 0.0)
            for values in (self.jitter, self._seen, self._counted, self._last, self._step)
        )

    def update(self, points: Array, fresh: Flags) -> None:
        step = points - self._last
        reversing = fresh & (self._seen >= 2) & (np.einsum("ij,ij->i", step, self._step) <= 0)
        # The shorter step of the two, since a jump to a new place is no noise.
        sample = np.minimum(lengths(step), lengths(self._step))
        sample = np.where(self._counted > 2, np.minimum(sample, 3 * self.jitter + LEAST), sample)
        self._counted += reversing
        self.jitter += reversing * (sample - self.jitter) / self._counted.clip(1, MEMORY)
        self._seen += fresh
        np.copyto(self._last, points, where=fresh[:, None])
        np.copyto(self._step, step, where=fresh[:, None])
