"""The visibility graph: shortest ways through the space in which the robot's centre may be."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapely.geometry.base import BaseGeometry

from tandem_core.scene import Array
from tandem_navigation.points import NOWHERE, Points, from_xy, to_xy

Indices = NDArray[np.intp]

HAIR = 0.002
"""Metres by which a corner stands off its obstacle, so that rounding cannot hide it."""

ELBOW_ROOM = 0.2
"""A passage is narrow if it leaves the robot less than this, on its two sides together."""

SQUEEZE = 2.0
"""Metres of detour that are better than a leg of a metre or more in a narrow passage."""


@dataclass(frozen=True, eq=False)
class Corners:
    """The corners that jut into free space. A shortest way bends nowhere else."""

    at: Points
    back: Points
    on: Points
    """Unit directions along the two sides of each."""

    @classmethod
    def of(cls, shape: BaseGeometry, solid: bool = False) -> "Corners":
        """Those around a space or, if it is `solid`, of an obstacle."""
        rings = shapely.get_rings(
            shapely.get_parts(shapely.orient_polygons(shape, exterior_cw=solid))
        )
        loops = [NOWHERE, *(from_xy(shapely.get_coordinates(ring))[:-1] for ring in rings)]
        back = np.sign(np.concatenate([np.roll(loop, 1) - loop for loop in loops]))
        on = np.sign(np.concatenate([np.roll(loop, -1) - loop for loop in loops]))
        return cls(np.concatenate(loops), back, on)[(back.conj() * on).imag > 1e-9]

    def __getitem__(self, which: Any) -> "Corners":
        return Corners(self.at[which], self.back[which], self.on[which])

    def __add__(self, other: "Corners") -> "Corners":
        return Corners(*map(np.append, vars(self).values(), vars(other).values()))

    @property
    def stands(self) -> Points:
        return np.asarray(self.at - HAIR * np.sign(self.back + self.on))

    def grazed_from(self, points: Points | complex) -> NDArray[np.bool_]:
        """Whether a line from each point passes the corner, and does not run into it."""
        line = (self.at - points).conj()
        return np.asarray((line * self.back).imag * (line * self.on).imag > -1e-9)


@dataclass(frozen=True, eq=False)
class Roadmap:
    """It never changes: `without` gives another, and keeps every leg that is still open."""

    space: BaseGeometry
    roomy: BaseGeometry
    """The space, less its narrow passages."""
    corners: Corners
    legs: Indices
    """Two rows: the corners at either end of each."""
    costs: Array

    @classmethod
    def of(cls, space: BaseGeometry) -> "Roadmap":
        middle = space.buffer(-ELBOW_ROOM / 2, quad_segs=2)
        roomy = middle.buffer(0.75 * ELBOW_ROOM, quad_segs=2)
        bare = cls(space, roomy, Corners.of(shapely.Polygon()), np.empty((2, 0), int), np.empty(0))
        return bare._joined(Corners.of(space))

    def __post_init__(self) -> None:
        shapely.prepare([self.space, self.roomy])

    def without(self, obstacles: BaseGeometry) -> "Roadmap":
        """The roadmap with obstacles added, which are already grown by the robot's radius."""
        if obstacles.is_empty:
            return self
        shapely.prepare(obstacles)
        left, bottom, right, top = obstacles.bounds
        ends = self.corners.stands[self.legs]
        near = (ends.real.max(0) >= left) & (ends.real.min(0) <= right)
        near &= (ends.imag.max(0) >= bottom) & (ends.imag.min(0) <= top)
        cut = near.copy()
        cut[near] = shapely.intersects(obstacles, _lines(*ends[:, near]))
        space = self.space.difference(obstacles)
        rest = Roadmap(space, self.roomy, self.corners, self.legs[:, ~cut], self.costs[~cut])
        return rest._joined(Corners.of(obstacles, solid=True))

    def way(self, start: complex, goal: complex) -> Points | None:
        """The cheapest broken line between two points of the space."""
        stands = np.append(self.corners.stands, [start, goal])
        first, last = len(stands) - 2, len(stands) - 1
        tried = [np.array([[first], [last]])]
        for end in (first, last):
            grazed = np.flatnonzero(self.corners.grazed_from(stands[end]))
            tried.append(np.stack([np.full_like(grazed, end), grazed]))
        legs, costs = self._open(stands, np.hstack(tried))
        ends = np.hstack([self.legs, legs])
        graph = csr_array((np.append(self.costs, costs), tuple(ends)), shape=(len(stands),) * 2)
        total, towards = dijkstra(graph, directed=False, indices=last, return_predecessors=True)
        if not np.isfinite(total[first]):
            return None
        way = [first]
        while way[-1] != last:
            way.append(towards[way[-1]])
        return stands[way]

    def _joined(self, new: Corners) -> "Roadmap":
        corners = self.corners + new[shapely.contains_xy(self.space, to_xy(new.stands))]
        tried = [np.empty((2, 0), int)]
        for first in range(len(self.corners.at), len(corners.at), 64):  # all at once is too large
            some = corners[first : first + 64]
            others, own = np.nonzero(some.grazed_from(corners.at[: first + 64, None]))
            both = (others < own + first) & corners[others].grazed_from(some.at[own])
            tried.append(np.stack([others[both], own[both] + first]))
        legs, costs = self._open(corners.stands, np.hstack(tried))
        every = np.hstack([self.legs, legs])
        return Roadmap(self.space, self.roomy, corners, every, np.append(self.costs, costs))

    def _open(self, stands: Points, legs: Indices) -> tuple[Indices, Array]:
        """Those legs that stay within the space, and what each costs."""
        for share in (0.5, 0.25, 0.75, 0.1, 0.9):  # a point is far cheaper to test than a line
            samples = stands[legs[0]] * share + stands[legs[1]] * (1 - share)
            legs = legs[:, shapely.intersects_xy(self.space, samples.real, samples.imag)]
        lines = _lines(*stands[legs])
        clear = shapely.contains_properly(self.space, lines)
        narrow = ~shapely.contains_properly(self.roomy, lines[clear])
        lengths = shapely.length(lines[clear]) + 1e-9  # to a sparse graph, zero is no leg at all
        return legs[:, clear], lengths + SQUEEZE * narrow * np.minimum(lengths, 1.0)


def _lines(starts: Points, ends: Points) -> NDArray[np.object_]:
    return np.asarray(shapely.linestrings(np.stack([to_xy(starts), to_xy(ends)], axis=1)))
