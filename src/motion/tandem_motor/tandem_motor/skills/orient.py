"""Orient: turn the head to something for a moment."""

from tandem_core.skill import Resource, Type, skill
from tandem_motor.motor import Motor

DWELL = 1.2


@skill(
    doing="Looking",
    verbs=["look at", "look", "face"],
    arguments={"object": Type.PLACE},
    resources=[Resource.HEAD],
)
async def orient(motor: Motor, object: str) -> None:
    """Look at a thing, a place or a person."""
    async with motor.acting(arms=False):
        target = motor.bridge().position(object)
        await motor.move(motor.kinematics.look(target, motor.drive.posture).posture)
        await motor.drive.pause(DWELL)
