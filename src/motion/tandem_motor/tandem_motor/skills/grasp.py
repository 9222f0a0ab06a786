"""Grasp: close a hand on a thing, lift it straight up, and hold it out of the way."""

import math

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_motor.grasping import LEANS, enclose
from tandem_motor.hands import Held
from tandem_motor.kinematics import attitude, yaw_of
from tandem_motor.manner import choice
from tandem_motor.motor import FINGERTIP, SLIP, SQUEEZE, Motor

MISTAKEN = 0.018
"""Fingers that stop this much wider than the thing have closed on something else."""


@skill(
    doing="Grasping",
    verbs=["grab", "pick up", "take", "lift", "hold", "get"],
    arguments={"object": Type.THING, "manner": Type.TEXT, "hand": Type.TEXT, "pace": Type.TEXT},
    preconditions=["not ? covers $object"],
    effects=["$agent holds $object"],
    resources=[Resource.ARM, Resource.HEAD],
)
async def grasp(
    motor: Motor, object: str, manner: str = "", hand: str = "", pace: str = ""
) -> None:
    """Pick a thing up and hold it."""
    lean = LEANS[choice("manner", manner or "top", LEANS)]
    async with motor.acting(hand=hand, pace=pace, straight_on=True):
        bridge = motor.bridge()
        thing = bridge.world.find(object)
        if motor.arm_holding(thing.id):
            return
        if riders := bridge.riders(bridge.exposed(thing)):
            raise SkillFailed(Failure.BLOCKED, thing.id, riders[0].id)
        arm, solid, width = await enclose(motor, thing.id, lean)

        jaws = motor.jaws[arm.name]
        empty = max(width - SQUEEZE, jaws.narrowest)
        motor.around.add(arm.name)
        await motor.move(jaws.opened(motor.drive.posture, empty))
        low, high = motor.kinematics.jaws(arm.hand, motor.drive.posture)
        if high - low < empty + SLIP:
            raise SkillFailed(Failure.SLIPPED if thing.visible else Failure.NOT_SEEN, thing.id)
        if high - low > width + MISTAKEN:
            raise SkillFailed(Failure.BLOCKED, thing.id)

        position, turn = motor.pose(arm)
        offset = turn.T @ (solid.centre - position)
        offset[1] = (low + high) / 2  # the fingers know this better than the eyes
        yaw, scene = yaw_of(turn), bridge.world.scene
        lean = math.copysign(lean, turn[:, 2] @ attitude(yaw, 0)[:, 0])
        contents = tuple(
            scene[other.id] for other in bridge.solids.values() if solid.contains(other)
        )
        motor.around.discard(arm.name)
        motor.lifting[arm.name] = solid.top + 2 * FINGERTIP
        motor.held[arm.name] = Held(
            thing, solid, offset, solid.yaw - yaw, high - low, contents, lean
        )
        await motor.withdraw(arm)
        if arm.name not in motor.held:
            raise SkillFailed(Failure.SLIPPED, thing.id)
