from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant


@skill(
    doing="Going up to",
    verbs=["go up to"],
    arguments={"person": Type.TEXT},
    preconditions=["$agent spots $person"],
    effects=["$agent isNextTo $person"],
    resources=[Resource.BASE],
)
async def approach(attendant: Attendant, person: str) -> None:
    """Go up to someone who was found."""
    await people.meet(attendant, person)
