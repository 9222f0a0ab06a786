from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import plain
from tandem_core.skill import Resource, Type, skill
from tandem_language.kinds import covers
from tandem_service import things
from tandem_service.attendant import Attendant
from tandem_service.sights import Seen


@skill(
    doing="Searching for",
    verbs=["search for"],
    arguments={"object": Type.TEXT, "source": Type.PLACE},
    preconditions=["$agent isAt $source"],
    effects=["$agent finds $object", "$agent surveyed $source"],
    resources=[Resource.BASE, Resource.HEAD],
)
async def search_objects(attendant: Attendant, source: str, object: str = "") -> None:
    """Look for a thing at a place, or on each surface of a room."""
    area, site, sights = attendant.area(source), attendant.site, attendant.sights
    if not object:
        await things.everything(attendant, area)
    elif site.names.get(plain(object)) == area and area in site.places:  # the furniture itself
        await things.stand_before(attendant, area)
        attendant.things[object] = Seen(area, attendant.pose.point, place=area)
    else:
        attendant.things.pop(object, None)
        wanted = await attendant.describe(object)
        taken = {thing.id for thing in attendant.things.values() if wanted.is_another}

        def fitting(seen: list[Seen]) -> list[Seen]:
            found = wanted.among(seen, attendant.pose)
            return [thing for thing in found if thing.id not in taken | attendant.shunned]

        def is_likely(place: str) -> bool:
            keeps = site.places[place].keeps
            usual = any(covers(kept, wanted.entity.name, site.categories) for kept in keeps)
            return usual or bool(fitting(sights.at(place)))

        found: list[Seen] = []
        async for seen in things.examine_all(attendant, area, is_likely):
            # The largest in a room is known only once all of it has been seen.
            if (found := fitting([*found, *seen])) and not wanted.superlative:
                break
        if not found:
            raise SkillFailed(Failure.NOT_SEEN, object)
        attendant.things[object] = found[0]
    attendant.look()
