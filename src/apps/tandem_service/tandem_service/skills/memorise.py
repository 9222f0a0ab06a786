from tandem_core.errors import Failure, Refused, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant


@skill(
    doing="Memorising",
    verbs=["memorize", "remember", "enrol"],
    arguments={"person": Type.TEXT},
    preconditions=["$agent isNextTo $person"],
    effects=["$agent memorised $person"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def memorise(attendant: Attendant, person: str) -> None:
    """Ask someone's name, and learn their face."""
    name = await people.name_of(attendant, await people.meet(attendant, person))
    if not name:
        raise SkillFailed(Failure.PARTNER_SILENT, detail="I heard no name")
    await attendant.say(f"Please look at me, {name}, so that I can learn your face.")
    try:
        await attendant.robot.enrol(name)
    except Refused as refused:
        raise SkillFailed(Failure.PARTNER_SILENT, detail=f"it did not work: {refused}") from refused
    await attendant.say("Thank you. I will know you next time.")
