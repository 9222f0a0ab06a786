"""A map's walls, in the tables that a laser's beams are looked up in."""

import cmath
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import BadInput
from tandem_core.grid import FREE, UNKNOWN, Grid
from tandem_core.scene import Array
from tandem_localization.estimate import Points

MARGIN = 1.5
"""Metres kept round what the map knows. Beyond that, every point is equally far from a wall."""

STRIDE = 0.2
"""Metres between the positions that a search of the whole map tries."""

SMOOTHING = 1.2
"""Cells along which a wall's steps are evened out."""


class Walls:
    def __init__(self, grid: Grid) -> None:
        import cv2

        if not grid.occupied.any() or not grid.free.any():
            raise BadInput("a map needs both walls and free space for a laser to localise on it")
        self.resolution = grid.resolution
        self.inset = 0.0
        """How far short of a wall's line beams end. A drawn map has the face of a wall at the
        edge of its cells, and a scanned one within them, so this is learned while tracking."""
        left, low, width, height = cv2.boundingRect((grid.cells != UNKNOWN).astype(np.uint8))
        border = int(np.clip(MARGIN / grid.resolution, 4, 100))
        known = grid.cells[low : low + height, left : left + width]
        cells = np.pad(known, border, constant_values=UNKNOWN)
        self._height, self._width = cells.shape
        self._scale = cmath.exp(-1j * grid.origin.theta) / grid.resolution
        self._corner = (
            complex(*grid.origin.point) + complex(left - border, low - border) / self._scale
        )
        self._free = cells == FREE

        solid = (cells > FREE).astype(np.uint8)
        skin = solid - cv2.erode(solid, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
        distance, labels = cv2.distanceTransformWithLabels(
            1 - skin, cv2.DIST_L2, 5, labelType=cv2.DIST_LABEL_PIXEL
        )
        self.solid: NDArray[np.bool_] = solid.ravel() > 0
        self.distance: NDArray[np.float32] = distance.ravel() * np.float32(grid.resolution)
        self._nearest = labels.ravel() - 1  # OpenCV numbers the skin's cells from 1, row by row
        self._middles, self._normals = self._lines(skin.ravel())

    def cells(self, points: Points) -> NDArray[np.intp]:
        """Each point's place in the tables."""
        pairs = np.maximum(((points - self._corner) * self._scale).view(float), 0).astype(np.intp)
        columns = np.minimum(pairs[..., ::2], self._width - 1)
        return np.asarray(np.minimum(pairs[..., 1::2], self._height - 1) * self._width + columns)

    def nearest(self, cells: NDArray[np.intp]) -> tuple[Points, Points]:
        """A point on the wall that is nearest to each cell, and that wall's unit normal."""
        found = self._nearest.take(cells)
        return self._middles.take(found), self._normals.take(found)

    def points(self, cells: NDArray[np.intp]) -> Points:
        rows, columns = np.divmod(cells, self._width)
        return np.asarray(self._corner + (columns + 0.5 + 1j * (rows + 0.5)) / self._scale)

    def shifts(self, steps: Points) -> NDArray[np.intp]:
        """How far along the tables each step on the map leads."""
        scaled = np.round(steps * self._scale)
        return np.asarray(scaled.imag * self._width + scaled.real, np.intp)

    @cached_property
    def standpoints(self) -> NDArray[np.intp]:
        """Free cells, `STRIDE` apart."""
        stride = max(1, round(STRIDE / self.resolution))
        rows, columns = np.nonzero(self._free[::stride, ::stride])
        return np.asarray((rows * self._width + columns) * stride, np.intp)

    @cached_property
    def closeness(self) -> NDArray[np.uint8]:
        """255 on a wall, and falling off so slowly that a search's coarse steps miss nothing."""
        width = max(1.25 * STRIDE, 1.5 * self.resolution)
        return np.asarray(255 * np.exp(-0.5 * (self.distance / width) ** 2), np.uint8)

    def _lines(self, skin: NDArray[np.uint8]) -> tuple[Points, Points]:
        """The line through each cell of the skin and its neighbours: their principal axis."""
        cells = np.flatnonzero(skin)
        total: Array = np.zeros(len(cells))
        first, second = np.zeros((2, len(cells)), complex)
        for row, column in np.ndindex(7, 7):
            offset = complex(column - 3, row - 3)
            weight = np.exp(-0.5 * (abs(offset) / SMOOTHING) ** 2)
            weights = weight * skin[cells + (row - 3) * self._width + column - 3]
            total += weights
            first += weights * offset
            second += weights * offset**2
        mean = first / total
        along = np.angle(second / total - mean**2) / 2 - cmath.phase(self._scale)
        return self.points(cells) + mean / self._scale, 1j * np.exp(1j * along)
