"""Which things really move, and where the others rest."""

import numpy as np

from tandem_core.scene import Array
from tandem_primitives.noise import Noise, lengths
from tandem_primitives.rows import Flags, carried, former_rows

STARTS, STOPS = 3.0, 2.2
"""A thing starts once it is this many jitters from its rest, and stops within a smaller ring."""

SETTLES = 0.15
"""Seconds within that ring."""

AVERAGED = 30
"""Measurements in a resting place. After that it is fixed, so the slowest creep adds up."""

SAME_MEASUREMENT = 2e-3
"""Seconds. Ages travel as 32-bit floats, so the time of a repeated measurement wavers."""


class Motion:
    """Follows points of any `width`. `least` is the smallest movement that counts."""

    def __init__(self, least: float = 0.008, width: int = 3) -> None:
        self.ids: tuple[str, ...] = ()
        self.noise = Noise(width)
        self.moving: Flags = np.zeros(0, bool)
        self.places: Array = np.zeros((0, width))
        """The last measurement of a moving thing, and the mean of those of a still one."""
        self._least = least
        self._measured: Array = np.zeros(0)
        self._rest: Array = np.zeros((0, width))
        self._since: Array = np.zeros(0)
        self._count: Array = np.zeros(0)
        self._strayed: Flags = np.zeros(0, bool)

    def update(self, ids: tuple[str, ...], points: Array, measured: Array, seen: Flags) -> None:
        """`measured` is the time of each point. One that was given before changes nothing."""
        if ids != self.ids:
            self._reorder(ids)
        fresh = seen & (np.abs(measured - self._measured) > SAME_MEASUREMENT)
        np.copyto(self._measured, measured, where=fresh)
        offset = points - self._rest
        ring = np.maximum(STARTS * self.noise.jitter, self._least)
        ring[self.moving] *= STOPS / STARTS
        outside = fresh & (lengths(offset) > ring)
        inside = fresh & ~outside
        ready = self.noise.ready
        # One stray measurement is an outlier, and two running are movement.
        self.moving |= outside & self._strayed & ready
        np.copyto(self._strayed, outside, where=fresh)
        anew = outside & (self.moving | ~ready) | fresh & (self._count == 0)
        self._count += inside
        self._rest += offset * ((inside & (self._count < AVERAGED)) / self._count.clip(1))[:, None]
        np.copyto(self._rest, points, where=anew[:, None])
        np.copyto(self._since, measured, where=anew)
        self._count[anew] = 1
        self.moving &= ~(inside & (self._count > 2) & (measured - self._since >= SETTLES))
        np.copyto(self.places, self._rest, where=~self.moving[:, None])
        np.copyto(self.places, points, where=(self.moving & fresh)[:, None])
        self.noise.update(points, fresh)

    def halt(self, lost: Flags) -> None:
        """A thing that has gone out of sight is not known to move."""
        self.moving &= ~lost

    def _reorder(self, ids: tuple[str, ...]) -> None:
        former = former_rows(ids, self.ids)
        self.ids = ids
        self.noise.reorder(former)
        self._measured = carried(self._measured, former, -np.inf)
        self.moving, self._strayed = (carried(v, former, 0) for v in (self.moving, self._strayed))
        self.places, self._rest, self._since, self._count = (
            carried(v, former, 0.0) for v in (self.places, self._rest, self._since, self._count)
        )
