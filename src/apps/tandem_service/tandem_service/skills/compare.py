import contextlib

from tandem_core.facts import quote
from tandem_core.names import listed
from tandem_core.skill import Resource, Type, skill
from tandem_service import things, wording
from tandem_service.attendant import Attendant
from tandem_service.description import volume
from tandem_service.sights import Seen

DENSITY = 700.0
"""In kg for each cubic metre of a thing's extents: between a packet of food and a drink."""


@skill(
    doing="Picking out",
    verbs=["pick out"],
    arguments={"object": Type.TEXT, "source": Type.PLACE},
    preconditions=["$agent isAt $source"],
    effects=["$object wasSoughtAt $source"],
    resources=[Resource.BASE, Resource.HEAD],
)
async def compare(attendant: Attendant, object: str, source: str) -> None:
    """Find out which thing at a place is the largest, the lightest and so on."""
    area, wanted = attendant.area(source), await attendant.describe(object)
    fitting = wanted.among(await things.everything(attendant, area), attendant.pose)
    there, kind = wording.at(area, attendant.site), wanted.entity.name
    if not fitting:
        return attendant.findings.append(f"I see no {kind} {there}.")
    if wanted.superlative in ("heaviest", "lightest"):
        weights = {thing: await _weight(attendant, thing) for thing in fitting}
        fitting.sort(key=weights.__getitem__, reverse=wanted.superlative == "heaviest")
    best = [f"the {wording.name(thing)}" for thing in fitting[: wanted.entity.count or 1]]
    verb = "is" if len(best) == 1 else "are"
    attendant.findings.append(f"The {wanted.superlative} {kind} {there} {verb} {listed(best)}.")
    return None


async def _weight(attendant: Attendant, thing: Seen) -> float:
    """What its kind is known to weigh, or else a guess from its size."""
    for known in await attendant.robot.query(f"{quote(wording.name(thing))} weighs ?kg"):
        with contextlib.suppress(ValueError):
            return float(known)
    return DENSITY * volume(thing)
