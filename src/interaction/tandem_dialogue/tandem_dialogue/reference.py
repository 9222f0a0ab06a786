"""Which thing, place or person a phrase stands for, asking when it could be several."""

import contextlib
import math
from collections.abc import Callable, Sequence

from tandem_core import referring
from tandem_core.colours import COLOURS
from tandem_core.errors import Failure, Refused, SkillFailed
from tandem_core.facts import Fact, Relation, matching, quote
from tandem_core.meaning import LISTENER, SPEAKER, Entity
from tandem_core.names import ROBOT, listed, plain
from tandem_core.phrasing import as_said, whereabouts
from tandem_core.referring import ANY_THING, PRONOUNS, SIDES, fixed_place
from tandem_core.repertoire import place_words
from tandem_core.scene import Thing
from tandem_core.turns import Stance, State
from tandem_dialogue.conversation import Conversation
from tandem_dialogue.floor import Utterance
from tandem_language import parse_phrase, singular

ELBOW_ROOM = 0.06

_EXTREMES: dict[str, Callable[[Thing], float]] = {
    **dict.fromkeys(("largest", "large", "big"), lambda thing: math.prod(thing.size)),
    **dict.fromkeys(("smallest", "small", "little"), lambda thing: -math.prod(thing.size)),
    **dict.fromkeys(("leftmost", "left"), lambda thing: thing.position[1]),
    **dict.fromkeys(("rightmost", "right"), lambda thing: -thing.position[1]),
}


def agent(talk: Conversation, entity: Entity) -> str:
    """A person's name as perception spells it, or `robot`. Empty for an unknown "me"."""
    name = plain(entity.name)
    if name in (LISTENER, ROBOT, plain(talk.robot.title)):
        return ROBOT
    if name == SPEAKER:
        return talk.speaker
    return next((known for known in talk.world.beliefs if plain(known) == name), entity.name)


async def place(talk: Conversation, entity: Entity) -> str:
    try:
        return fixed_place(talk.world, entity) or await thing(talk, entity, remember=False)
    except SkillFailed as failed:
        unknown = failed.failure == Failure.UNKNOWN_THING
        raise (SkillFailed(Failure.UNKNOWN_PLACE, failed.subject) if unknown else failed) from None


def beside(talk: Conversation, relation: str, other: str) -> str:
    """The spot on that side of a thing. Plain "next to" is on the side with more room."""
    anchor = talk.world.scene[other]
    x, y, z = anchor.position
    forwards, left = SIDES[relation] if any(SIDES[relation]) else (0, -1 if y > 0 else 1)
    gap = anchor.radius + ELBOW_ROOM
    u, v = talk.world.workspace.spot((x + forwards * gap, y + left * gap, z))
    return f"{u:.2f} {v:.2f}"


async def thing(
    talk: Conversation, entity: Entity, prefer: Sequence[str] = (), remember: bool = True
) -> str:
    """The id of the one thing that is meant. Among several, those in `prefer` go first."""
    found = await things(talk, entity)
    found = [name for name in found if name in prefer] or found
    if not found:
        talk.world.find(as_said(entity))  # raises with the cause, where it can tell
        raise SkillFailed(Failure.NOT_SEEN, as_said(entity))
    if len(found) > 1 and entity.definite:
        found = [await _which(talk, entity, found)]
    facts = talk.world.facts
    handy = (Relation.SEES, Relation.CAN_REACH)
    chosen = max(found, key=lambda name: sum(Fact(ROBOT, how, name) in facts for how in handy))
    if remember:
        talk.topic = chosen
    return chosen


