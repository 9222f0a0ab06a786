"""Evidence from a camera with depth: solids are fitted to points, and kept out of empty space."""

import math
from collections.abc import Sequence
from functools import cache

import cv2
import numpy as np

from tandem_core.pixels import Floats
from tandem_core.scene import Array
from tandem_core.workspace import Workspace
from tandem_vision.camera import Indices, Mask, View
from tandem_vision.colours import NEUTRAL, Palette
from tandem_vision.fitting import fit, mean_shift, thinned
from tandem_vision.gauge import (
    FEWEST_PIXELS,
    LARGEST,
    SMALLEST,
    Gauge,
    Region,
    Sighting,
    Support,
    rim_of,
)
from tandem_vision.solids import HEIGHT, WALL, Model, Solid, Z, distances

CEILING = 0.45
"""Metres above the table, up to which things are looked for."""

MARGIN = 0.3
"""Metres to either side of the workspace, and beyond the table's far edge."""

_CLIFF = 0.02
"""A step in depth between neighbouring pixels that no one surface has."""

_LATTICE = np.random.default_rng(0).uniform(-1, 1, (900, 3))


class DepthGauge(Gauge):
    def __init__(self, view: View, palette: Palette, workspace: Workspace) -> None:
        assert view.depth is not None
        self._depth: Floats = view.depth
        self._points = view.camera.all_rays * view.depth
        self._points += view.camera.origin.astype(np.float32)[:, None, None]
        x, y, z = self._points
        level, self._noise, self._range = _table(z, view.depth, workspace.table_height)
        beyond = np.maximum(x - workspace.far_edge, np.abs(y) - workspace.half_width) - MARGIN
        np.maximum(beyond, z - (level + CEILING), out=beyond)
        wanted = (beyond < 0) & (z > level + 0.002 + 3.5 * self._noise)
        rim = _edge(*z.shape) | (beyond > -_CLIFF)
        super().__init__(view, palette, palette.hues(view.picture) * wanted, level, rim)

    def tolerance(self, point: Array) -> float:
        """How far from a surface a point of it may be measured. Noise grows with range squared."""
        further = (point - self.camera.origin) @ self.camera.pose[:3, 2] / self._range
        return 0.002 + 2.5 * self._noise * min(max(float(further), 0.8), 1.6) ** 2

    def points(self, region: Region) -> Array:
        return self._points[:, region.rows, region.columns].T.astype(float)

    def support(self, solid: Solid, hue: int) -> Support:
        tolerance = self.tolerance(solid.centre)
        # Shrunk by a pixel, every ray to it has to pass through the thing itself.
        inset = 0.6 * self.camera.pixel_size(solid.centre) + tolerance / 4
        rows, columns, depth, pictured = self.camera.nearest_pixels(solid.grown(-inset).skin())
        measured = self._points[:, rows, columns].T.astype(float)
        empty = pictured & (self._depth[rows, columns] > depth + tolerance)
        if solid.model == Model.CUP:  # a ray may well end inside it, on whatever it holds
            empty &= Solid(Model.CYLINDER, solid.form).distance(measured) > tolerance
        seen = pictured & (self._free[rows, columns] == hue)
        if not seen.any():
            return Support(0.0, empty.mean())
        seen &= np.abs(solid.distance(measured)) < tolerance
        off = np.abs(solid.distance(self.points(self.near(solid, hue))))
        astray = np.count_nonzero((off > 1.2 * tolerance) & (off < 0.015)) / max(len(off), 1)
        return Support(seen.mean(), empty.mean(), astray)

    def exposure(self, solid: Solid, hue: int) -> float:
        tolerance = self.tolerance(solid.centre)
        points = solid.grown(2 * self.camera.pixel_size(solid.centre)).skin()
        points = points[points[:, 2] > solid.bottom + tolerance]
        rows, columns, depth, pictured = self.camera.nearest_pixels(points)
        distance = solid.distance(self._points[:, rows, columns].T.astype(float))
        alike = self._free[rows, columns] == hue
        clear = (self._depth[rows, columns] > depth - tolerance) | (alike & (distance < 0.02))
        edge = ~(alike & (distance < tolerance))
        return float(np.mean((clear & pictured)[edge])) if edge.any() else 1.0

    def explains(self, solid: Solid, region: Region) -> Mask:
        distance = np.abs(solid.distance(self.points(region)))
        near: Mask = distance < 1.5 * self.tolerance(solid.centre)
        return near

    def follow(self, solid: Solid, hue: int, radius: float) -> Solid | None:
        points = thinned(self.points(self.near(solid, hue, radius)), 600)
        if len(points) < FEWEST_PIXELS:
            return None
        if np.mean(np.abs(solid.distance(points)) < 0.008) < 0.5:
            nearest = points[np.argmin(np.square(points - solid.centre).sum(axis=1))]
            mode = mean_shift(points, nearest, 1.2 * solid.reach)
            if mode is None or math.dist(mode, solid.centre) > radius + solid.reach:
                return None
            solid = self._behind(solid, mode)
        return self._pose(solid, points[solid.distance(points) < 0.6 * solid.reach])

    def place(self, solid: Solid, region: Region) -> Solid | None:
        points = self.points(region)
        if np.ptp(points, axis=0).max() > 2.2 * solid.reach:
            return None
        solid = self._behind(solid, points.mean(axis=0))
        if solid.model == Model.BLOCK:
            solid = solid.turned(_yaw(points) - solid.form[3])
            if not math.isclose(*solid.size[:2], rel_tol=0.1):
                ways = [self._pose(way, points) for way in (solid, solid.turned(math.pi / 2))]
                return min(ways, key=lambda way: np.abs(way.distance(points)).mean())
        return self._pose(solid, points)

    def measure(self, region: Region, others: Sequence[Solid], split: bool) -> list[Sighting]:
        points = self.points(region)
        extent = np.ptp(points, axis=0).max()
        if not SMALLEST < extent < LARGEST:
            return []
        # Limbs are everywhere, so what is in the air must have a colour, and fit in a hand.
        resting = self._floor(points, others) is not None
        if not resting and (region.hue == NEUTRAL or not 0.025 < extent < 0.15):
            return []
        whole = self._best(region, others)
        if split and resting and not whole.regular:
            for first in _halvings(points, self.tolerance(points[0])):
                if parts := self._split(region, first, others):
                    return parts
        return [whole]

    def _split(self, region: Region, first: Mask, others: Sequence[Solid]) -> list[Sighting]:
        """Two touching things of one colour. A round hands every point to the nearer solid."""
        points = self.points(region)
        for _ in range(2):
            if min(first.sum(), (~first).sum()) < FEWEST_PIXELS:
                break
            one = self._best(region.part(first), others)
            if one.regular:
                first = self.explains(one.solid, region)
                if (~first).sum() < FEWEST_PIXELS:
                    return [one]
            other = self._best(region.part(~first), [*others, one.solid])
            if one.regular and (other.regular or first.mean() > 0.7):
                return [one, other] if other.regular else [one]
            first = np.abs(one.solid.distance(points)) < np.abs(other.solid.distance(points))
        return []

    def _best(self, region: Region, others: Sequence[Solid]) -> Sighting:
        """The model that fits best or, if none does, the block that bounds the region."""
        points = self.points(region)
        floor, tolerance = self._floor(points, others), self.tolerance(points[0])
        guesses = _guesses(points, points[:, 2].min() if floor is None else floor)
        clear = self._clear(guesses[-1])
        ball, cylinder, block = (self._fit(g, points, clear, floor, sized=True) for g in guesses)
        # If it is a cup, the cylinder has found the middle of its wall.
        cup = Solid(Model.CUP, cylinder.form + WALL * np.array([0, 0, 0, 0, 1, 1, 0]))
        fitted = [ball, cylinder, block, self._fit(cup, points, clear, floor, sized=True)]
        # A cup's inside may be a region of its own, so models are judged on all that is near.
        near = self.points(self.near(guesses[-1], region.hue))
        near = np.vstack([points, near[guesses[-1].distance(near) < 0]])
        supports = [self.support(solid, region.hue) for solid in fitted]
        errors = [np.minimum(np.abs(s.distance(near)), 2 * tolerance).mean() for s in fitted]
        best = int(np.argmin(np.divide(errors, tolerance) + [2 * s.empty for s in supports]))
        solid, support = fitted[best], supports[best]
        close = np.mean(np.abs(solid.distance(points)) < tolerance)
        regular = close > 0.93 and support.empty < 0.04 and support.seen > 0.3
        regular = bool(regular and solid.size.min() > SMALLEST)
        solid = solid if regular else guesses[-1]
        return Sighting(solid, region, self.exposure(solid, region.hue), regular, floor is not None)

    def _floor(self, points: Array, others: Sequence[Solid]) -> float | None:
        """The height of what the points stand on. A thing's lower half may be out of sight."""
        middle, low, high = points.mean(axis=0), points[:, 2].min(), points[:, 2].max()
        tolerance = self.tolerance(middle)
        floors = [s.bottom + WALL if s.model == Model.CUP else s.top for s in others]
        beneath = [z for z, s in zip(floors, others, strict=True) if s.is_over(middle)]
        floor = max((z for z in beneath if z < low + tolerance), default=self.level)
        if low - floor < 2.5 * tolerance:
            return floor
        if high - floor > 2 * np.ptp(points[:, :2], axis=0).max():
            return None

        def hidden_beneath(part: Array) -> bool:
            x, y, _ = part.mean(axis=0)
            under = np.linspace((x, y, floor + 2 * tolerance), (x, y, low), 6)
            rows, columns, depth, _ = self.camera.nearest_pixels(under)
            return not (self._depth[rows, columns] > depth + tolerance).any()

        half = _along(points) < 0
        pair = (hidden_beneath(points[side]) for side in (half, ~half) if side.any())
        return floor if hidden_beneath(points) or all(pair) else None

    def _behind(self, solid: Solid, surface: Array) -> Solid:
        """The solid as it would be if the middle of its visible surface were at a point."""
        ray = surface - self.camera.origin
        moved = solid.at(surface + ray / np.linalg.norm(ray) * 0.33 * solid.size.min())
        return moved.standing_on(max(moved.bottom, self.level))

    def _clear(self, solid: Solid) -> Array:
        """Points around a solid that the camera sees past."""
        points = solid.centre + _LATTICE * (solid.size.max() * 0.62 + 0.004)
        rows, columns, depth, pictured = self.camera.nearest_pixels(points)
        past = self._depth[rows, columns] > depth + self.tolerance(solid.centre)
        clear: Array = points[pictured & past]
        return thinned(clear[solid.distance(clear) < 0.012], 200)

    def _pose(self, solid: Solid, points: Array) -> Solid:
        solid = self._fit(solid, points)
        # Upright walls say little of height, and what is all but on the table is most likely on it.
        if len(points) and solid.bottom < self.level + 2 * self.tolerance(solid.centre):
            down = solid.standing_on(self.level)
            free, standing = (np.abs(s.distance(points)).mean() for s in (solid, down))
            return down if standing < 1.2 * free else solid
        return solid

    def _fit(
        self,
        solid: Solid,
        points: Array,
        clear: Array | None = None,
        floor: float | None = None,
        sized: bool = False,
    ) -> Solid:
        points = thinned(points, 160)
        count, inward = len(points), 0.0
        if solid.model == Model.CUP:
            # A point fits either face of a thin wall, so it is moved in, and fitted to the middle.
            x, y, _ = solid.centre - self.camera.origin
            inward = WALL / 2
            points = points + inward * np.array([x, y, -math.hypot(x, y)]) / math.hypot(x, y, 1e-9)
        probes = np.vstack([points, self._clear(solid) if clear is None else clear])

        def residuals(forms: Array) -> Array:
            errors = distances(solid.model, forms, probes)
            errors[:, :count] += inward
            np.minimum(errors[:, count:], 0, out=errors[:, count:])
            bottom = forms[:, Z] - forms[:, HEIGHT] / 2
            gap = np.minimum(bottom - self.level, 0) if floor is None else bottom - floor
            return np.hstack([errors, np.repeat(gap[:, None], 12, axis=1)])

        return fit(solid, residuals, self.tolerance(solid.centre) / 2, sized)

    def _joined(self, pixels: Indices, neighbours: Indices) -> Mask:
        depth = self._depth.ravel()
        joined: Mask = np.abs(depth[pixels] - depth[neighbours]) < _CLIFF + 4 * self._noise
        return joined


