"""A pinhole camera at a known pose, and what it saw at one moment."""

import math
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import BadInput
from tandem_core.pixels import Floats, Picture
from tandem_core.scene import Array, Vector

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Lens:
    """Intrinsics, in pixels. The centre of the top left pixel is (0, 0)."""

    width: int
    height: int
    focal: tuple[float, float]
    centre: tuple[float, float]
    distortion: tuple[float, ...] = ()
    """OpenCV's coefficients, which are those of ROS's `plumb_bob` and `rational_polynomial`."""

    def __post_init__(self) -> None:
        numbers = (*self.focal, *self.centre, *self.distortion)
        if not all(map(math.isfinite, numbers)) or min(*self.focal, self.width, self.height) <= 0:
            raise BadInput("the camera is not calibrated: its focal length or size is not positive")
        if len(self.distortion) not in (0, 4, 5, 8, 12, 14):
            raise BadInput(f"no lens model has {len(self.distortion)} distortion coefficients")

    @classmethod
    def of(cls, width: int, height: int, field_of_view: float) -> "Lens":
        """An ideal lens. The field of view is horizontal, in radians."""
        focal = width / 2 / math.tan(field_of_view / 2)
        return cls(width, height, (focal, focal), ((width - 1) / 2, (height - 1) / 2))

    @property
    def matrix(self) -> Array:
        (fx, fy), (cx, cy) = self.focal, self.centre
        return np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]], float)

    def resized(self, width: int, height: int) -> "Lens":
        """The same lens, for pictures that were scaled as a whole."""
        if (width, height) == (self.width, self.height):
            return self
        scale = width / self.width
        if abs(self.height * scale - height) > 1.5:
            sizes = f"{width}x{height}, and the calibration is for {self.width}x{self.height}"
            raise BadInput(f"the picture is {sizes}")
        (fx, fy), (cx, cy) = self.focal, self.centre
        centre = ((cx + 0.5) * scale - 0.5, (cy + 0.5) * scale - 0.5)
        return Lens(width, height, (fx * scale, fy * scale), centre, self.distortion)

    def straightened(self, layer: NDArray[np.generic]) -> NDArray[np.generic]:
        """A picture or its depth, as an ideal lens would have taken it."""
        if not any(self.distortion):
            return layer
        straight: NDArray[np.generic] = cv2.remap(layer, *self._undistortion, cv2.INTER_NEAREST)
        return straight

    @cached_property
    def _undistortion(self) -> tuple[Floats, Floats]:
        size, matrix = (self.width, self.height), self.matrix
        across, down = cv2.initUndistortRectifyMap(
            matrix, np.array(self.distortion), None, matrix, size, cv2.CV_32FC1
        )
        return across, down


@dataclass(frozen=True, eq=False)
class Camera:
    lens: Lens
    pose: Array
    """4 x 4, from the optical frame (x right, y down, z forwards) to `base_link`."""

    @classmethod
    def looking(cls, lens: Lens, origin: Vector, at: Vector) -> "Camera":
        forwards = np.subtract(at, origin) / math.dist(at, origin)
        right = np.cross(forwards, (0, 0, 1))
        right /= np.linalg.norm(right)
        pose = np.eye(4)
        pose[:3] = np.column_stack([right, np.cross(forwards, right), forwards, origin])
        return cls(lens, pose)

    @property
    def origin(self) -> Array:
        return self.pose[:3, 3]

    def project(self, points: Array) -> tuple[Array, Array]:
        """The pixel (column, row) and the depth of each point, along the last axis."""
        local = (points - self.origin) @ self.pose[:3, :3]
        depth = local[..., 2]
        flat = local[..., :2] / np.maximum(depth, 1e-3)[..., None]
        return flat * self.lens.focal + self.lens.centre, depth

    def nearest_pixels(self, points: Array) -> tuple[Indices, Indices, Array, Mask]:
        """Row, column and depth of each point, and whether it is in the picture at all."""
        pixels, depth = self.project(points)
        exact = np.rint(pixels).astype(np.intp)
        last = (self.lens.width - 1, self.lens.height - 1)
        held = np.minimum(np.maximum(exact, 0), last)
        return held[:, 1], held[:, 0], depth, (held == exact).all(axis=1) & (depth > 0)

    def rays(self, pixels: Array) -> Array:
        """The direction through each pixel, scaled to a depth of 1."""
        flat = (pixels - self.lens.centre) / self.lens.focal
        return flat @ self.pose[:3, :2].T + self.pose[:3, 2]

    @cached_property
    def all_rays(self) -> Floats:
        """x, y and z of the ray through every pixel, as three layers."""
        (fx, fy), (cx, cy) = self.lens.focal, self.lens.centre
        across = (np.arange(self.lens.width, dtype=np.float32) - np.float32(cx)) / np.float32(fx)
        down = (np.arange(self.lens.height, dtype=np.float32) - np.float32(cy)) / np.float32(fy)
        turn = self.pose[:3, :3, None, None].astype(np.float32)
        rays: Floats = (turn[:, 0] * across + turn[:, 2]) + turn[:, 1] * down[:, None]
        return rays

    def depth_to_level(self, pixel: Array, height: float) -> float:
        """The depth at which a pixel's ray meets a level plane; infinite if it never does."""
        fall, drop = -self.rays(pixel)[2], self.origin[2] - height
        return float(drop / fall) if fall > 1e-6 and drop > 0 else math.inf

    def point(self, pixel: Array, depth: float) -> Array:
        return self.origin + depth * self.rays(pixel)

    def pixel_size(self, point: Array) -> float:
        """The width in metres that one pixel covers at a point."""
        return max(float((point - self.origin) @ self.pose[:3, 2]), 1e-3) / self.lens.focal[0]


@dataclass(frozen=True, eq=False)
class View:
    """One frame, free of distortion."""

    time: float
    camera: Camera
    picture: Picture
    depth: Floats | None = None
    """Metres along the optical axis for each pixel of the picture; NaN where unknown."""
