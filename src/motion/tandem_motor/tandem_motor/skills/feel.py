"""Feel: a guarded reach that finds out by touch what is at a spot, seen or not."""

import itertools
import math
from dataclasses import replace

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array, Thing
from tandem_core.skill import Resource, Type, skill
from tandem_motor.motor import FINGERTIP, Motor
from tandem_motor.routes import Route, roomiest
from tandem_motor.touching import DWELL, STAND_OFF, feel_down, fingertips_to

START = 0.1
"""How far above the table the fingertips start, unless something higher is known to be there."""

SAME_TOP = 0.015
"""A known thing whose top is this near to the contact is the one that was felt."""

WIDTH = 0.045
"""Of a thing that has only been felt."""


@skill(
    doing="Feeling",
    verbs=["feel for", "probe"],
    arguments={"object": Type.PLACE, "hand": Type.TEXT, "pace": Type.TEXT},
    resources=[Resource.ARM, Resource.HEAD],
)
async def feel(motor: Motor, object: str, hand: str = "", pace: str = "") -> None:
    """Feel for a thing, or for whatever is at a place, and report where it was found."""
    await motor.await_forces()
    async with motor.acting(hand=hand, pace=pace, straight_on=True):
        bridge, table = motor.bridge(), motor.workspace.table_height
        subject = bridge.subject(object)
        if motor.arm_holding(subject):
            return
        scene = bridge.world.scene
        x, y, _ = scene[subject].position if subject in scene else bridge.position(subject)

        def choose() -> Route:
            now = motor.bridge()
            tops = [s.top for s in now.solids.values() if math.dist((s.x, s.y), (x, y)) < s.width]
            start = max([table + START, *(top + 2 * STAND_OFF for top in tops)])
            return roomiest(fingertips_to(motor, now, np.array([x, y, start]), subject), subject)

        route = await motor.plan(choose)
        await motor.drive.follow(route.trajectory)
        depth = motor.pose(route.arm)[0][2] - FINGERTIP - table - STAND_OFF / 2
        if not (contact := await feel_down(motor, route.arm, depth)):
            raise SkillFailed(Failure.NOT_SEEN, subject)
        try:
            motor.found = _found(motor, contact.point)
            await motor.drive.pause(DWELL)
        finally:
            motor.found = None


def _found(motor: Motor, point: Array) -> Thing:
    """The known thing that the contact is on, moved as little as agrees with it; or a new one."""
    scene, (x, y, z) = motor.world().scene, point.tolist()

    def beside(thing: Thing) -> float:
        return math.dist(thing.position[:2], (x, y)) - thing.radius

    alike = [t for t in scene.objects() if abs(t.top - z) < SAME_TOP and beside(t) < t.radius]
    if thing := min(alike, key=beside, default=None):
        share = max(beside(thing), 0.0) / max(beside(thing) + thing.radius, 1e-6)
        at = np.add(thing.position, share * (point - thing.position) * (1, 1, 0))
        return replace(thing, position=tuple(at.tolist()), visible=True, confidence=0.5, age=0.0)
    height = z - motor.workspace.table_height
    name = next(name for n in itertools.count(1) if (name := f"felt_{n}") not in scene)
    return Thing(name, (x, y, z - height / 2), (WIDTH, WIDTH, height), confidence=0.5)
