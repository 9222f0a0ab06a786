"""Reach: hold an open hand over a thing or a place, touching nothing."""

from collections.abc import Iterator

import numpy as np

from tandem_core.skill import Resource, Type, skill
from tandem_motor.bridge import Bridge
from tandem_motor.kinematics import Goal
from tandem_motor.motor import Motor
from tandem_motor.routes import Route, roomiest

HOVER = 0.04
DWELL = 0.6


@skill(
    doing="Reaching",
    verbs=["reach for", "reach to", "reach towards"],
    arguments={"object": Type.PLACE},
    resources=[Resource.ARM, Resource.HEAD],
)
async def reach(motor: Motor, object: str) -> None:
    """Reach towards a thing, a place or a person."""
    async with motor.acting():
        bridge = motor.bridge()
        subject = bridge.subject(object)
        if motor.arm_holding(subject):
            return
        route = roomiest(_routes(motor, bridge, object, subject), subject)
        await motor.drive.follow(route.trajectory)
        await motor.drive.pause(DWELL)


def _routes(motor: Motor, bridge: Bridge, reference: str, subject: str) -> Iterator[Route]:
    workspace = motor.workspace
    x, y, _ = position = bridge.position(reference)
    floor = workspace.table_height
    if subject not in bridge.solids and bridge.person(reference) is not None:
        x, y = workspace.far, np.clip(y, -workspace.half_width, workspace.half_width)
        floor += 2 * HOVER
    below = [
        solid.top
        for solid in bridge.solids.values()
        if np.hypot(solid.x - x, solid.y - y) < solid.width + HOVER
    ]
    goal = Goal(np.array([x, y, max([floor, *below]) + HOVER]))
    for arm in motor.free_arms(position, subject):
        router = motor.router(arm, bridge.solids.values())
        seed = motor.jaws[arm.name].opened(router.start, 2 * HOVER)
        if (there := motor.kinematics.reach(arm, goal, seed)).exact:
            yield from router.to(there.posture)
