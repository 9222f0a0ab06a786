"""Sensors that look up. Each has the axes of `base_link`: x forwards, y left and z up."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose, wrapped
from tandem_core.scene import Array
from tandem_core.site import Ceiling
from tandem_floor.sensors import OmniEntry, StarGazerEntry, WiiMoteEntry

EDGE = 0.8
"""The share of a StarGazer's view, from its middle, beyond which its precision falls off."""

COLUMNS, ROWS, MOST_BLOBS = 1024, 768, 4

MERGE = math.radians(1.0)
"""Tags that are closer together than this make one blob."""

LAMP = 0.25
"""The radius of a ceiling light."""

DARK, GRAIN = 12, 4
"""The grey of the infrared picture's background, and how far a pixel strays from it."""


class Landmark(NamedTuple):
    """A landmark's pose in the sensor's frame."""

    id: int
    x: float
    y: float
    z: float
    yaw: float


class StarGazer:
    def __init__(self, entry: StarGazerEntry, ceiling: Ceiling, rng: np.random.Generator) -> None:
        self.entry = entry
        self._landmarks, self._rng = ceiling.landmarks, rng
        self._ids = list(ceiling.landmarks)
        self._points = np.reshape([at.point for at in ceiling.landmarks.values()], (-1, 2))
        self._height = ceiling.height - entry.at[2]
        self._reach = self._height * math.tan(math.radians(entry.view_degrees) / 2)

    def read(self, base: Pose) -> list[Landmark]:
        """Empty in a dead zone."""
        entry, rng, pose = self.entry, self._rng, base.then(self.entry.mount)
        offsets = np.abs(pose.inward(self._points)).max(axis=1, initial=0)
        seen = []
        for row in np.flatnonzero(offsets < self._reach):
            if rng.random() < entry.dropouts:
                continue
            number = self._ids[row]
            x, y, yaw = pose.to(self._landmarks[number])
            share = offsets[row] / self._reach
            noise = np.interp(share, (EDGE, 1), (entry.noise, entry.edge_noise))
            x, y, z = rng.normal((x, y, self._height), noise).tolist()
            if rng.random() < entry.wrong_ids:
                number ^= 1 << int(rng.integers(5))  # one of the five dots of the id is misread
            seen.append(Landmark(number, x, y, z, wrapped(rng.normal(yaw, entry.turn_noise))))
        return seen


class WiiMote:
    def __init__(self, entry: WiiMoteEntry, ceiling: Ceiling, rng: np.random.Generator) -> None:
        self.entry = entry
        self.focal_length = COLUMNS / 2 / math.tan(math.radians(entry.view_degrees) / 2)
        self._tags, self._rng = np.reshape(ceiling.tags, (-1, 2)), rng
        self._height = ceiling.height - entry.at[2]

    def read(self, base: Pose, moving: bool = True) -> Array:
        """The column and row of at most four blobs, in no order."""
        entry, rng, size = self.entry, self._rng, np.array([COLUMNS, ROWS])
        if self._height <= 0:
            return np.empty((0, 2))
        slopes = base.then(entry.mount).inward(self._tags) / self._height
        pixels = size / 2 + self.focal_length * (slopes + rng.normal(0, entry.sway * moving, 2))
        spots = list(pixels[((pixels >= 0) & (pixels < size)).all(axis=1)])
        if rng.random() < entry.glints:
            spots.append(rng.uniform(0, size))
        blobs: list[list[Array]] = []
        for spot in spots:
            near = (b for b in blobs if math.dist(b[0], spot) < MERGE * self.focal_length)
            if blob := next(near, None):
                blob.append(spot)
            else:
                blobs.append([spot])
        centres = np.reshape([np.mean(blob, axis=0) for blob in blobs], (-1, 2))
        centres = rng.permutation(centres)[:MOST_BLOBS]
        return np.asarray(np.clip(np.round(rng.normal(centres, entry.noise)), 0, size - 1))


class Omni:
    """An infrared fish-eye, in which the lights are bright and little else is."""

    def __init__(self, entry: OmniEntry, ceiling: Ceiling, rng: np.random.Generator) -> None:
        self.entry = entry
        self._lights, self._rng = np.reshape(ceiling.lights, (-1, 2)), rng
        self._height = ceiling.height - entry.at[2]

    def project(self, points: Array) -> Array:
        """The column and row of points in the camera's frame, by Bakstein and Pajdla's model."""
        entry, (x, y, z) = self.entry, np.moveaxis(points, -1, 0)
        azimuth, zenith = np.arctan2(y, x), np.arctan2(np.hypot(x, y), z)
        radius = entry.a * np.tan(zenith / entry.b) + entry.c * np.sin(zenith / entry.d)
        column = entry.centre[0] + radius * np.cos(azimuth)
        return np.stack([column, entry.beta * (entry.centre[1] + radius * np.sin(azimuth))], -1)

    def read(self, base: Pose, moving: bool = True) -> NDArray[np.uint8]:
        entry, rng = self.entry, self._rng
        shape = (entry.height, entry.width)
        picture = rng.integers(DARK - GRAIN, DARK + GRAIN + 1, shape, np.uint8)
        level = base.then(entry.mount).inward(self._lights)
        shining = (np.hypot(*level.T) < entry.range) & (rng.random(len(level)) >= entry.dropouts)
        level = level[shining & (self._height > 0)]
        tilt = rng.normal(0, entry.sway * moving, 2)
        lights = np.column_stack([level + tilt * self._height, self._height - level @ tilt])
        scale = entry.a / entry.b + entry.c / entry.d
        for pixel, light in zip(self.project(lights), lights, strict=True):
            _glow(picture, pixel, scale * LAMP / float(np.linalg.norm(light)), 255)
        for _ in range(rng.poisson(entry.glints)):
            azimuth, zenith = rng.uniform((-math.pi, 0.2), (math.pi, 1.45))
            ray = np.array([math.cos(azimuth), math.sin(azimuth), 1 / math.tan(zenith)])
            _glow(picture, self.project(ray), rng.uniform(1.5, 4), rng.uniform(150, 255))
        return picture


def _glow(picture: NDArray[np.uint8], centre: Array, radius: float, brightness: float) -> None:
    """A disc with a soft rim, so that its centroid is good to a fraction of a pixel."""
    radius, size = max(radius, 1.5), picture.shape[::-1]
    left, top = np.clip(centre - radius - 2, 0, size).astype(int)
    right, bottom = np.clip(centre + radius + 3, 0, size).astype(int)
    rows, columns = np.ogrid[top:bottom, left:right]
    lit = np.clip((radius + 1 - np.hypot(columns - centre[0], rows - centre[1])) / 2, 0, 1)
    patch = picture[top:bottom, left:right]
    patch[:] = np.maximum(patch, lit * brightness)
