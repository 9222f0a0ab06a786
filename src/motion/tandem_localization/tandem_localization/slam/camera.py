"""The fish-eye: its model, the table that inverts it, and the lights in its picture."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import BadInput
from tandem_core.scene import Array

LOWEST = math.radians(80)
"""From the zenith. What shines from lower down is a window or a screen."""

SMALLEST, LARGEST_SHARE = 3, 0.02
"""Of a light: in pixels, and as a share of the picture."""

MOST_LIGHTS = 40


@dataclass(frozen=True)
class Lens:
    """Bakstein and Pajdla's model: a ray at theta from the axis lands a tan(theta / b) +
    c sin(theta / d) pixels from the centre, and rows are then stretched by beta."""

    width: int = 640
    height: int = 480
    a: float = 220.0
    b: float = 2.5
    c: float = 110.0
    d: float = 2.0
    beta: float = 1.0
    column: float = 320.0
    row: float = 240.0

    def radius(self, zenith: Array) -> Array:
        return self.a * np.tan(zenith / self.b) + self.c * np.sin(zenith / self.d)

    def pixels(self, rays: Array) -> Array:
        x, y, z = rays.T
        radius, azimuth = self.radius(np.arctan2(np.hypot(x, y), z)), np.arctan2(y, x)
        across, down = radius * np.cos(azimuth), radius * np.sin(azimuth)
        return np.column_stack([self.column + across, self.beta * (self.row + down)])

    @cached_property
    def table(self) -> NDArray[np.float32]:
        """The unit ray of each pixel. Unlike azimuths, rays have no seam to interpolate across."""
        zeniths = np.linspace(0, math.pi / 2, 2000)
        radii = self.radius(zeniths)
        if not (np.diff(radii) > 0).all():
            raise BadInput("the lens's radius must grow with the angle, up to 90 degrees")
        rows, columns = np.indices((self.height, self.width))
        across, down = columns - self.column, rows / self.beta - self.row
        zenith = np.interp(np.hypot(across, down), radii, zeniths)
        level = np.sin(zenith) * np.exp(1j * np.arctan2(down, across))
        return np.dstack([level.real, level.imag, np.cos(zenith)]).astype(np.float32)

    def rays(self, pixels: Array) -> Array:
        """From the table, between its pixels."""
        corner = np.clip(pixels.astype(int), 0, (self.width - 2, self.height - 2))
        (column, row), (across, down) = corner.T, (pixels - corner).T[..., None]
        above, below = (
            self.table[at, column] * (1 - across) + self.table[at, column + 1] * across
            for at in (row, row + 1)
        )
        rays = above * (1 - down) + below * down
        return np.asarray(rays / np.linalg.norm(rays, axis=1, keepdims=True))

    def lights(self, picture: NDArray[np.uint8], threshold: int = 128) -> Array:
        """A unit ray, in the camera's frame, to each light."""
        if picture.shape != (self.height, self.width):
            sizes = f"{picture.shape[1]} x {picture.shape[0]}, not {self.width} x {self.height}"
            raise BadInput(f"a picture is {sizes} as the lens says")
        rays = self.rays(bright_spots(picture, threshold))
        return rays[rays[:, 2] > math.cos(LOWEST)]


def bright_spots(picture: NDArray[np.uint8], threshold: int) -> Array:
    """The column and row of each whole, compact patch that is bright, the largest first."""
    import cv2

    bright = (picture > threshold).view(np.uint8)
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(bright)
    left, top, width, height, area = boxes.T
    whole = (left > 0) & (top > 0) & (left + width < picture.shape[1])
    whole &= top + height < picture.shape[0]
    compact = area > 0.15 * np.maximum(width, height) ** 2
    kept = np.flatnonzero(
        whole & compact & (area >= SMALLEST) & (area < LARGEST_SHARE * picture.size)
    )
    spots = []
    for label in kept[np.argsort(-area[kept], kind="stable")][:MOST_LIGHTS]:
        box = np.s_[
            top[label] : top[label] + height[label], left[label] : left[label] + width[label]
        ]
        glow = cv2.moments((picture[box].astype(float) - threshold) * (labels[box] == label))
        spots.append(
            (left[label] + glow["m10"] / glow["m00"], top[label] + glow["m01"] / glow["m00"])
        )
    return np.reshape(spots, (-1, 2))
