from tandem_core.skill import Resource, Type, skill
from tandem_service import things, wording
from tandem_service.attendant import Attendant


@skill(
    doing="Listing",
    verbs=["make a list of"],
    arguments={"object": Type.TEXT, "source": Type.PLACE},
    preconditions=["$agent isAt $source"],
    effects=["$object wereListedAt $source"],
    resources=[Resource.BASE, Resource.HEAD],
)
async def list_objects(attendant: Attendant, object: str, source: str) -> None:
    """Find out what is at a place or in a room."""
    area, wanted = attendant.area(source), await attendant.describe(object)
    fitting = wanted.among(await things.everything(attendant, area), attendant.pose)
    seen = wording.inventory(fitting) or f"no {wanted.entity.name}"
    if len(fitting) == 1 and fitting[0].label and fitting[0].qualities:
        seen += f" ({', '.join(sorted(fitting[0].qualities))})"
    attendant.findings.append(f"I saw {seen} {wording.at(area, attendant.site)}.")
