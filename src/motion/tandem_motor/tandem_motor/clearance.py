"""How near a motion takes the robot, and what it holds, to the table, to things and to itself."""

import math
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

import mujoco
import numpy as np
from transforms3d.euler import euler2quat

from tandem_core.facts import TABLE
from tandem_core.names import ROBOT
from tandem_core.scene import Array
from tandem_core.workspace import Workspace
from tandem_description import Body
from tandem_motor.hands import Held
from tandem_motor.solids import WALL, Solid

AMPLE = 0.009
"""Metres of room beyond which more makes no difference: what perception may be out by, and some."""

TABLE_ALLOWANCE = 0.005
"""The table's height is known and not perceived, so a hand may come this much nearer to it."""

_GIVE = 0.002  # by which a gap that was tight from the start may narrow
_SCENERY, _LIMB, _LOAD = 1, 2, 4
_BOX = mujoco.mjtGeom.mjGEOM_BOX


@dataclass(frozen=True)
class Room:
    """The narrowest gap along a motion, and to what: a thing's id, `table` or `robot`."""

    gap: float = AMPLE
    to: str = ""


class Surroundings:
    """The robot at its table. Made once; `with_things` gives it things to keep clear of."""

    def __init__(self, body: Body, workspace: Workspace) -> None:
        self._body = body
        self._spec = spec = body.spec()
        for geom in spec.geoms:
            geom.contype, geom.conaffinity, geom.margin = _LIMB, _SCENERY | _LIMB, AMPLE / 2
        half = workspace.table_depth / 2
        at = (workspace.far_edge - half, 0, workspace.table_height - TABLE_ALLOWANCE - 0.02)
        _add(spec.worldbody.add_body(name=_label(TABLE)), _SCENERY, _BOX, (half, 2, 0.02), at)
        # Links that are close in the rest posture, or with every joint at zero, are so by design.
        bare = Clearance(spec.copy().compile(), body)
        zero = np.clip(0, *np.transpose([(j.lower, j.upper) for j in body.joints.values()]))
        close = {*bare.gaps(np.array(list(body.rest.values()))), *bare.gaps(zero)}
        for one, other in close:
            if one in body.links and other in body.links:
                spec.add_exclude(bodyname1=one, bodyname2=other)

    def with_things(self, solids: Iterable[Solid], loads: Mapping[str, Held]) -> "Clearance":
        """`loads` has what each arm holds."""
        spec = self._spec.copy()
        for solid in solids:
            part = spec.worldbody.add_body(name=_label(solid.id), pos=solid.centre)
            _add_solid(part, solid, _SCENERY)
            part.quat = euler2quat(0, 0, solid.yaw)
        for arm, held in loads.items():
            centre = spec.body(self._body.arms[arm].hand.centre)
            part = centre.add_body(name=_label(held.id), pos=held.offset)
            _add_solid(part, held.origin, _LOAD)
            part.quat = euler2quat(held.turn, -held.lean, 0, "szyx")
        return Clearance(spec.compile(), self._body)


class Clearance:
    def __init__(self, model: mujoco.MjModel, body: Body) -> None:
        self._model, self._data = model, mujoco.MjData(model)
        self._links = body.links
        self._dofs = np.array([model.joint(name).qposadr[0] for name in body.joints])
        self._owners = [model.body(owner).name for owner in model.geom_bodyid]

    def along(self, postures: Array, meant: Set[str] = frozenset(), load: str = "") -> Room:
        """The least room along a motion.

        A gap that is tight at the start does not count unless it narrows, so that a hand can leave
        a corner. Nor does one at the end between the thing `load` and those it is `meant` to meet.
        """
        excused = self.gaps(postures[0])
        for pair, gap in excused.items():
            if gap < -_GIVE and _label(TABLE) not in pair:
                excused[pair] = -math.inf  # it cannot be where it is believed to be
        for pair, gap in self.gaps(postures[-1]).items():
            if any({_label(load), _label(other)} == set(pair) for other in meant):
                excused[pair] = min(gap, excused.get(pair, gap))
        least, nearest = AMPLE, ("", "")
        for posture in postures[1:]:
            for pair, gap in self.gaps(posture).items():
                if gap < min(least, excused.get(pair, math.inf) - _GIVE):
                    least, nearest = gap, pair
        things = [name[1:] for name in nearest if name not in self._links and name != _label(load)]
        return Room(least, things[0] if things else ROBOT)

    def gaps(self, posture: Array) -> dict[tuple[str, str], float]:
        """Each pair of bodies that is closer than `AMPLE`."""
        data = self._data
        data.qpos[self._dofs] = posture
        mujoco.mj_kinematics(self._model, data)
        mujoco.mj_collision(self._model, data)
        gaps: dict[tuple[str, str], float] = {}
        if data.ncon:
            contacts = zip(data.contact.geom.tolist(), data.contact.dist.tolist(), strict=True)
            for geoms, gap in contacts:
                pair = (self._owners[min(geoms)], self._owners[max(geoms)])
                gaps[pair] = min(gap, gaps.get(pair, gap))
        return gaps


def _label(thing: str) -> str:
    """A body's name for a thing, whose id may be the same as a link's name."""
    return f" {thing}"


def _add(part: Any, role: int, kind: Any, size: Iterable[float], at: Iterable[float]) -> None:
    meets = _SCENERY | _LIMB | _LOAD if role == _LOAD else 0
    size = [max(extent, 1e-3) for extent in size]
    part.add_geom(
        type=kind, size=size, pos=tuple(at), contype=role, conaffinity=meets, margin=AMPLE / 2
    )


def _add_solid(part: Any, solid: Solid, role: int) -> None:
    x, y, z = (extent / 2 for extent in solid.size)
    if solid.shape == "box" and role == _LOAD:  # hollow, to go over things
        thin = WALL / 2
        _add(part, role, _BOX, (x, y, thin), (0, 0, z - thin))
        for side in (-1, 1):
            _add(part, role, _BOX, (thin, y, z), (side * (x - thin), 0, 0))
            _add(part, role, _BOX, (x, thin, z), (0, side * (y - thin), 0))
    elif solid.shape == "ball":
        _add(part, role, mujoco.mjtGeom.mjGEOM_SPHERE, (x, y, z), (0, 0, 0))
    elif solid.is_round:
        _add(part, role, mujoco.mjtGeom.mjGEOM_CYLINDER, (max(x, y), z, z), (0, 0, 0))
    else:
        _add(part, role, _BOX, (x, y, z), (0, 0, 0))