def _table(heights: Floats, depths: Floats, nominal: float) -> tuple[float, float, float]:
    """The table's height as this frame has it, the noise about that, and its usual range."""
    sample = heights[::9, ::9]
    on_table = np.abs(sample - nominal) < 0.02
    if np.count_nonzero(on_table) < 30:
        return nominal, 0.001, 1.0
    level = float(np.median(sample[on_table]))
    noise = 1.48 * float(np.median(np.abs(sample[on_table] - level)))
    return level, noise, float(depths[::9, ::9][on_table].mean())


@cache
def _edge(height: int, width: int) -> Mask:
    return rim_of(np.ones((height, width), bool))


def _yaw(points: Array) -> float:
    return math.radians(cv2.minAreaRect(points[:, :2].astype(np.float32))[2])


def _guesses(points: Array, bottom: float) -> list[Solid]:
    """A ball, a cylinder and a block that bound the points."""
    plan = points[:, :2].astype(np.float32)
    height = max(float(np.quantile(points[:, 2], 0.97)) - bottom, 0.005)
    z = bottom + height / 2
    centre, radius = cv2.minEnclosingCircle(plan)
    middle, sides, angle = cv2.minAreaRect(plan)
    return [
        Solid.of(Model.BALL, (*centre, bottom + height - radius), (2 * radius,) * 3),
        Solid.of(Model.CYLINDER, (*centre, z), (2 * radius, 2 * radius, height)),
        Solid.of(
            Model.BLOCK, (*middle, z), np.maximum((*sides, height), 0.005), math.radians(angle)
        ),
    ]


def _along(points: Array) -> Array:
    """Each point's place along their long axis, seen from above."""
    plan = points[:, :2] - points[:, :2].mean(axis=0)
    return np.asarray(plan @ np.linalg.eigh(plan.T @ plan)[1][:, -1])


def _halvings(points: Array, tolerance: float) -> list[Mask]:
    """Ways to cut points in two: what is under the highest face, and across the long axis."""
    along = _along(points)
    highest = points[points[:, 2] > np.quantile(points[:, 2], 0.95) - tolerance]
    tallest = _guesses(highest, points[:, 2].min())[-1].distance(points) < tolerance
    return [tallest, *(along < along.min() + share * np.ptp(along) for share in (0.5, 0.35, 0.65))]
