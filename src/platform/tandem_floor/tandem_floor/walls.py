"""A map's walls as line segments, and rays against them. A point is a complex number, x + iy."""

import cmath
import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tandem_core.grid import Grid
from tandem_core.planar import Pose
from tandem_core.scene import Array

Points = NDArray[np.complex128]

TILE = 2.0
"""Metres. The walls near a tile are picked out once, for all who stand on it."""

# Clockwise, like every outline, so that the open side of a segment is on its left.
_RING = np.exp(-1j * np.linspace(0, math.tau, 17))
_SPECK = np.array([(0.5, 0), (0, -0.5), (-0.5, 0), (0, 0.5)])


class Disc(NamedTuple):
    """Whatever stands on the floor and is not on the map."""

    name: str
    at: complex
    radius: float
    velocity: complex = 0j


class Fan:
    """Rays from one point, at rising angles within one turn."""

    def __init__(self, angles: Array, reach: float) -> None:
        self.angles = angles
        self.reach = reach
        # Twice round, so that the rays which meet a segment are always one run.
        self.twice = np.concatenate([angles, angles + math.tau]) - angles[0]
        self.backwards: Points = np.exp(-1j * self.twice)


class Hits(NamedTuple):
    """Each crossing of a ray and a segment that faces it."""

    rays: NDArray[np.intp]
    distances: Array
    sides: Points
    """The segment, in a frame whose x is along the ray."""

    def nearest(self, fan: Fan) -> Array:
        ranges = np.full(len(fan.angles), np.inf)
        np.minimum.at(ranges, self.rays, self.distances)
        return ranges


class Walls:
    """A surface runs through the middles of its cells, which is where a mapper saw it."""

    def __init__(self, grid: Grid, solid: NDArray[np.bool_]) -> None:
        import cv2

        padded = np.pad(solid, 1).astype(np.uint8)
        outlines, _ = cv2.findContours(padded, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
        rings = [ring[:, 0] - 1 + (_SPECK if len(ring) == 1 else 0) for ring in outlines]
        starts = np.concatenate([np.empty((0, 2)), *rings])
        ends = np.concatenate([np.empty((0, 2)), *(np.roll(ring, -1, axis=0) for ring in rings)])
        self._segments: Points = grid.to_points(np.stack([starts, ends])) @ np.array([1, 1j])
        self._near_tile = functools.lru_cache(maxsize=128)(self._pick)

    def hits(self, pose: Pose, fan: Fan, discs: Sequence[Disc] = ()) -> Hits:
        """Each segment is tried only against the rays between its two ends."""
        here = complex(pose.x, pose.y)
        segments = self._near(here, fan.reach)
        if discs:
            rings = np.array([(disc.at, disc.radius) for disc in discs])
            rings = rings[:, :1] + rings[:, 1:] * _RING
            sides = (rings[:, :-1].ravel(), rings[:, 1:].ravel())
            segments = np.concatenate([segments, sides], axis=1)
        starts, ends = (segments - here) * cmath.rect(1, -pose.theta - fan.angles[0])
        between = ends * starts.conj()
        facing = (between.imag > 0).nonzero()[0]
        starts, ends, between = starts[facing], ends[facing], between[facing]
        bearings = np.arctan2(starts.imag, starts.real)
        bearings[bearings < 0] += math.tau
        # The margin keeps a ray from slipping between two segments at their very corner.
        first = fan.twice.searchsorted(bearings - 1e-12)
        last = fan.twice.searchsorted(bearings + np.arctan2(between.imag, between.real) + 1e-12)
        counts = last - first
        met = np.arange(len(counts)).repeat(counts)
        rays = np.arange(len(met)) + (last - counts.cumsum())[met]
        along = (ends - starts)[met] * fan.backwards[rays]
        distances = between.imag[met] / np.maximum(along.imag, 1e-12)
        return Hits(rays % len(fan.angles), distances, along)

    def distance(self, at: complex, reach: float = 1.0) -> float:
        """To the nearest wall, or `reach` if that is less."""
        return float(_distances(self._near(at, reach), at).min(initial=reach))

    def hide(self, eye: complex, targets: Points, reach: float) -> NDArray[np.bool_]:
        """Whether a wall stands between the eye and each target, of those within `reach`."""
        starts, ends = self._near(eye, reach) - eye
        back = (targets - eye).conj()[:, None]
        left, right, across = (starts * back).imag, (ends * back).imag, (ends * starts.conj()).imag
        crossed = (left <= 0) & (right >= 0) & (across > 0) & (across < right - left)
        return np.asarray(crossed.any(axis=1))

    def _near(self, at: complex, reach: float) -> Points:
        return self._near_tile(round(at.real / TILE), round(at.imag / TILE), reach)

    def _pick(self, column: int, row: int, reach: float) -> Points:
        distances = _distances(self._segments, complex(column, row) * TILE)
        return np.ascontiguousarray(self._segments[:, distances <= reach + TILE * math.sqrt(0.5)])


def _distances(segments: Points, at: complex) -> Array:
    starts, ends = segments
    sides, offsets = ends - starts, at - starts
    shares = np.minimum(np.maximum((offsets / sides).real, 0), 1)
    return np.asarray(np.abs(offsets - shares * sides))
