from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant

CATCHING_UP = 1.5
"""Seconds."""


@skill(
    doing="Guiding",
    verbs=["show the way to"],
    arguments={"person": Type.TEXT, "destination": Type.PLACE},
    preconditions=["$agent isNextTo $person"],
    effects=["$person wasLedTo $destination"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def guide_person(attendant: Attendant, person: str, destination: str) -> None:
    """Lead someone to a place."""
    area, guest = attendant.area(destination), await people.meet(attendant, person)
    if guest is None:
        raise SkillFailed(Failure.NOBODY_THERE)
    await attendant.say(f"Please follow me to the {area}.")
    await attendant.robot.drive("guide", {"person": guest.id, "destination": area})
    await attendant.gaze(CATCHING_UP)
    people.keep_company(attendant, person)
    await attendant.say(f"Here we are. This is the {area}.")
