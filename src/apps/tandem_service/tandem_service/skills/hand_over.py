from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_service import people, things
from tandem_service.attendant import Attendant


@skill(
    doing="Handing over",
    arguments={"object": Type.TEXT, "person": Type.TEXT},
    preconditions=["$agent holds $object", "$agent isNextTo $person"],
    effects=["not $agent holds $object", "$person holds $object"],
    resources=[Resource.BASE, Resource.ARM, Resource.HEAD, Resource.VOICE],
)
async def hand_over(attendant: Attendant, object: str, person: str) -> None:
    """Give a thing to someone."""
    name = object if object in attendant.held else things.found(attendant, object).id
    if await people.meet(attendant, person) is None:
        raise SkillFailed(Failure.NOBODY_THERE, detail="there is nobody to take it")
    await attendant.say("Here you are.")
    await attendant.robot.move("release", {"object": name})
    attendant.look()
