import asyncio
import re
from typing import Any

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_core.turns import Stance, State
from tandem_service import people
from tandem_service.attendant import Attendant

FOLLOWING = Stance(State.WAITING, suggestions=("We are here.",))
ARRIVED = re.compile(
    r"\b(we( a|.)re (here|there)|here we are|we( ha|.)ve arrived|this is (it|the place))\b",
    re.IGNORECASE,
)
LAST_WORD = 3.0
"""Seconds to wait, at the destination, for them to say so."""


@skill(
    doing="Following",
    verbs=["walk behind"],
    arguments={"person": Type.TEXT, "destination": Type.PLACE},
    preconditions=["$agent isNextTo $person"],
    effects=["$agent followed $person", "$person wasFollowedTo $destination"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def follow_person(attendant: Attendant, person: str, destination: str = "") -> None:
    """Follow someone until they say that this is the place, or stay there."""
    leader = await people.meet(attendant, person)
    if leader is None:
        raise SkillFailed(Failure.NOBODY_THERE)
    arguments = {"person": leader.id} | ({"destination": destination} if destination else {})
    with attendant.listening(FOLLOWING, lambda text: bool(ARRIVED.search(text))) as arrived:
        await attendant.say("I will follow you. Tell me when we have arrived.")
        following = asyncio.ensure_future(attendant.robot.drive("follow", arguments))
        try:
            ends: list[asyncio.Future[Any]] = [following, arrived]
            await asyncio.wait(ends, return_when=asyncio.FIRST_COMPLETED)
            if following.done():
                following.result()
                await asyncio.wait([arrived], timeout=LAST_WORD)
        finally:
            following.cancel()
            await asyncio.gather(following, return_exceptions=True)
    people.keep_company(attendant, person)
    await people.meet(attendant, person)
    await attendant.say("Here we are.")
