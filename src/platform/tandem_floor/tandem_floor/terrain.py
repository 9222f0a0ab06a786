"""All that stays as it is on a floor. It is worked out once, and shared by every run on a site."""

import functools
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tandem_core.grid import FREE, OCCUPIED, Grid
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_core.site import Corners, Site, Surface
from tandem_floor.walkways import Walkways
from tandem_floor.walls import Walls

EMPTY_ROOM = Grid(
    np.pad(np.full((160, 160), FREE, np.int8), 2, constant_values=OCCUPIED), 0.05, Pose(-4.1, -4.1)
)
"""For a robot that has no map: 8 by 8 m, about the origin."""


class Terrain:
    def __init__(
        self, grid: Grid, surfaces: tuple[Surface, ...], kept_out: tuple[Corners, ...]
    ) -> None:
        self.grid = grid
        self._surfaces, self._kept_out = surfaces, kept_out

    @cached_property
    def walls(self) -> Walls:
        """What stops the base and a beam. Unknown cells stop neither."""
        return Walls(self.grid, self.grid.occupied)

    @cached_property
    def tall_walls(self) -> Walls:
        """What a camera cannot see over: all but the furniture that has a surface."""
        margin = self.grid.resolution / 2
        low = painted(self.grid, (outline(surface, margin) for surface in self._surfaces))
        return Walls(self.grid, self.grid.occupied & ~low) if self._surfaces else self.walls

    @cached_property
    def walkways(self) -> Walkways:
        return Walkways(self.grid, self.grid.free & ~painted(self.grid, self._kept_out))


_shared = functools.lru_cache(maxsize=4)(Terrain)


def terrain_of(site: Site) -> Terrain:
    return _shared(
        site.grid if site.map else EMPTY_ROOM,
        tuple(place.surface for place in site.places.values() if place.surface),
        tuple(zone.corners for zone in site.zones.values() if zone.kind == "obstacle"),
    )


def outline(surface: Surface, margin: float = 0.0) -> Array:
    """A surface's corners in `map`."""
    x, y = (extent / 2 + margin for extent in surface.size)
    return surface.at.outward([(-x, -y), (x, -y), (x, y), (-x, y)])


def painted(grid: Grid, polygons: Iterable[ArrayLike]) -> NDArray[np.bool_]:
    """The cells whose middles lie in any of the polygons."""
    mask = np.zeros(grid.cells.shape, bool)
    for polygon in polygons:
        corners = grid.to_cells(polygon) - 0.5
        left, low = np.clip(np.ceil(corners.min(axis=0)), 0, mask.shape[::-1]).astype(int)
        right, high = np.clip(np.ceil(corners.max(axis=0)), 0, mask.shape[::-1]).astype(int)
        y, x = np.ogrid[low:high, left:right]
        inside = np.zeros((high - low, right - left), bool)
        for (x0, y0), (x1, y1) in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            if y0 != y1:
                inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
        mask[low:high, left:right] |= inside
    return mask
