"""Routes over a map and its virtual obstacles, or the reason why there is none."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from tandem_core.errors import Failure, SkillFailed
from tandem_core.grid import OCCUPIED, UNKNOWN, Grid
from tandem_core.site import Corners
from tandem_navigation.points import NOWHERE, Points, from_xy, lengths_along, to_xy
from tandem_navigation.roadmap import HAIR, Roadmap
from tandem_navigation.shapes import outline, shape_of

MARGIN = 0.02
"""The least room that a route leaves beside the robot, in metres."""

COMFORT = 0.35
"""The room that it leaves where there is enough."""

BERTH = 0.14
"""The least room beside something that is not on the map, which may be a person."""

SPACING = 0.1
"""Metres between the points of a route."""

LEEWAY = 0.25
"""How far from any route the robot may find itself, and still join one."""


class Planner:
    def __init__(self, grid: Grid, radius: float) -> None:
        self._grid = grid
        self._radius = radius
        self._floor = shape_of(grid, grid.free)
        self.wall_tree = KDTree(to_xy(outline(self._floor)))
        """Points along all that the map shows as solid or unknown."""
        self.fences = NOWHERE
        """Points along the virtual obstacles."""
        self._virtual: BaseGeometry = shapely.Polygon()
        self._fenced: Roadmap | None = None

    def fence_off(self, obstacles: Iterable[Corners]) -> None:
        """Replace the virtual obstacles."""
        shapes = [shapely.make_valid(shapely.Polygon(corners)) for corners in obstacles]
        self._virtual = shapely.union_all(shapes)
        self.fences = outline(self._virtual)
        self._fenced = None

    @property
    def roadmap(self) -> Roadmap:
        if self._fenced is None:
            grown = self._virtual.buffer(self._radius + 2 * MARGIN, quad_segs=4)
            self._fenced = self._bare.without(grown)
        return self._fenced

    def route(self, start: complex, goal: complex, slack: float, avoid: Points = NOWHERE) -> Points:
        """Points from `start` to the goal or, if it has no room, to a spot within `slack` of it."""
        roadmap = self.roadmap.without(self._grown(avoid))
        here, there = shapely.points(to_xy(np.array([start, goal])))
        parts = shapely.get_parts(roadmap.space)
        joining, leaving = shapely.distance(parts, here), shapely.distance(parts, there)
        fits = (joining <= LEEWAY) & (leaving <= slack)
        way = None
        if fits.any():
            part = parts[np.argmin(np.where(fits, 2 * joining + leaving, np.inf))]
            way = roadmap.way(_inside(part, start), _inside(part, goal))
        if way is not None:
            return self._eased(np.append(start, way), np.append(avoid, self.fences))
        if len(avoid):
            raise SkillFailed(Failure.BLOCKED, detail="something is in the way")
        if not (leaving <= slack).any():
            raise self._refusal(goal)
        if not (joining <= LEEWAY).any():
            raise SkillFailed(Failure.NO_PATH, detail="by my map I am inside an obstacle")
        raise SkillFailed(Failure.NO_PATH, detail="no way there is both open and wide enough")

    @cached_property
    def _bare(self) -> Roadmap:
        space = self._floor.buffer(-(self._radius + MARGIN), quad_segs=4)
        return Roadmap.of(space.simplify(0.005))

    def _grown(self, points: Points) -> BaseGeometry:
        spots = shapely.points(to_xy(np.unique(points.round(1))))
        discs = shapely.buffer(spots, self._radius + BERTH, quad_segs=3)
        return shapely.union_all(discs).simplify(0.02)

    def _refusal(self, goal: complex) -> SkillFailed:
        cell = self._grid.at((goal.real, goal.imag))
        if cell == UNKNOWN:
            return SkillFailed(Failure.NO_PATH, detail="it is outside the mapped floor")
        if cell == OCCUPIED:
            return SkillFailed(Failure.NO_PATH, detail="it is inside an obstacle")
        if shapely.intersects_xy(self._virtual, goal.real, goal.imag):
            return SkillFailed(Failure.NO_PATH, detail="it is in a zone that I must keep out of")
        return SkillFailed(Failure.NO_PATH, detail="it is too near an obstacle for me to fit")

    def _eased(self, way: Points, others: Points) -> Points:
        """A shortest way brushes every corner. Ease it off them, as an elastic band would be."""
        along = lengths_along(way)
        band = np.interp(np.linspace(0, along[-1], int(along[-1] / SPACING) + 2), along, way)
        trees = [self.wall_tree, *([KDTree(to_xy(others))] if len(others) else [])]
        wanted = self._radius + COMFORT
        for stride in np.geomspace(0.08, 0.01, 12) if len(band) > 2 else ():
            band[1:-1] += 0.25 * np.diff(band, 2)
            away = np.full(len(band) - 2, complex(wanted))
            for tree in trees:
                distances, rows = tree.query(to_xy(band[1:-1]), distance_upper_bound=wanted)
                nearer = distances < np.abs(away)
                away[nearer] = band[1:-1][nearer] - from_xy(tree.data[rows[nearer]])
            across = 1j * np.sign(band[2:] - band[:-2])
            push = np.sign(away) * np.minimum(stride, wanted - np.abs(away))
            band[1:-1] += across * (push * across.conj()).real
        return np.asarray(band)


def _inside(part: BaseGeometry, point: complex) -> complex:
    """The point itself, or else the nearest that is within a part of the space."""
    if shapely.contains_xy(part, point.real, point.imag):
        return point
    line = shapely.shortest_line(part, shapely.Point(point.real, point.imag))
    edge = complex(*line.coords[0])
    around = edge + HAIR * np.exp(1j * np.linspace(0, 2 * np.pi, 48, endpoint=False))
    within = around[shapely.contains_xy(part, around.real, around.imag)]
    return complex(within.mean()) if len(within) else edge
