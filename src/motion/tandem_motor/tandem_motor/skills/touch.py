"""Touch: with the fingertips, or with another thing as an instrument."""

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_motor.manner import sides
from tandem_motor.motor import Motor
from tandem_motor.skills.grasp import grasp
from tandem_motor.skills.release import put_back
from tandem_motor.touching import touch_with_fingers, touch_with_load


@skill(
    doing="Touching",
    verbs=["tap"],
    arguments={
        "object": Type.THING,
        "instrument": Type.THING,
        "hand": Type.TEXT,
        "pace": Type.TEXT,
    },
    preconditions=["not ? covers $object"],
    effects=["$agent touches $object"],
    resources=[Resource.ARM, Resource.HEAD],
)
async def touch(
    motor: Motor, object: str, instrument: str = "", hand: str = "", pace: str = ""
) -> None:
    """Touch a thing lightly, and leave it where it is."""
    if instrument:
        await _with_instrument(motor, object, instrument, hand, pace)
        return
    for side in sides(motor.body, hand):
        async with motor.acting(hand=side, pace=pace, straight_on=True):
            thing = motor.world().find(object)
            if not motor.arm_holding(thing.id):
                await touch_with_fingers(motor, thing.id)


async def _with_instrument(
    motor: Motor, object: str, instrument: str, hand: str, pace: str
) -> None:
    """An instrument that had to be picked up is put back."""
    thing, tool = (motor.world().find(reference).id for reference in (object, instrument))
    if thing == tool:
        raise SkillFailed(Failure.BAD_ARGUMENTS, thing, "a thing cannot touch itself")
    bridge = motor.bridge()
    bridge.exposed(bridge.world.find(thing))
    if borrowed := not motor.arm_holding(tool):
        await grasp.run(motor, tool, hand=hand, pace=pace)
    async with motor.acting(pace=pace, straight_on=True):
        if not (arm := motor.arm_holding(tool)):
            raise SkillFailed(Failure.SLIPPED, tool)
        await touch_with_load(motor, arm, thing)
    if borrowed:
        await put_back(motor, tool, pace)
