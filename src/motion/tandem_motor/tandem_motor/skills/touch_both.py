"""Touch both: two things at the same time, one with each hand."""

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_motor.manner import sides
from tandem_motor.motor import Motor
from tandem_motor.touching import pinch
from tandem_motor.two_hands import enclose_both


@skill(
    doing="Touching",
    arguments={"object": Type.THING, "other": Type.THING, "pace": Type.TEXT},
    preconditions=["not ? covers $object", "not ? covers $other"],
    effects=["$agent touches $object", "$agent touches $other"],
    resources=[Resource.ARM, Resource.HEAD],
)
async def touch_both(motor: Motor, object: str, other: str, pace: str = "") -> None:
    """Touch one thing while touching another."""
    sides(motor.body, "both")  # which a robot with one hand declines
    async with motor.acting(pace=pace):
        one, two = (motor.world().find(reference).id for reference in (object, other))
        if one == two:
            raise SkillFailed(Failure.BAD_ARGUMENTS, one, "it takes two things")
        await pinch(motor, await enclose_both(motor, one, two))
