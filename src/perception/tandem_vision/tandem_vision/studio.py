"""A small ray caster that draws table-top scenes whose truth is known, to measure vision with."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tandem_core.pixels import Floats
from tandem_core.scene import Array, Vector
from tandem_vision.camera import Camera, View

WOOD: Vector = (0.72, 0.58, 0.42)

_LIGHT = np.array([-0.3, 0.25, 0.92])


@dataclass(frozen=True)
class Prop:
    shape: str
    """ball, block, cylinder or cup."""
    colour: Vector
    centre: Vector
    size: Vector
    yaw: float = 0.0


class Studio:
    def __init__(
        self, camera: Camera, level: float, rng: np.random.Generator, table: Vector = WOOD
    ) -> None:
        self.camera = camera
        self._rng = rng
        self._rays = np.moveaxis(camera.all_rays, 0, -1)
        self._floor = (camera.origin[2] - level) / np.maximum(-self._rays[..., 2], 1e-3)
        across = np.linspace(0.85, 1.0, camera.lens.width)[:, None]  # the lamp is to one side
        self._table = np.broadcast_to(255 * across * table, self._rays.shape).astype(np.float32)
        self._grain = rng.standard_normal(2 * self._table.size, np.float32)

    def view(self, time: float, props: Iterable[Prop], with_depth: bool = False) -> View:
        """With noise: 2 levels of brightness, and 3 mm of depth at a metre."""
        picture, depth = self._table.copy(), self._floor.astype(np.float32)
        for prop in props:
            pixel, distance = self.camera.project(np.array(prop.centre))
            radius = math.hypot(*prop.size) * self.camera.lens.focal[0] / max(float(distance), 0.05)
            (left, top), (right, bottom) = np.maximum([pixel - radius, pixel + radius], 0).astype(
                int
            )
            window = np.s_[top:bottom, left:right]
            hit, light = _cast(prop, self.camera.origin, self._rays[window].astype(float))
            nearer = hit < depth[window]
            depth[window][nearer] = hit[nearer]
            picture[window][nearer] = 255 * light[nearer, None] * prop.colour
        noisy = np.clip(picture + 2 * self._noise(picture.shape), 0, 255).astype(np.uint8)
        depth += 0.003 * np.square(depth) * self._noise(depth.shape)
        return View(time, self.camera, noisy, depth if with_depth else None)

    def _noise(self, shape: tuple[int, ...]) -> Floats:
        start = self._rng.integers(len(self._grain) // 2)
        return self._grain[start : start + math.prod(shape)].reshape(shape)


def _cast(prop: Prop, origin: Array, rays: Array) -> tuple[Array, Array]:
    """The depth at which each ray meets a prop (NaN for never), and the light that falls there."""
    cos, sin = math.cos(prop.yaw), math.sin(prop.yaw)
    turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    half = np.divide(prop.size, 2)
    start, along = (origin - prop.centre) @ turn / half, rays @ turn / half
    rounded = {"ball": 3, "block": 0}.get(prop.shape, 2)

    def span(scale: float) -> tuple[Array, Array]:
        """Where rays enter and leave the unit shape, whose first `rounded` axes are curved."""
        ends = np.sort(
            [(side - start[rounded:]) / along[..., rounded:] for side in (-1, 1)], axis=0
        )
        enter, leave = ends[0].max(axis=-1, initial=0), ends[1].min(axis=-1, initial=np.inf)
        if rounded:
            a, b = (
                np.square(along[..., :rounded]).sum(axis=-1),
                along[..., :rounded] @ start[:rounded],
            )
            root = np.sqrt(b * b - a * (start[:rounded] @ start[:rounded] - scale**2))
            enter, leave = np.maximum(enter, (-b - root) / a), np.minimum(leave, (root - b) / a)
        return np.where(enter < leave, enter, np.nan), leave

    with np.errstate(divide="ignore", invalid="ignore"):
        hit, _ = span(1.0)
        inside = np.zeros(hit.shape, bool)
        if prop.shape == "cup":
            enter, leave = span(1 - 0.003 / half[0])
            inside = enter <= hit
            hit = np.where(inside, leave, hit)
        point = start + hit[..., None] * along
        normal = np.where(np.abs(point) > 0.9999, point, 0)
        curved = ~normal[..., rounded:].any(axis=-1)
        normal[curved, :rounded] = point[curved, :rounded]
        normal[inside] *= -1
        normal = normal / half @ turn.T
        normal /= np.linalg.norm(normal, axis=-1, keepdims=True)
    return hit, 0.55 + 0.45 * np.maximum(normal @ _LIGHT, 0)
