"""Nearness Diagram avoidance for a round robot, in its algebraic form.

Each obstacle shuts an exact arc of directions, so there are no sectors for a narrow door to fall
between. The valleys are the arcs that stay open. Everything here is in the robot's own frame.
"""

import math

import numpy as np

from tandem_core.scene import Array
from tandem_navigation.points import Points

WIDEST_DETOUR = math.radians(80)
"""A valley further than this from the goal's direction leads away from it."""

SECURITY = 0.25
"""Metres within which an obstacle pushes the robot aside."""

SWERVE = 0.4
"""Radians by which one that touches it would."""

BERTH = 0.12
"""Radians to keep from the edge of a wide valley."""


def valleys(points: Points, radii: Array, runs: Array) -> Array:
    """The arcs, as rows of two angles, along which the robot comes within no point's radius.

    Each point counts only over its own length of run. The arcs lie within a half turn of zero.
    """
    ranges = np.maximum(np.abs(points), 1e-6)
    tangents = np.sqrt(np.maximum(ranges**2 - radii**2, 0))
    runs = np.maximum(np.minimum(runs, tangents), 1e-9)
    cosines = np.where(tangents > 0, (tangents**2 + runs**2) / (2 * ranges * runs), 0)
    shutting = cosines < 1
    halves, bearings = np.arccos(cosines[shutting]), np.angle(points[shutting])
    order = np.argsort(bearings - halves)
    shut_from = np.append((bearings - halves)[order], math.pi / 2)
    shut_until = np.maximum.accumulate(np.append(-math.pi / 2, (bearings + halves)[order]))
    arcs = np.column_stack([shut_until, np.minimum(shut_from, math.pi / 2)])
    return np.asarray(arcs[arcs[:, 0] < arcs[:, 1]])


def steer(points: Points, radii: Array, runs: Array, goal: float, wary: float) -> float | None:
    """The bearing to drive on for a goal's, or None if no valley leads that way.

    `wary`, from 0 to 1, is how much near obstacles push the robot aside.
    """
    points = points * complex(math.cos(goal), -math.sin(goal))
    choices = []
    for low, high in valleys(points, radii, runs).tolist():
        berth = min(BERTH, (high - low) / 2)  # which in a narrow valley leaves only its middle
        low, high = low + berth, high - berth
        aside = min(max(0.0, low), high)
        if abs(aside) <= WIDEST_DETOUR:  # of two ways round, keep to the one already begun
            choices.append((abs(aside) + 0.5 * abs(goal + aside), aside, low, high))
    if not choices:
        return None
    _, aside, low, high = min(choices)
    turned = points * complex(math.cos(aside), -math.sin(aside))
    threats = (1 - (np.abs(points) - radii) / SECURITY).clip(0, 1) * (turned.real > -0.05)
    left = turned.imag > 0
    push = threats.max(where=~left, initial=0) - threats.max(where=left, initial=0)
    return goal + min(max(aside + wary * SWERVE * float(push), low), high)


def free_run(points: Points, radii: Array, bearing: float) -> float:
    """How far the robot can drive on a bearing before it comes within a point's radius."""
    points = points * complex(math.cos(bearing), -math.sin(bearing))
    overlaps = radii**2 - points.imag**2
    ahead = (overlaps > 0) & (points.real > 0)
    return max(0.0, float((points.real[ahead] - np.sqrt(overlaps[ahead])).min(initial=math.inf)))
