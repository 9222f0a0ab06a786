"""A simulated hand's hold on a thing.

The fingers close on it by real contact. Once both sides press on it, and friction can bear its
weight, a weld takes over and the fingers rest on stops, because soft contacts creep and chatter.
A thing that is too heavy gets no weld, and slides out by itself.
"""

from collections.abc import Mapping, Set

import mujoco
import numpy as np

from tandem_core.scene import Array
from tandem_description import Arm, Body, Hand

FRICTION = 1.0
GRAVITY = 9.81

SQUEEZING = 0.9
"""The share of its effort with which a finger must be closing."""

OPPOSED = 0.7
"""The least cosine between a contact's normal and the direction in which the hand closes."""

EASE = 0.02
"""The share of its travel by which a finger's stop takes it off the thing."""


def add_grip(spec: mujoco.MjSpec, body: Body, hand: Hand) -> None:
    for joint in map(spec.joint, body.controllers[hand.name].joints):
        joint.solref_limit, joint.solimp_limit[:2] = (0.01, 1), (0.99, 0.999)
    for link in hand.links:
        for geom in spec.body(link).geoms:
            # With priority, the finger's friction counts, whatever the thing's is.
            geom.priority, geom.friction[0], geom.solref = 1, FRICTION, (0.01, 1)
            geom.solimp[:2] = 0.99, 0.999
    weld = spec.add_equality(name=hand.name, type=mujoco.mjtEq.mjEQ_WELD, active=False)
    weld.objtype, weld.name1, weld.solref = mujoco.mjtObj.mjOBJ_BODY, hand.centre, (0.01, 1)
    weld.solimp[:2] = 0.99, 0.999


class Grip:
    def __init__(self, body: Body, arm: Arm) -> None:
        self.arm = arm
        self.thing = ""
        """The id of what it holds."""
        self._hand = hand = arm.hand
        self._joints = body.controllers[hand.name].joints
        efforts = np.array([body.joints[joint].effort for joint in self._joints])
        self._closing = np.sign(np.subtract(hand.closed, hand.open)) / efforts
        self._travel = np.array(
            [(body.joints[j].lower, body.joints[j].upper) for j in self._joints]
        )
        self._stops = self._travel
        self._offset = np.zeros(7)
        self._surrendered = ""

    def bind(self, model: mujoco.MjModel, data: mujoco.MjData, things: Mapping[str, int]) -> None:
        self._model, self._data, self._things = model, data, things
        self._weld = model.equality(self._hand.name).id
        self._centre = model.body(self._hand.centre).id
        self._sides = [{model.body(pad.link).id for pad in side} for side in self._hand.pads]
        self._motors = np.array([model.actuator(joint).id for joint in self._joints])
        self._fingers = np.array([model.joint(joint).id for joint in self._joints])
        self._attach(self.thing if self.thing in things else "")

    def update(self, contacts: Mapping[str, Mapping[int, list[int]]]) -> None:
        """`contacts` has, for each thing, the rows of MuJoCo's contacts with each link."""
        squeeze = self._data.actuator_force[self._motors] * self._closing
        if self.thing:
            if squeeze.max() < SQUEEZING / 3:
                self._attach("")
            return
        if self._surrendered not in contacts:
            self._surrendered = ""
        if (squeeze > SQUEEZING).sum() < min(2, len(squeeze)):
            return
        for thing, links in contacts.items():
            if thing != self._surrendered and self._bears(thing, links):
                self._offset = self._offset_of(self._things[thing])
                self._stops = self._stops_here()
                self._attach(thing)
                return

    def fingertips(self) -> dict[str, tuple[Array, Array]]:
        """Where each pad is, and its share of the squeeze and the load that the weld stands for."""
        data, sides = self._data, self._hand.pads
        load = np.zeros(3)
        if self.thing:
            welded = data.efc_type == mujoco.mjtConstraint.mjCNSTR_EQUALITY
            rows = np.flatnonzero(welded & (data.efc_id == self._weld))
            load = data.efc_force[rows[:3]] if len(rows) else load
        across, tips = data.xmat[self._centre][1::3], {}
        for side in sides:
            for pad in side:
                link = data.body(pad.link)
                tips[pad.link] = link.xpos + link.xmat.reshape(3, 3) @ pad.at
        apart = np.sign((tips[sides[0][0].link] - tips[sides[1][0].link]) @ across)
        squeeze = apart * self._hand.force * across * bool(self.thing)
        return {
            pad.link: (tips[pad.link], (sign * squeeze + load / 2) / len(side))
            for sign, side in zip((1, -1), sides, strict=True)
            for pad in side
        }

    def surrender(self) -> None:
        """Let the thing be taken, though the fingers still press on it."""
        self._surrendered = self.thing
        self._attach("")

    def _bears(self, thing: str, links: Mapping[int, list[int]]) -> bool:
        left, right = (self._pressure(side, links) for side in self._sides)
        weight = self._model.body_subtreemass[self._things[thing]] * GRAVITY
        # An impact presses harder for a moment than the hand can go on doing.
        return bool(2 * FRICTION * min(left, right, self._hand.force) > weight)

    def _pressure(self, side: Set[int], links: Mapping[int, list[int]]) -> float:
        """The force with which one side presses across the hand. Resting on top does not count."""
        across = self._data.xmat[self._centre][1::3]
        total, force = 0.0, np.zeros(6)
        for row in (row for link in side for row in links.get(link, ())):
            if abs(self._data.contact.frame[row, :3] @ across) > OPPOSED:
                mujoco.mj_contactForce(self._model, self._data, row, force)
                total += force[0]
        return total

    def _stops_here(self) -> Array:
        here = self._data.qpos[self._model.jnt_qposadr[self._fingers]]
        here += EASE * np.subtract(self._hand.open, self._hand.closed)
        return np.where(np.outer(self._closing, (-1, 1)) > 0, here[:, None], self._travel)

    def _offset_of(self, thing: int) -> Array:
        data, offset, inverse = self._data, np.zeros(7), np.zeros(7)
        centre = self._centre
        mujoco.mju_negPose(inverse[:3], inverse[3:], data.xpos[centre], data.xquat[centre])
        mujoco.mju_mulPose(
            offset[:3], offset[3:], inverse[:3], inverse[3:], data.xpos[thing], data.xquat[thing]
        )
        return offset

    def _attach(self, thing: str) -> None:
        self.thing = thing
        self._data.eq_active[self._weld] = bool(thing)
        self._model.jnt_range[self._fingers] = self._stops if thing else self._travel
        if thing:
            self._model.eq_obj2id[self._weld] = self._things[thing]
            # An anchor, the thing's pose in the hand, and how firmly its turning is held.
            self._model.eq_data[self._weld, :11] = (0, 0, 0, *self._offset, 1)