async def things(talk: Conversation, entity: Entity) -> list[str]:
    """All that fit a phrase: by name, by looks, or by what the ontology says that they are."""
    world, name = talk.world, plain(entity.name)
    if name in PRONOUNS and not entity.qualities:
        held = [fact.object for fact in matching(world.facts, ROBOT, Relation.HOLDS)]
        return [talk.topic] if talk.topic in world.scene else held
    if name in PRONOUNS or singular(name) in ANY_THING:
        found = [candidate.id for candidate in world.scene.objects()]
    else:
        whole = world.candidates(as_said(entity)) if entity.qualities else []
        if len(whole) == 1 and entity.anchor is None and entity.definite:
            return [whole[0].id]
        found = [c.id for c in world.candidates(name) or world.candidates(singular(name))]
        if not found or not entity.definite or name != singular(name):
            found = list(dict.fromkeys(found + await of_type(talk, name)))
    anchors = await things(talk, entity.anchor) if entity.anchor else []
    return narrowed(talk, found, entity.qualities, anchors)


async def of_type(talk: Conversation, kind: str) -> list[str]:
    with contextlib.suppress(Refused):
        rows = await talk.robot.query("kb/query", [f"?thing type {quote(kind)}"])
        return sorted(row["thing"] for row in rows if row["thing"] in talk.world.scene)
    return []


def narrowed(
    talk: Conversation, ids: Sequence[str], qualities: Sequence[str], anchors: Sequence[str] = ()
) -> list[str]:
    """Those with every quality that can be seen. Colours go first: "the small red one"."""
    scene, found = talk.world.scene, list(ids)
    for quality in sorted(qualities, key=lambda quality: quality in _EXTREMES):
        colour = quality.replace("gray", "grey")
        if colour in COLOURS:
            found = [name for name in found if scene[name].colour in (colour, quality, "")]
        elif quality in _EXTREMES and found:
            found = [max(found, key=lambda name: _EXTREMES[quality](scene[name]))]
        elif anchors:
            found = [n for n in found if any(stands(talk, n, quality, to) for to in anchors)]
    return found


def stands(talk: Conversation, name: str, relation: str, other: str) -> bool:
    return referring.stands(talk.world, talk.speaker, name, relation, other)


async def _which(talk: Conversation, entity: Entity, ids: list[str]) -> str:
    """Ask "Which cup: the red one or the blue one?" until one is left."""
    scene = talk.world.scene  # whose order is that in which sensors happened to find things
    ids = sorted(ids, key=lambda name: -scene[name].position[1])
    while len(ids) > 1:
        options = await _telling_apart(talk, ids)

        def read(reply: Utterance, among: list[str] = ids) -> list[str] | None:
            said = (reply.act.object if reply.action == "no" and reply.act else None) or (
                parse_phrase(reply.text, talk.vocabulary)
            )
            chosen = _chosen(talk, said, among) if said else []
            return chosen if 0 < len(chosen) < len(among) else None

        question = f"Which {entity.name}: {listed(options, 'or')}?"
        stance = Stance(State.ASKING, suggestions=tuple(f"T{option[1:]}." for option in options))
        ids = await talk.ask(question, read, stance)
    return ids[0]


def _chosen(talk: Conversation, said: Entity, ids: list[str]) -> list[str]:
    world = talk.world
    for where in filter(None, (said, said.anchor)):
        if spot := fixed_place(talk.world, where):
            return [name for name in ids if stands(talk, name, "at", spot)]
    if plain(said.name) in ANY_THING:
        return narrowed(talk, ids, said.qualities)
    named = [thing.id for thing in world.candidates(said.name) if thing.id in ids]
    return narrowed(talk, named or ids, said.qualities if named else (*said.qualities, said.name))


async def _telling_apart(talk: Conversation, ids: list[str]) -> list[str]:
    world = talk.world
    rows = await talk.robot.query("kb/distinguish", ids)
    forms = {"hasColour": "the {} one", "hasSize": "the {} one", "hasName": "the {}"}
    forms |= {"type": "the {}", "hasShape": "the {}"}
    if rows and all(row["property"] in forms for row in rows):
        return list(dict.fromkeys(forms[row["property"]].format(row["value"]) for row in rows))
    places = [whereabouts(name, world.facts, world) for name in ids]
    if len(set(places)) == len(ids) and all(places):
        return [f"the one {where}" for where in places]
    return [f"the one {place_words(side, world)}" for side in ("left", "right")]
