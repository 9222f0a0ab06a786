"""Evidence from a plain camera: a thing stands on the table, where its silhouette says it does.

A convex silhouette is described by how far it reaches in each direction. Where it borders on the
table that reach is exact; where something is in front of it, the reach is only a lower bound.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from tandem_core.scene import Array
from tandem_core.workspace import Workspace
from tandem_vision.camera import Camera, Indices, Mask, View
from tandem_vision.colours import SKIN, TABLE, Palette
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
from tandem_vision.outlines import neck
from tandem_vision.solids import HEIGHT, Model, Solid, Z, vertices

TALLEST = 0.12
"""Metres. A thing at the table's far edge may stick out this far above it in the picture."""

_ANGLES = np.linspace(0, 2 * math.pi, 32, endpoint=False)
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_HANDICAP = {Model.BALL: 1.0, Model.CYLINDER: 1.25, Model.BLOCK: 1.6}
"""A model with more freedoms fits anything better, so it has to win by more."""


@dataclass(frozen=True, eq=False)
class TableTop:
    """Where the table is in a camera's pictures."""

    camera: Camera
    level: float
    surface: Mask
    area: Mask
    """The surface, and what things standing on it may cover."""
    rim: Mask

    @classmethod
    def of(cls, camera: Camera, workspace: Workspace) -> "TableTop":
        def over_table(height: float) -> Mask:
            (dx, dy, dz), (x, y, z) = camera.all_rays, camera.origin.tolist()
            depth = (z - height) / np.maximum(-dz, 1e-6)
            along, across = x + depth * dx, np.abs(y + depth * dy)
            near = workspace.near - workspace.table_margin
            within: Mask = (along > near) & (along < workspace.far_edge) & (depth > 0)
            within &= across < workspace.half_width + 0.15
            return within

        level = workspace.table_height
        surface = over_table(level)
        area = surface | over_table(level + TALLEST / 2) | over_table(level + TALLEST)
        return cls(camera, level, surface, area, rim_of(area))


@dataclass(frozen=True, eq=False)
class _Silhouette:
    reach: Array
    exact: Mask


