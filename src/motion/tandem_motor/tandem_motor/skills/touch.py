"""Touch: with a fingertip on either side, whose force is limited, where an arm's is not."""

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_motor.grasping import enclose
from tandem_motor.motor import Motor

PRESSES = (0.006, 0.016, 0.028)
"""How much narrower than the thing the fingers close, until they feel it."""

FELT = 0.0015
DWELL = 0.25


@skill(
    doing="Touching",
    verbs=["tap"],
    arguments={"object": Type.THING},
    preconditions=["not ? covers $object"],
    effects=["$agent touches $object"],
    resources=[Resource.ARM, Resource.HEAD],
)
async def touch(motor: Motor, object: str) -> None:
    """Touch a thing lightly, and leave it where it is."""
    async with motor.acting():
        thing = motor.world().find(object)
        if motor.arm_holding(thing.id):
            return
        arm, _, width = await enclose(motor, thing.id)
        jaws = motor.jaws[arm.name]
        motor.around.add(arm.name)
        for press in PRESSES:
            wanted = max(width - press, jaws.narrowest)
            await motor.move(jaws.opened(motor.drive.posture, wanted), pace=0.6)
            if jaws.aperture(motor.drive.posture) > wanted + FELT:
                await motor.drive.pause(DWELL)
                return
        raise SkillFailed(Failure.NOT_SEEN, thing.id)
