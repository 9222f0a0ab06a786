from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant


@skill(
    doing="Greeting",
    arguments={"person": Type.TEXT},
    preconditions=["$agent isNextTo $person"],
    effects=["$agent greeted $person"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def greet(attendant: Attendant, person: str) -> None:
    """Say hello to someone, by name if that is known."""
    met = await people.meet(attendant, person)
    await attendant.say(f"Hello{f', {met.label}' if met and met.label else ''}. Nice to meet you.")
