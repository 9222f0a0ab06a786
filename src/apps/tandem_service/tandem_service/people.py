"""Finding people, going up to them, and learning who they are."""

import asyncio
import math
from collections import Counter
from collections.abc import AsyncIterator

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.meaning import SPEAKER, Talk
from tandem_core.planar import Pose
from tandem_core.repertoire import Repertoire
from tandem_core.turns import Expects, Stance, State
from tandem_language import bare_name, parse
from tandem_service.attendant import GLANCE, NEXT_TO, Attendant
from tandem_service.sights import Seen
from tandem_service.things import IN_THE_WAY
from tandem_service.viewpoints import FRESH, Lookout, includes

SPEAKING = 1.35
"""Metres within which the robot need not go closer, even to hand something over."""
CLOSE = 0.85
SAME_SPOT = 1.0
MOST_VIEWS = 12
LONGEST_NAME = 3
"""Words."""


async def look_round(
    attendant: Attendant, area: str, memory: float = FRESH
) -> AsyncIterator[list[Seen]]:
    """Who is known to be in a room or at a place: at once, and after each further look."""
    site, sights = attendant.site, attendant.sights
    lookout = Lookout(site, area, sights, now() - memory)
    for _ in range(MOST_VIEWS):
        await attendant.gaze(2 * GLANCE)
        yield [person for person in sights.people.values() if includes(site, area, person.point)]
        if (view := lookout.next_view(attendant.pose)) is None:
            return
        try:
            await attendant.stand_at(view)
        except SkillFailed as failed:
            if failed.failure not in IN_THE_WAY:
                raise
            lookout.rule_out(view.point)


async def size_up(attendant: Attendant, person: Seen) -> None:
    """Get a view that shows what someone is like, if there has been none."""
    if person.qualities:
        return
    if attendant.pose.distance(person.point) < attendant.sights.eyes.reach:
        await attendant.face(person.point)
        await attendant.gaze(2 * GLANCE)
    if not person.qualities:
        await go_up_to(attendant, person)


async def go_up_to(attendant: Attendant, person: Seen) -> Seen | None:
    """Until it is they who are nearest. Their track may have a new name by then, or be gone."""
    for attempt in range(3):
        if attendant.pose.distance(person.point) > SPEAKING:
            try:
                await attendant.robot.drive("go_to", {"destination": _way_to(attendant, person)})
            except SkillFailed as failed:
                if failed.failure not in (Failure.NOBODY_THERE, Failure.PERSON_LOST):
                    raise
        await attendant.face(person.point, 0.2)
        await attendant.gaze(GLANCE * (1 + 2 * attempt))
        present = in_view(attendant)
        if person not in present:
            again = [p for p in present if math.dist(p.point, person.point) < SAME_SPOT / 2]
            if not again:
                continue
            again[0].label, person = again[0].label or person.label, again[0]
        if present[0] is person and attendant.pose.distance(person.point) <= SPEAKING:
            return person
        if present[0] is not person:
            await _edge_in(attendant, person, present[0])
    return person if person in in_view(attendant) else None


def _way_to(attendant: Attendant, person: Seen) -> str:
    """Navigation finds a track by itself, and keeps up if they walk on."""
    if person.id not in attendant.robot.world().scene:
        raise SkillFailed(Failure.PERSON_LOST)
    return person.id


async def _edge_in(attendant: Attendant, person: Seen, other: Seen) -> None:
    """Stand where there is no doubt who is being spoken to."""
    pose = attendant.pose
    around = [Pose(*person.point, step * math.tau / 12).then(Pose(-CLOSE)) for step in range(12)]
    clear = [
        spot
        for spot in around
        if spot.distance(other.point) > CLOSE + 0.25
        and not attendant.site.grid.at(spot.outward([(0, 0), (0, 0.4), (0, -0.4), (-0.4, 0)])).any()
    ]
    for spot in sorted(clear, key=lambda spot: pose.distance(spot.point))[:2]:
        try:
            return await attendant.stand_at(spot)
        except SkillFailed as failed:
            if failed.failure not in IN_THE_WAY:
                raise
    return None


def in_view(attendant: Attendant) -> list[Seen]:
    """The nearest first."""
    people = [p for p in attendant.sights.people.values() if now() - p.time < 3 * GLANCE]
    return sorted(people, key=lambda person: attendant.pose.distance(person.point))


def nearest(attendant: Attendant, within: float = 3.0) -> Seen | None:
    near = [p for p in in_view(attendant) if attendant.pose.distance(p.point) < within]
    return next(iter(near), None)


async def meet(attendant: Attendant, words: str) -> Seen | None:
    """Be face to face with someone who was found. Only an operator may be out of sight."""
    person = attendant.people.get(words)
    if words == SPEAKER and attendant.origin:
        if person is None or attendant.pose.distance(person.point) > NEXT_TO:
            await _return(attendant, attendant.origin)
        person = person or nearest(attendant)  # if they went unnoticed when they gave the errand
        person = person and (await go_up_to(attendant, person) or nearest(attendant))
    elif person is None:
        raise SkillFailed(Failure.PRECONDITION, detail=f"I have not found {words}")
    else:
        person = await go_up_to(attendant, person)
    if person:
        attendant.people[words] = person
    else:
        attendant.people.pop(words, None)
    attendant.look()
    if person is None and words != SPEAKER:
        raise SkillFailed(Failure.PERSON_LOST)
    return person


async def _return(attendant: Attendant, origin: Pose) -> None:
    operator = attendant.people.get(SPEAKER)
    if operator is None or operator.id not in attendant.robot.world().scene:
        await attendant.stand_at(origin, within=0.3)


def keep_company(attendant: Attendant, words: str) -> None:
    """After a walk together, on which their track may have broken."""
    attendant.look()
    person = attendant.people.get(words)
    if person not in in_view(attendant) and (beside := nearest(attendant)):
        beside.label = beside.label or (person.label if person else "")
        attendant.people[words] = beside
    if words == SPEAKER:
        attendant.origin = attendant.pose


async def recognised(attendant: Attendant) -> str:
    """The name that most of a few frames give the nearest face."""
    names: Counter[str] = Counter()
    for _ in range(3):
        if name := attendant.robot.face():
            names[name] += 1
        await asyncio.sleep(GLANCE)
    return next((name for name, times in names.items() if times >= 2), "")


async def name_of(attendant: Attendant, person: Seen | None) -> str:
    """Of whoever the robot is facing: remembered, recognised, or else asked."""
    name = (person and person.label) or await recognised(attendant)
    for question in ("Hello, what is your name?", "I did not catch that. What is your name?"):
        if not name:
            stance = Stance(State.ASKING, Expects.NAME)
            name = _name_in(
                await attendant.ask(question, stance, attendant.patience.answer), attendant
            )
    if person:
        person.label = name
    return name


def _name_in(answer: str, attendant: Attendant) -> str:
    vocabulary = Repertoire({}, {}).vocabulary(attendant.robot.world())
    acts = parse(answer, vocabulary).acts
    for act in acts:
        if act.action == Talk.INTRODUCE:
            return act.topic
    name = bare_name(answer)
    is_talk = any(act.action in tuple(Talk) and act.action != Talk.NAME for act in acts)
    return name if len(name.split()) <= LONGEST_NAME and not is_talk else ""
