"""Reach: hold an open hand over a thing or a place, touching nothing."""

from collections.abc import Iterator

import numpy as np

from tandem_core.scene import Array
from tandem_core.skill import Resource, Type, skill
from tandem_description import Arm
from tandem_motor.bridge import Bridge
from tandem_motor.gesturing import gesture
from tandem_motor.kinematics import Goal
from tandem_motor.motor import Motor

HOVER = 0.04
DWELL = 0.6


@skill(
    doing="Reaching",
    verbs=["reach for", "reach to", "reach towards"],
    arguments={"object": Type.PLACE, "hand": Type.TEXT, "pace": Type.TEXT},
    resources=[Resource.ARM, Resource.HEAD],
)
async def reach(motor: Motor, object: str, hand: str = "", pace: str = "") -> None:
    """Reach towards a thing, a place or a person."""
    await gesture(motor, object, _poses, DWELL, hand, pace)


def _poses(motor: Motor, arm: Arm, bridge: Bridge, subject: str) -> Iterator[Array]:
    workspace = motor.workspace
    x, y, _ = bridge.position(subject)
    floor = workspace.table_height
    if subject not in bridge.solids and bridge.person(subject) is not None:
        x, y = workspace.far, np.clip(y, -workspace.half_width, workspace.half_width)
        floor += 2 * HOVER
    below = [
        solid.top
        for solid in bridge.solids.values()
        if np.hypot(solid.x - x, solid.y - y) < solid.width + HOVER
    ]
    goal = Goal(np.array([x, y, max([floor, *below]) + HOVER]))
    seed = motor.jaws[arm.name].opened(motor.resting(arm), 2 * HOVER)
    if (there := motor.kinematics.reach(arm, goal, seed)).exact:
        yield there.posture
