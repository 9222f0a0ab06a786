from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant


@skill(
    doing="Recognising",
    verbs=["recognize", "identify"],
    arguments={"person": Type.TEXT},
    preconditions=["$agent isNextTo $person"],
    effects=["$agent recognised $person"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def recognise(attendant: Attendant, person: str) -> None:
    """Tell someone who they are, by their face."""
    met = await people.meet(attendant, person)
    name = await people.recognised(attendant)
    if met and name:
        met.label = name
    await attendant.say(f"I know you. You are {name}." if name else "I don't know your face.")
