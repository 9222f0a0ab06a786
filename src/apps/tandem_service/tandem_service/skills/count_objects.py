from tandem_core.skill import Resource, Type, skill
from tandem_language import plural, singular
from tandem_service import things, wording
from tandem_service.attendant import Attendant


@skill(
    doing="Counting",
    verbs=["count up"],
    arguments={"object": Type.TEXT, "source": Type.PLACE},
    preconditions=["$agent isAt $source"],
    effects=["$object wereCountedAt $source"],
    resources=[Resource.BASE, Resource.HEAD],
)
async def count_objects(attendant: Attendant, object: str, source: str) -> None:
    """Count the things of a kind at a place or in a room."""
    area, wanted = attendant.area(source), await attendant.describe(object)
    number = len(wanted.among(await things.everything(attendant, area), attendant.pose))
    one = singular(wanted.entity.name)
    kind = " ".join([*sorted(wanted.looks), one if number == 1 else plural(one)])
    there = wording.at(area, attendant.site)
    attendant.findings.append(f"There {'is' if number == 1 else 'are'} {number} {kind} {there}.")
