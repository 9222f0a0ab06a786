"""What the learner sees: the nearest thing in each sector round the robot."""

import math

import numpy as np

from tandem_core.scene import Array

SECTORS = 16
FIELD = math.radians(240)
"""Centred on straight ahead."""

FAR = 1.2
"""Metres beyond which all is alike, so that a corner looks the same in any room."""


def view_of(points: Array) -> Array:
    """From 0 (touching) to 1 (clear), from right to left. `points` are in `base_link`."""
    sectors = np.floor((np.arctan2(points[:, 1], points[:, 0]) / FIELD + 0.5) * SECTORS).astype(int)
    inside = (sectors >= 0) & (sectors < SECTORS)
    view = np.ones(SECTORS)
    np.minimum.at(view, sectors[inside], np.hypot(*points[inside].T) / FAR)
    return view


def points_of(angles: Array, ranges: Array) -> Array:
    seen = np.isfinite(ranges) & (ranges > 0)
    angles, ranges = angles[seen], ranges[seen]
    return np.column_stack([ranges * np.cos(angles), ranges * np.sin(angles)])