class PlaneGauge(Gauge):
    def __init__(self, view: View, palette: Palette, table: TableTop, skin: Mask | None) -> None:
        hues = np.asarray(cv2.medianBlur(palette.hues(view.picture), 3)) * table.area
        if skin is not None:
            hues[skin] = SKIN
        self._bare = (hues == TABLE) & table.area
        super().__init__(view, palette, hues, table.level, table.rim)

    def support(self, solid: Solid, hue: int) -> Support:
        pixel = self.camera.pixel_size(solid.centre)
        inner = solid.grown(-1.5 * pixel - 0.03 * solid.size.min())
        rows, columns, _, pictured = self.camera.nearest_pixels(inner.skin())
        seen = np.mean(pictured & (self._free[rows, columns] == hue))
        empty = np.mean(pictured & self._bare[rows, columns])
        astray = np.mean(self._at(self._free, self._around(solid)) == hue)
        if seen > 0.1 and not astray:  # a thing that had moved would show outside its old edge,
            empty *= 0  # so this is a hand of the table's colour
        # With no edge of its own, it is lost in something larger of the same colour.
        return Support(float(seen) if astray < 0.6 else 0.0, float(empty), float(astray))

    def exposure(self, solid: Solid, hue: int) -> float:
        around = self._around(solid)
        return float(np.mean(self._at(self._bare, around) + (self._at(self._free, around) == hue)))

    def explains(self, solid: Solid, region: Region) -> Mask:
        slack = 1.5 + 0.04 * solid.size.min() / self.camera.pixel_size(solid.centre)
        limits = self._reach(solid.model, solid.form[None])[0] + slack
        along = region.pixels.astype(np.float32) @ _DIRECTIONS[::2].T.astype(np.float32)
        inside: Mask = (along < limits[::2].astype(np.float32)).all(axis=1)
        return inside

    def follow(self, solid: Solid, hue: int, radius: float) -> Solid | None:
        near = self.near(solid, hue, radius)
        if len(near) < FEWEST_PIXELS:
            return None
        pixels, (centre, depth) = thinned(near.pixels, 500), self.camera.project(solid.centre)
        window = 1.1 * solid.reach / self.camera.pixel_size(solid.centre)
        nearest = pixels[np.argmin(np.square(pixels - centre).sum(axis=1))]
        mode = mean_shift(pixels, nearest, window)
        if mode is None:
            return None
        own = near.part(np.square(near.pixels - mode).sum(axis=1) < (1.2 * window) ** 2)
        if self.explains(solid, own).mean() < 0.9:
            solid = solid.at(self.camera.point(mode, float(depth)))
        return self._settle(solid, own)

    def place(self, solid: Solid, region: Region) -> Solid | None:
        middle = region.pixels.mean(axis=0)
        depth = self.camera.depth_to_level(middle, self.level + solid.size[2] / 2)
        if region.cut_off or math.isinf(depth):
            return None
        own = self._best(region)
        if own and own.regular and own.exposure > 0.9 and not own.solid.is_like(solid, 0.15):
            return None
        placed = self._settle(solid.at(self.camera.point(middle, depth)), region)
        # Size is all that tells a large thing from a small one held up high.
        return placed if placed.bottom < self.level + 0.01 else None

    def measure(self, region: Region, others: Sequence[Solid], split: bool) -> list[Sighting]:
        whole = self._best(region)
        if split and whole and not whole.regular and (first := neck(region)) is not None:
            parts = [self._best(region.part(side)) for side in (first, ~first)]
            if any(part and part.regular for part in parts):
                return [part for part in parts if part]
        return [whole] if whole and whole.exposure > 0.6 else []

    def _best(self, region: Region) -> Sighting | None:
        pixels = region.pixels
        depth = self.camera.depth_to_level(pixels.mean(axis=0), self.level + 0.02)
        if math.isinf(depth) or len(region) < FEWEST_PIXELS:
            return None
        centre = self.camera.point(pixels.mean(axis=0), depth)
        pixel = self.camera.pixel_size(centre)
        width = math.sqrt(len(region)) * pixel
        if width < SMALLEST or np.ptp(pixels, axis=0).max() * pixel > LARGEST:
            return None
        shown = self._silhouette(region)
        starts = [(Model.BALL, 0.0), (Model.CYLINDER, 0.0)]
        starts += [(Model.BLOCK, yaw) for yaw in (0.0, math.pi / 6, -math.pi / 6)]
        fitted = [
            self._fit(Solid.of(model, centre, (0.85 * width,) * 3, yaw), shown, self.level, True)
            for model, yaw in starts
        ]
        errors = [np.abs(self._errors(s.model, s.form[None], shown)).mean() for s in fitted]
        best = int(np.argmin([e * _HANDICAP[s.model] for e, s in zip(errors, fitted, strict=True)]))
        solid = fitted[best]
        support = self.support(solid, region.hue)
        regular = errors[best] < 0.4 + 0.01 * width / pixel and support.seen > 0.88
        regular = regular and solid.size.min() > SMALLEST
        return Sighting(solid, region, self.exposure(solid, region.hue), bool(regular), True)

    def _settle(self, solid: Solid, region: Region) -> Solid:
        """On the table, unless it looks too large for that: then it has been lifted."""
        shown, camera = self._silhouette(region), self.camera
        pixel, depth = camera.project(solid.centre)
        to_table = camera.depth_to_level(pixel, self.level + solid.size[2] / 2)
        solid = solid.at(camera.point(pixel, float(depth) if math.isinf(to_table) else to_table))
        solid = self._fit(solid, shown, solid.bottom)
        reach = self._reach(solid.model, solid.form[None])[0]
        half = len(reach) // 2
        widths = (shown.reach[:half] + shown.reach[half:] - 1) / (reach[:half] + reach[half:])
        if (larger := float(np.quantile(widths, 0.7))) > 1.04:
            lifted = solid.at(camera.origin + (solid.centre - camera.origin) / larger)
            lifted = self._fit(lifted, shown, lifted.bottom)
            # Two things of one colour that touch look large as well, but not of this shape.
            if np.abs(self._errors(solid.model, lifted.form[None], shown)).mean() < 1.5:
                return lifted
        return solid

    def _around(self, solid: Solid) -> Array:
        corners = self.camera.project(solid.vertices())[0]
        return np.asarray(corners[np.argmax(corners @ _DIRECTIONS.T, axis=0)] + 4 * _DIRECTIONS)

    def _silhouette(self, region: Region) -> _Silhouette:
        hull = cv2.convexHull(region.pixels.astype(np.int32))[:, 0].astype(float)
        along = hull @ _DIRECTIONS.T
        tips = hull[along.argmax(axis=0)]
        beyond = [tips + 4 * np.roll(_DIRECTIONS, turn, axis=0) for turn in (-3, 0, 3)]
        exact = np.all([self._at(self._bare, pixels) for pixels in beyond], axis=0)
        return _Silhouette(along.max(axis=0) + 0.3, exact)

    def _fit(self, solid: Solid, shown: _Silhouette, floor: float, sized: bool = False) -> Solid:
        pixel = self.camera.pixel_size(solid.centre)

        def residuals(forms: Array) -> Array:
            gap = forms[:, Z] - forms[:, HEIGHT] / 2 - floor
            errors = pixel * self._errors(solid.model, forms, shown)
            return 3 * np.hstack([errors, np.repeat(gap[:, None], 12, axis=1)])

        return fit(solid.standing_on(floor), residuals, 4 * pixel, sized)

    def _errors(self, model: Model, forms: Array, shown: _Silhouette) -> Array:
        errors = self._reach(model, forms) - shown.reach
        return np.where(shown.exact, errors, np.minimum(errors, 0))

    def _reach(self, model: Model, forms: Array) -> Array:
        reach: Array = (self.camera.project(vertices(model, forms))[0] @ _DIRECTIONS.T).max(axis=1)
        return reach

    def _at(self, layer: np.ndarray, pixels: Array) -> Array:
        held = np.clip(np.rint(pixels).astype(int), 0, np.subtract(layer.shape[::-1], 1))
        values: Array = layer[held[:, 1], held[:, 0]]
        return values

    def _joined(self, pixels: Indices, neighbours: Indices) -> Mask:
        return np.ones(len(pixels), bool)
