"""What can be seen and reached from where an agent is."""

import math
from collections.abc import Set
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tandem_core.facts import Relation
from tandem_core.scene import Array, Quaternion
from tandem_core.workspace import Workspace
from tandem_spatial.geometry import directions, obstructions
from tandem_spatial.layout import Arrangement, Layout

STICKY_ANGLE = math.radians(5)
STICKY_REACH = 0.04

HIPS_BELOW_EYES = 0.65


@dataclass(frozen=True)
class Anatomy:
    """What is assumed of people, and of the robot's cameras. Angles are across the whole view."""

    field_of_view: float = math.radians(140)
    reach: float = 1.05
    """From the hips: a leaning trunk and an arm."""
    robot_field_of_view: float = math.radians(75)
    """Where the robot would certainly notice a thing, so a narrow one is the safe choice."""


@dataclass(frozen=True, eq=False)
class View:
    eye: Array
    gaze: Array
    field: float

    def is_like(self, other: "View") -> bool:
        """Whether the two differ by no more than a head that is kept still."""
        return math.dist(self.eye, other.eye) < 0.03 and float(self.gaze @ other.gaze) > 0.995

    def takes_in(self, points: Array, wider: Array | float = 0.0) -> NDArray[np.bool_]:
        half = np.minimum(self.field / 2 + wider, math.pi)
        inside: NDArray[np.bool_] = directions(points - self.eye) @ self.gaze >= np.cos(half)
        return inside


def gaze_of(orientation: Quaternion | Array) -> Array:
    """A head's own x axis."""
    x, y, z, w = orientation
    return directions(
        np.array([w * w + x * x - y * y - z * z, 2 * (x * y + w * z), 2 * (x * z - w * y)])
    )


def in_sight(view: View, layout: Layout, before: Set[str]) -> frozenset[str]:
    """The things in the field of view whose centre or top nothing hides."""
    things = layout.arrangement
    ids, count = things.ids, len(things.ids)
    tops = things.positions + things.sizes * (0, 0, 0.5)
    targets = np.concatenate([things.positions, tops])
    boxes, hidden = obstructions(view.eye, targets, things.positions, things.sizes)
    containers, covers = layout.bases(Relation.IS_IN), layout.bases(Relation.COVERS)
    clear = np.ones(2 * count, bool)
    for box, target in zip(boxes.tolist(), hidden.tolist(), strict=True):
        name = ids[target % count]
        if ids[box] not in (name, containers.get(name)) and ids[box] not in covers:
            clear[target] = False
    wider = STICKY_ANGLE * np.array([name in before for name in ids], float)
    seen = (clear[:count] | clear[count:]) & view.takes_in(things.positions, wider)
    return frozenset(ids[row] for row in np.flatnonzero(seen)) - covers.keys()


def in_plain_view(view: View, spots: Array, centres: Array, sizes: Array) -> NDArray[np.bool_]:
    """Which spots are seen so well that an absence from them would be noticed."""
    plain = view.takes_in(spots, -STICKY_ANGLE)
    plain[obstructions(view.eye, spots, centres, sizes + 0.02)[1]] = False
    return plain


def within_arms_reach(
    eye: Array, reach: float, things: Arrangement, before: Set[str]
) -> frozenset[str]:
    beyond = np.linalg.norm(things.positions - eye + (0, 0, HIPS_BELOW_EYES), axis=1) - reach
    return _reached(things, beyond, before)


def within_workspace(workspace: Workspace, things: Arrangement, before: Set[str]) -> frozenset[str]:
    x, y, z = things.positions.T
    height = z - workspace.table_height
    limits = [workspace.near - x, x - workspace.far, np.abs(y) - workspace.half_width]
    # A hand grasps a thing by its sides, so its centre may lie a little outside.
    return _reached(things, np.max([*limits, -height, height - 0.4], axis=0) - 0.02, before)


def _reached(things: Arrangement, beyond: Array, before: Set[str]) -> frozenset[str]:
    return frozenset(
        name
        for name, excess in zip(things.ids, beyond.tolist(), strict=True)
        if excess <= STICKY_REACH * (name in before)
    )
