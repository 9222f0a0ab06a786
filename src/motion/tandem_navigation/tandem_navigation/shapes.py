"""A map's cells as polygons."""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from tandem_core.grid import Grid
from tandem_navigation.points import Points, from_xy


def shape_of(grid: Grid, cells: NDArray[np.bool_]) -> BaseGeometry:
    """Exactly the area, in `map`, of the cells that are marked."""
    steps = np.diff(np.pad(cells, ((0, 0), (1, 1))).astype(np.int8))
    (rows, starts), (_, ends) = np.nonzero(steps > 0), np.nonzero(steps < 0)
    area = shapely.union_all(shapely.box(starts, rows, ends, rows + 1)).simplify(0)
    return shapely.transform(area, lambda xy: grid.origin.outward(xy * grid.resolution))


def outline(shape: BaseGeometry) -> Points:
    """Points along every edge, close enough together that no robot fits between two."""
    return from_xy(shapely.get_coordinates(shapely.segmentize(shape, 0.06)))
