from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.meaning import SPEAKER
from tandem_core.names import plain
from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant
from tandem_service.description import Description
from tandem_service.sights import Seen
from tandem_service.viewpoints import FRESH

AT_A_PLACE = 1.5
CATCHING_UP = 30.0
"""Seconds."""


@skill(
    doing="Searching for",
    verbs=["search for"],
    arguments={"person": Type.TEXT, "source": Type.PLACE},
    preconditions=["$agent isAt $source"],
    effects=["$agent spots $person"],
    resources=[Resource.BASE, Resource.HEAD, Resource.VOICE],
)
async def search_person(attendant: Attendant, person: str, source: str) -> None:
    """Look for someone in a room or at a place. For a name, ask those who are there."""
    area, wanted = attendant.area(source), Description.of(person, attendant.robot.world())
    attendant.people.pop(person, None)
    tried = {other.id for other in attendant.people.values() if wanted.is_another}

    async def first_to_fit(present: list[Seen]) -> bool:
        while left := [candidate for candidate in present if candidate.id not in tried]:
            candidate = min(left, key=lambda other: _remoteness(attendant, other, area, wanted))
            tried.add(candidate.id)
            if found := await _if_fitting(attendant, candidate, wanted):
                attendant.people[person] = found
                attendant.look()
                return True
        return False

    # Someone who was met a moment ago, and is now said to be here, may still be on their way.
    met = {plain(other.label) for other in attendant.people.values()}
    deadline = now() + (CATCHING_UP if wanted.name and plain(wanted.name) in met else 0)
    memory = FRESH
    while True:
        present: list[Seen] = []
        async for present in people.look_round(attendant, area, memory):
            if await first_to_fit([p for p in present if _is_obvious(attendant, p, area, wanted)]):
                return
        if await first_to_fit(present):
            return
        if now() >= deadline:
            raise SkillFailed(Failure.NOBODY_THERE, person)
        memory = CATCHING_UP / 5


def _is_obvious(attendant: Attendant, person: Seen, area: str, wanted: Description) -> bool:
    """The operator, or someone nearer to another place, is meant only if nobody else is."""
    site = attendant.site
    if wanted.superlative:
        return True
    elsewhere = area in site.places and site.place_at(person.point, AT_A_PLACE) != area
    return not elsewhere and person is not attendant.people.get(SPEAKER)


def _remoteness(
    attendant: Attendant, person: Seen, area: str, wanted: Description
) -> tuple[bool, bool, float]:
    place = attendant.site.places.get(area)
    return (
        person is attendant.people.get(SPEAKER) and not wanted.superlative,
        not (wanted.suits(person) and plain(person.label) == plain(wanted.name)),
        (place.at if place else attendant.pose).distance(person.point),
    )


async def _if_fitting(attendant: Attendant, person: Seen, wanted: Description) -> Seen | None:
    if wanted.looks:
        await people.size_up(attendant, person)
    if not wanted.suits(person):
        return None
    if not wanted.name:
        return person
    met = person if person.label else await people.go_up_to(attendant, person)
    return (
        met if met and plain(await people.name_of(attendant, met)) == plain(wanted.name) else None
    )
