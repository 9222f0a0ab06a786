"""Where people can stand on a map, and the routes that they take."""

import cmath
import functools
import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tandem_core.grid import Grid
from tandem_floor.walls import Points

GIRTH = 0.22
"""The radius of a person."""

STRIDE = 0.15
"""The spacing of the lattice on which routes are found. It is too short to straddle a wall."""

ELBOW_ROOM = 0.7
"""People keep this far from walls where they can."""


class Walkways:
    def __init__(self, grid: Grid, open_floor: NDArray[np.bool_]) -> None:
        import cv2

        padded = np.pad(open_floor, 1).astype(np.uint8)
        cells = cv2.distanceTransform(padded, cv2.DIST_L2, cv2.DIST_MASK_PRECISE)[1:-1, 1:-1]
        self._clearance: NDArray[np.float32] = cells * grid.resolution
        self._rows, self._columns = open_floor.shape
        self._corner = complex(*grid.origin.point)
        self._to_cells = cmath.rect(1 / grid.resolution, -grid.origin.theta)
        self._every = max(1, round(STRIDE / grid.resolution))
        lattice = self._clearance[:: self._every, :: self._every]
        self._walkable = lattice >= GIRTH + 0.03
        rows, columns = np.nonzero(self._walkable)
        centres = (columns + 1j * rows) * self._every + (0.5 + 0.5j)
        self.spots: Points = self._corner + centres / self._to_cells
        """Every point of the lattice at which there is room to stand."""
        self.clearances = lattice[self._walkable]
        self._towards = functools.lru_cache(maxsize=64)(self._tree)

    def clearance(self, at: complex) -> float:
        """The distance to the nearest cell that is not open floor."""
        cell = (at - self._corner) * self._to_cells
        if 0 <= cell.real < self._columns and 0 <= cell.imag < self._rows:
            return float(self._clearance.item(int(cell.imag), int(cell.real)))
        return 0.0

    def is_straight(self, start: complex, end: complex) -> bool:
        """Whether one can walk from here to there without turning."""
        length, gone = abs(end - start), 0.0
        while gone < length:
            room = self.clearance(start + (end - start) * gone / length) - GIRTH
            if room < 0:
                return False
            gone += max(room, 0.1)
        return True

    def route(self, start: complex, end: complex) -> list[complex]:
        """Waypoints, the last first. Empty if there is no way."""
        if not len(self.spots):
            return []
        node, goal = self.nearest(start), self.nearest(end)
        onwards, nodes = self._towards(goal), []
        while node != goal:
            if (node := onwards.item(node)) < 0:
                return []
            nodes.append(node)
        return [end, *self.spots[nodes[-3::-3]].tolist()]

    def nearest(self, at: complex) -> int:
        return int(np.abs(self.spots - at).argmin())

    def joined(self, at: complex) -> NDArray[np.bool_]:
        """Which of `spots` one can walk to from a point."""
        return np.asarray(self._regions == self._regions[self.nearest(at)])

    @cached_property
    def _regions(self) -> NDArray[np.int32]:
        from scipy.sparse.csgraph import connected_components

        return np.asarray(connected_components(self._graph, directed=False)[1])

    @cached_property
    def _graph(self) -> Any:
        from scipy.sparse import csr_array

        count = len(self.spots)
        numbers = np.full(self._walkable.shape, -1)
        numbers[self._walkable] = np.arange(count)
        numbers = np.pad(numbers, 1, constant_values=-1)
        rows, columns = np.nonzero(numbers >= 0)
        effort = 1 + 4 * np.maximum(0, 1 - self.clearances / ELBOW_ROOM)
        steps = [(up, right) for up in (-1, 0, 1) for right in (-1, 0, 1) if up or right]
        others = np.stack([numbers[rows + up, columns + right] for up, right in steps], axis=1)
        costs = effort[:, None] * [math.hypot(*step) for step in steps]
        linked = others >= 0
        return csr_array((costs[linked], (linked.nonzero()[0], others[linked])), (count, count))

    def _tree(self, goal: int) -> NDArray[np.int32]:
        """For every spot, the next one on the way to `goal`."""
        from scipy.sparse.csgraph import dijkstra

        return np.asarray(dijkstra(self._graph, indices=goal, return_predecessors=True)[1])
