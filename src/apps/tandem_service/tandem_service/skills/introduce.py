from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant


@skill(
    doing="Introducing myself to",
    verbs=["introduce myself to"],
    arguments={"person": Type.TEXT},
    preconditions=["$agent isNextTo $person"],
    effects=["$person knows $agent"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def introduce(attendant: Attendant, person: str) -> None:
    """Tell someone about the robot."""
    await people.meet(attendant, person)
    await attendant.say(f"Hello. {attendant.answers.to('yourself')}")
