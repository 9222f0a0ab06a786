"""What the robot is in contact with: the force on each link, and the moments when it is jolted."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import mujoco
import numpy as np

from tandem_core.scene import Array
from tandem_description import Arm
from tandem_sim.robot import CHATTER, SimulatedRobot

BUMP = 0.12
"""In m/s. A finger, or what the hand holds, may meet a thing more slowly than this on purpose."""

CREEP = 0.005
"""In m/s. A hand that is slower than this stands still, whatever its fingers close on."""


@dataclass(frozen=True, eq=False)
class Press:
    """A force on the robot, in `base_link`."""

    link: str
    point: Array
    force: Array


@dataclass(frozen=True, eq=False)
class Jolt:
    """The start of a contact that the robot may have to react to."""

    other: str
    """A thing's id, `table`, `obstacle` or `person`."""
    body: int
    """The link that was hit or, for a finger or a load, the hand's centre."""
    point: Array
    away: Array
    """The direction in which the robot would leave it."""
    bump: bool
    """False if it is as gentle as a tap."""


class Contacts:
    def __init__(self, robot: SimulatedRobot) -> None:
        self.bumped: set[str] = set()
        self.touched_with: set[tuple[str, str]] = set()
        """Each thing that was held, with each other thing that it met meanwhile."""
        self._robot = robot
        self._last: dict[tuple[int, int], float] = {}

    def bind(self, model: mujoco.MjModel, data: mujoco.MjData, things: Mapping[str, int]) -> None:
        self._model, self._data, self._things = model, data, things
        self._names = {body: thing for thing, body in things.items()}
        described = self._robot.body
        self._links = {model.body(link).id: link for link in described.links}
        self._arms: dict[int, Arm] = {
            model.body(pad.link).id: arm
            for arm in described.arms.values()
            for side in arm.hand.pads
            for pad in side
        }
        self._own = np.isin(model.geom_bodyid, list(self._links))
        self._last = {pair: time for pair, time in self._last.items() if max(pair) < model.nbody}

    def watch(self, now: float) -> list[Jolt]:
        """The contacts that have begun since the last look."""
        jolts = []
        loads = {self._things[grip.thing]: grip.arm for grip in self._robot.grips if grip.thing}
        for row, body, other, sign in self._rows(loads):
            is_new = now - self._last.get((body, other), -math.inf) > CHATTER
            self._last[body, other] = now
            if not is_new or (body in loads and self._rides(other, body)):
                continue
            name = self._names.get(other) or ("obstacle" if other else "table")
            if body in loads and other in self._names:
                self.touched_with.add((self._names[body], name))
            arm = loads.get(body) or self._arms.get(body)
            speed = math.hypot(*self.velocity(arm)) if arm else math.inf
            if speed > CREEP:
                point, normal = self._data.contact.pos[row], self._data.contact.frame[row, :3]
                part = self._model.body(arm.hand.centre).id if arm else body
                jolts.append(Jolt(name, part, point.copy(), sign * normal, speed > BUMP))
        self.bumped.update(jolt.other for jolt in jolts if jolt.bump)
        return jolts

    def presses(self) -> list[Press]:
        """One for each fingertip, and for any other link on which something presses."""
        data = self._data
        found: dict[str, Press] = {}
        for grip in self._robot.grips:
            found |= {link: Press(link, *felt) for link, felt in grip.fingertips().items()}
        forces = {body: data.xfrc_applied[body, :3].copy() for body in self._links}
        points, local = {}, np.zeros(6)
        for row, body, _, sign in self._rows({}):
            mujoco.mj_contactForce(self._model, data, row, local)
            forces[body] += sign * local[:3] @ data.contact.frame[row].reshape(3, 3)
            points[body] = data.contact.pos[row].copy()
        for body, link in self._links.items():
            if forces[body].any():
                own = found.get(link, Press(link, data.xipos[body].copy(), np.zeros(3)))
                found[link] = Press(link, points.get(body, own.point), own.force + forces[body])
        return list(found.values())

    def velocity(self, arm: Arm) -> Array:
        """Of a hand's centre."""
        velocity, centre = np.zeros(6), self._model.site(arm.hand.centre).id
        mujoco.mj_objectVelocity(
            self._model, self._data, mujoco.mjtObj.mjOBJ_SITE, centre, velocity, False
        )
        return velocity[3:]

    def between_things(self) -> set[tuple[str, str]]:
        """Each pair of things that touch, both ways round."""
        owners = self._model.geom_bodyid[self._data.contact.geom].tolist()
        names = {(self._names.get(one), self._names.get(other)) for one, other in owners}
        return {pair for a, b in names if a and b for pair in ((a, b), (b, a))}

    def _rows(self, loads: Mapping[int, Arm]) -> Iterator[tuple[int, int, int, int]]:
        """Each contact's row, the robot's body or its load, the other, and the normal's sign."""
        geoms, owners = self._data.contact.geom, self._model.geom_bodyid
        wanted = self._own[geoms]
        for load in loads:
            wanted |= owners[geoms] == load
        for row in np.flatnonzero(wanted[:, 0] != wanted[:, 1]).tolist():
            first, second = owners[geoms[row]].tolist()
            yield (row, first, second, -1) if wanted[row, 0] else (row, second, first, 1)

    def _rides(self, other: int, load: int) -> bool:
        """Whether a thing is inside the load, where it may rattle."""
        geoms = np.flatnonzero(self._model.geom_bodyid == load)
        reach = np.abs(self._model.geom_pos[geoms]).max(axis=0)
        x, y, z = self._data.xpos[other] - self._data.xpos[load]
        return bool(other in self._names and math.hypot(x, y) < reach[0] and z > -reach[2])
