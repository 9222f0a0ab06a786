from tandem_core.names import listed
from tandem_core.skill import Resource, Type, skill
from tandem_service import people, wording
from tandem_service.attendant import Attendant
from tandem_service.description import Description
from tandem_service.sights import Seen


@skill(
    doing="Counting",
    verbs=["count up"],
    arguments={"person": Type.TEXT, "source": Type.PLACE},
    preconditions=["$agent isAt $source"],
    effects=["$person wereCountedIn $source"],
    resources=[Resource.BASE, Resource.HEAD],
)
async def count_people(attendant: Attendant, person: str, source: str) -> None:
    """Count the people of some description in a room or at a place."""
    area, wanted = attendant.area(source), Description.of(person, attendant.robot.world())
    present = [seen async for seen in people.look_round(attendant, area)][-1]
    for someone in present if wanted.looks else ():
        await people.size_up(attendant, someone)
    number = sum(wanted.suits(p) for p in present if p.id in attendant.sights.people)
    traits = listed(wording.traits(Seen("", qualities=frozenset(wanted.looks)), "looks"))
    who = "is 1 person" if number == 1 else f"are {number} people"
    attendant.findings.append(
        " ".join(f"There {who} {traits} {wording.around(area, attendant.site)}.".split())
    )
