"""Point: aim the closed fingers at something, from a little way off."""

import math
from collections.abc import Iterator

import numpy as np

from tandem_core.scene import Array
from tandem_core.skill import Resource, Type, skill
from tandem_description import CAMERA, Arm
from tandem_motor.bridge import Bridge
from tandem_motor.gesturing import gesture
from tandem_motor.kinematics import Goal
from tandem_motor.motor import Motor

STAND_OFFS = (0.12, 0.17, 0.24)
"""Metres from the target to the hand, by choice, where the arm reaches that far."""

AIM = math.radians(3)
DWELL = 1.0


@skill(
    doing="Pointing",
    verbs=["point at", "point to", "show"],
    arguments={"object": Type.PLACE, "hand": Type.TEXT, "pace": Type.TEXT},
    resources=[Resource.ARM, Resource.HEAD],
)
async def point(motor: Motor, object: str, hand: str = "", pace: str = "") -> None:
    """Point at a thing, a place or a person."""
    await gesture(motor, object, _poses, DWELL, hand, pace)


def _poses(motor: Motor, arm: Arm, bridge: Bridge, subject: str) -> Iterator[Array]:
    for stand_off in STAND_OFFS:
        if (posture := _aimed(motor, arm, bridge.position(subject), stand_off)) is not None:
            yield posture


def _aimed(motor: Motor, arm: Arm, target: Array, stand_off: float) -> Array | None:
    """Start on the line from above the resting hand, and aim again from wherever the hand gets."""
    kinematics, posture = motor.kinematics, motor.resting(arm)
    resting, eye = (kinematics.frame(site, posture)[0] for site in (arm.hand.centre, CAMERA))
    source = (resting + eye) / 2
    distance = math.dist(source, target)
    furthest = motor.workspace.far - source[0]
    position = source + (target - source) * min(1 - stand_off / distance, 1.5 * furthest / distance)
    for attempt in range(12):
        up = (position - target) / max(math.dist(position, target), 1e-6)
        goal = Goal(position, up=up)
        posture = kinematics.reach(arm, goal, posture, relax=not attempt).posture
        position, turn = kinematics.frame(arm.hand.centre, posture)
        if turn[:, 2] @ (position - target) > math.cos(AIM) * np.linalg.norm(position - target):
            return posture
    return None
