"""Saying what people do, and learning an action from one showing and a sentence."""

from dataclasses import replace

from tandem_core import phrasing, referring
from tandem_core.clock import now
from tandem_core.errors import Refused
from tandem_core.events import Observation
from tandem_core.meaning import Act, Entity
from tandem_core.names import ROBOT, listed, plain
from tandem_core.repertoire import noun
from tandem_dialogue import commands, naming, reference
from tandem_dialogue.conversation import Cannot, Conversation

RECENT = 180.0
"""Seconds for which a sentence can still be about the last thing that was seen."""


async def start(talk: Conversation, _: Act) -> None:
    talk.watching = True
    talk.say("Ok. Show me something.")


async def finish(talk: Conversation, _: Act) -> None:
    talk.watching = False
    talk.say("Ok. What's next?")


async def comment(talk: Conversation, seen: Observation) -> None:
    """Unless it was asked to watch, the robot takes handling a thing as showing it."""
    world = talk.world
    shown = next((thing for thing in seen.objects if thing in world.scene), "")
    talk.topic = shown or talk.topic
    because = phrasing.sentence(seen.reason) if seen.reason else ""
    if talk.watching and not seen.action:
        talk.say("I need to learn this one. What happened?", because)
    elif not talk.watching and shown and seen.agent and shown not in world.records:
        await naming.meet(talk, shown)
    elif seen.action:
        talk.say(phrasing.sighting(seen, world), because)
    elif shown and seen.agent:
        talk.say(f"This is {noun(shown, world)}.", f"Because {seen.agent} showed it to me.")


def is_narration(talk: Conversation, act: Act) -> bool:
    """ "Larry covered the toy" tells what happened; "you grasp the toy" is still an order."""
    return act.agent is not None and reference.agent(talk, act.agent) != ROBOT


async def narrated(talk: Conversation, act: Act) -> None:
    """The sentence gives the verb, and the order of the things that took part."""
    seen = _latest(talk)
    objects = [await _part(talk, act.object, seen)] if act.object else []
    preposition = ""
    seconds = ((act.instrument, "with"), (act.destination, act.relation), (act.source, "from"))
    for entity, word in seconds:
        if entity and len(objects) < 2 and not referring.fixed_place(talk.world, entity):
            other = await _part(talk, entity, seen)
            if entity is act.instrument or other in seen.objects:  # else it only says where
                objects, preposition = [*objects, other], word.replace("_", " ")
    told = replace(seen, action=commands.verb(act), objects=tuple(objects))
    await _teach(talk, told, preposition)


async def corrected(talk: Conversation, act: Act) -> None:
    """ "No, that was a push"."""
    await _teach(talk, replace(_latest(talk), action=plain(act.topic), objects=()), "")


async def _teach(talk: Conversation, told: Observation, preposition: str) -> None:
    seen = next(earlier for earlier in talk.seen if earlier.id == told.id)
    known = told.action in talk.world.library.actions
    try:
        await talk.robot.teach(told, preposition, talk.speaker or told.agent)
    except Refused as refusal:
        strangers = [noun(thing, talk.world) for thing in told.objects if thing not in seen.objects]
        things = listed([noun(thing, talk.world) for thing in seen.objects])
        reason = f"{listed(strangers)} took no part; I saw only {things}" if strangers else refusal
        raise Cannot(f"That does not fit what I saw: {reason}.") from None
    if seen in talk.seen:
        talk.seen[talk.seen.index(seen)] = replace(told, objects=told.objects or seen.objects)
    if seen.action and seen.action != told.action:
        talk.say(f'Thank you: that was "{told.action}", not "{seen.action}".')
    else:
        talk.say(f'Now I know "{told.action}"{" better" if known else ""}.')
    talk.say("Ok. Show me something." if talk.watching else "What's next?")


def _latest(talk: Conversation) -> Observation:
    if not talk.seen or now() - talk.seen[-1].end > RECENT:
        raise Cannot('I did not see that. Say "watch my actions", and then show me.')
    return talk.seen[-1]


async def _part(talk: Conversation, entity: Entity, seen: Observation) -> str:
    """A thing in the sentence. A new word for the one nameless thing involved names it."""
    nameless = [thing for thing in seen.objects if thing not in talk.world.records]
    if len(nameless) == 1 and not await reference.things(talk, entity):
        await naming.record(talk, nameless[0], name=phrasing.as_said(entity))
        return nameless[0]
    return await reference.thing(talk, entity, prefer=seen.objects)
