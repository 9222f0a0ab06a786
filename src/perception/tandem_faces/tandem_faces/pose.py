"""Which way a head is turned, and how far away it is.

A head's axes are those of REP 103: x out of the nose, y to its own left, and z up. Its angles are
zero when it looks straight at the camera, wherever it is in the picture.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from transforms3d.euler import mat2euler

from tandem_core.scene import Array, Vector
from tandem_faces.landmarks import LEFT_EYE, RIGHT_EYE, UNDER_NOSE

BETWEEN_EYES = 0.063
"""Metres between an adult's pupils. Nearly all are within a tenth of it."""

FIELD_OF_VIEW = math.radians(60)
"""Across the longer side of the picture, of a usual webcam."""

TURNED, RAISED, LOWERED = map(math.radians, (20, 10, 20))
"""From where a head is not called straight. One at rest tends to hang a little."""

_FACING = np.array([[0.0, 1, 0], [0, 0, -1], [-1, 0, 0]])
"""A head that faces the camera, in the optical frame: x right, y down, z forwards."""

_FOREHEAD, _CHIN, _TEMPLES = [10, 151], [152, 175], [234, 454]

# The detector's keypoints on an adult's head, in metres from between the eyes.
_KEYPOINTS = np.array(
    [
        (0, -BETWEEN_EYES / 2, 0),
        (0, BETWEEN_EYES / 2, 0),
        (0.03, 0, -0.035),
        (0.01, 0, -0.07),
        (-0.08, -0.075, -0.02),
        (-0.08, 0.075, -0.02),
    ]
)


@dataclass(frozen=True)
class Lens:
    """In pixels."""

    focal: float
    centre: tuple[float, float]

    @classmethod
    def guessed(cls, width: int, height: int, field_of_view: float = FIELD_OF_VIEW) -> "Lens":
        focal = max(width, height) / 2 / math.tan(field_of_view / 2)
        return cls(focal, ((width - 1) / 2, (height - 1) / 2))


@dataclass(frozen=True, eq=False)
class HeadPose:
    axes: Array
    """The head's, as columns, for a camera that is aimed at it."""
    eyes: Array
    """The pixel between them."""
    scale: float
    """Pixels to a metre, there."""

    @classmethod
    def of_mesh(cls, mesh: Array) -> "HeadPose":
        right, left = mesh[RIGHT_EYE].mean(axis=0), mesh[LEFT_EYE].mean(axis=0)
        across = 2 * (left - right) + mesh[_TEMPLES[1]] - mesh[_TEMPLES[0]]
        across /= np.linalg.norm(across)
        up = mesh[_FOREHEAD].mean(axis=0) - mesh[[*_CHIN, UNDER_NOSE]].mean(axis=0)
        up -= across * (across @ up)
        up /= np.linalg.norm(up)
        axes = np.column_stack([np.cross(across, up), across, up])
        return cls(axes, (left + right)[:2] / 2, float((left - right) @ across) / BETWEEN_EYES)

    @classmethod
    def of_keypoints(cls, pixels: Array) -> "HeadPose":
        """Rougher, for a profile that the mesh does not fit: a weak-perspective fit of six."""
        known = np.column_stack([_KEYPOINTS, np.ones(len(_KEYPOINTS))])
        solved = np.linalg.lstsq(known, pixels, rcond=None)[0]
        before, scales, after = np.linalg.svd(solved[:3].T, full_matrices=False)
        right, down = before @ after
        return cls(np.array([right, down, np.cross(right, down)]), solved[3], float(scales.mean()))

    @cached_property
    def angles(self) -> Vector:
        """Roll, pitch and yaw: positive towards its right shoulder, downwards, and to its left."""
        roll, pitch, yaw = mat2euler(_FACING.T @ self.axes)
        return (roll, pitch, yaw)

    @property
    def askew(self) -> float:
        """The angle between where the nose points and the camera."""
        return math.acos(np.clip(-self.axes[2, 0], -1, 1))

    @property
    def direction(self) -> str:
        """In a word. Left and right are the person's own."""
        _, pitch, yaw = self.angles
        if abs(yaw) > max(TURNED, abs(pitch)):
            return "left" if yaw > 0 else "right"
        return "up" if pitch < -RAISED else "down" if pitch > LOWERED else "straight"

    def in_camera(self, lens: Lens) -> Array:
        """The head's 4 x 4 pose in the optical frame, with its range from its size."""
        ray = np.append((self.eyes - lens.centre) / lens.focal, 1)
        ahead = ray / np.linalg.norm(ray)
        right = np.cross((0, 1, 0), ahead)
        right /= np.linalg.norm(right)
        pose = np.eye(4)
        pose[:3, :3] = np.column_stack([right, np.cross(ahead, right), ahead]) @ self.axes
        pose[:3, 3] = ray * lens.focal / self.scale
        return pose

    def upright(self, mesh: Array) -> Array:
        """The mesh in the head's own axes, in metres from between the eyes."""
        between = mesh[RIGHT_EYE + LEFT_EYE].mean(axis=0)
        return np.asarray((mesh - between) @ self.axes / self.scale)
