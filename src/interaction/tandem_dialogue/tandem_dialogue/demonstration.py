"""Watching people do something, and making a program of one such showing."""

import asyncio
import contextlib
from collections.abc import Mapping, Sequence

from tandem_core import phrasing
from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed, Unavailable
from tandem_core.events import Observation
from tandem_core.meaning import Talk
from tandem_core.program import Program, Step
from tandem_core.skill import Request
from tandem_core.turns import BUSY, Stance, State
from tandem_dialogue import generalising, imitation
from tandem_dialogue.conversation import Abandoned, Cannot, Conversation
from tandem_dialogue.floor import Utterance

CATCHING_UP = 0.6
"""Seconds that the facts may lag behind an observation of the same action."""

ENDINGS = ("It is finished.", "Never mind.")
OFFERS = (Talk.WATCH, Talk.WATCH_ACTION, Talk.WATCH_PLAN)


async def learn(talk: Conversation, name: str, values: Mapping[str, str]) -> None:
    """`values` are the things and places that the command named, which become its arguments."""
    before = talk.world
    with contextlib.suppress(Unavailable):
        await talk.robot.mark()
    shown = await watch(talk)
    steps = generalising.to_effects(shown, before)
    if not steps:
        raise Cannot(f'I saw nothing change, so I have not learned "{name}".')
    named = {role: before.name(value) for role, value in values.items()}
    program = Program(
        name=name,
        arguments=tuple(values),
        steps=tuple(generalising.with_arguments(step, named) for step in steps),
        taught=talk.taught,
    )
    repertoire = talk.robot.repertoire()
    told = ", then ".join(repertoire.describe(step, talk.world) for step in steps)
    talk.say(f'So "{name}" is: {told}.')
    trial = await _tried(talk, Request(name, values, program=program))
    if not await talk.confirm(f"{trial} Shall I keep it?"):
        raise Cannot(f'Ok, I have not kept "{name}".')
    await talk.robot.save([program])


async def _tried(talk: Conversation, request: Request) -> str:
    """With things as they were before the showing, since afterwards it is already done."""
    talk.floor.take(BUSY)
    try:
        await talk.robot.imagine(request, from_mark=True)
    except SkillFailed as failed:
        if failed.failure == Failure.UNAVAILABLE:
            return "I have no way to try it in my head."
        return f"I tried it in my head, and it failed: {phrasing.cause(failed, '', talk.world)}."
    return "I tried it in my head, and it works."


async def watch(talk: Conversation, told: Sequence[Step] = ()) -> list[Step]:
    """The steps that people take, until one of them says that it is finished."""
    talk.watching = False
    onlooker = imitation.Onlooker(talk.world)
    onlooker.steps += told

    def notice() -> None:
        onlooker.notice(talk.world)

    talk.on_facts.append(notice)
    talk.say('Ok. Show me, and say "it is finished" at the end.')
    try:
        while True:
            talk.floor.take(Stance(State.WAITING, suggestions=ENDINGS))
            item = await talk.floor.next()
            if isinstance(item, Observation):
                await _remark(talk, onlooker, item)
            elif await ends(talk, item, "Show me the next step"):
                return onlooker.steps
    finally:
        talk.on_facts.remove(notice)
        talk.occupied_until = now()


async def ends(talk: Conversation, said: Utterance, wanted: str) -> bool:
    """Whether what is said in a lesson, and is no step of it, is its end."""
    if said.action == Talk.CANCEL:
        raise Abandoned
    if said.action != Talk.FINISH and not await talk.aside(said):
        talk.insist(said, wanted)
    return said.action == Talk.FINISH


async def _remark(talk: Conversation, onlooker: imitation.Onlooker, seen: Observation) -> None:
    await asyncio.sleep(CATCHING_UP)
    onlooker.observe(seen, talk.world)
    theirs = [step for step in onlooker.steps if step.who == seen.agent]
    if seen.action:
        talk.say(phrasing.sighting(seen, talk.world))
    elif theirs:
        talk.say(f"I saw {seen.agent} {talk.robot.repertoire().describe(theirs[-1], talk.world)}.")
