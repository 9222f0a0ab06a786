"""Questions about the scene: where things are, who sees what, and who did what."""

from collections.abc import Sequence

from tandem_core import referring
from tandem_core.errors import SkillFailed, Unavailable
from tandem_core.facts import ANYTHING, TABLE, Fact, Relation, matching, quote
from tandem_core.meaning import Act, Entity, Talk
from tandem_core.names import ROBOT, listed, plain
from tandem_core.phrasing import as_said, indefinite, sentence, things_in, whereabouts
from tandem_core.repertoire import noun, place_words
from tandem_core.workspace import PERSON
from tandem_dialogue import reference
from tandem_dialogue.conversation import Cannot, Conversation
from tandem_dialogue.robot import Rows
from tandem_language import past_tense

MOST_RECALLED = 3

_ABILITIES: dict[str, tuple[Relation, str, str]] = {
    Talk.SEES: (Relation.SEES, "can see", "cannot see"),
    Talk.REACHES: (Relation.CAN_REACH, "can reach", "cannot reach"),
    Talk.HOLDS: (Relation.HOLDS, "has", "does not have"),
}
_PEER_WORDS: dict[str, str] = {
    Relation.IS_IN: "in the {}",
    Relation.IS_ON: "on the {}",
    Relation.IS_WITH: "with {}",
    Relation.COVERS: "under the {}",
    Relation.HOLDS: "held by {}",
}


async def where(talk: Conversation, act: Act) -> None:
    assert act.object is not None
    believer = _agent(talk, act.agent) if act.agent else ROBOT
    if (person := reference.agent(talk, act.object)) in talk.world.beliefs and person != ROBOT:
        here = person in talk.world.people
        talk.say(f"{person} is here, across the table." if here else f"{person} has left the room.")
        return
    thing = (
        await reference.thing(talk, act.object) if await reference.things(talk, act.object) else ""
    )
    world = talk.world
    name = noun(thing or as_said(act.object), world)
    place = whereabouts(thing, world.beliefs.get(believer, frozenset()), world) if thing else ""
    if believer != ROBOT and place:
        talk.say(f"{believer} thinks {name} is {place}.", f"That is where {believer} last saw it.")
    elif believer != ROBOT:
        talk.say(f"{believer} does not know where {name} is.", f"{believer} has not seen it.")
    elif place:
        seen = Fact(ROBOT, Relation.SEES, thing) in world.facts
        because = "Because I see it there." if seen else "That is where I last saw it go."
        talk.say(sentence(f"{name} is {place}"), because)
    else:
        await _ask_peers(talk, world.name(thing) if thing else as_said(act.object))


async def _ask_peers(talk: Conversation, name: str) -> None:
    try:
        rows = await talk.robot.query("peers/where", [name])
    except Unavailable:
        rows = []
    if not rows:
        talk.say(f"I don't know where the {name} is.", "Because I cannot see it.")
        return
    peer = rows[0]["robot"]
    places = [
        _PEER_WORDS.get(row["relation"], "").format(row["anchor"])
        or place_words(row["anchor"], talk.world)
        for row in rows
        if row["robot"] == peer and (row["anchor"] != TABLE or len(rows) == 1)
    ]
    talk.say(
        f"I cannot see the {name}, but {peer} can. It is {', '.join(places)}, at {peer}'s table.",
        f"Because {peer} told me.",
    )


async def what(talk: Conversation, act: Act) -> None:
    entity = act.object or Entity("it")
    if not await reference.things(talk, entity) or not entity.definite:
        await _define(talk, entity)
        return
    thing = await reference.thing(talk, entity)
    world = talk.world
    record, seen = world.records.get(thing), world.scene[thing]
    looks = indefinite(f"{seen.colour} {(record and record.type) or seen.shape or 'thing'}".strip())
    talk.say(
        f"This is the {record.name}, {looks}." if record else f"It is {looks} with no name yet."
    )


async def _define(talk: Conversation, entity: Entity) -> None:
    if plain(entity.name) in referring.PRONOUNS:
        raise Cannot("I don't know which object you mean. Touch it, and ask me again.")
    rows = await talk.robot.query("kb/query", [f"{quote(entity.name)} subClassOf ?kind"])
    kinds = [row["kind"] for row in rows if plain(row["kind"]) != plain(entity.name)]
    if not kinds:
        raise Cannot(f"I don't know what {indefinite(entity.name)} is.")
    depths = [len(await talk.robot.query("kb/query", [f"{quote(k)} subClassOf ?k"])) for k in kinds]
    nearest = max(zip(depths, kinds, strict=True))[1]
    talk.say(sentence(f"{indefinite(entity.name)} is a kind of {nearest}"))


async def which(talk: Conversation, act: Act) -> None:
    found = await reference.things(talk, act.object or Entity("thing"))
    other, words = await _placed(talk, act)
    there = [thing for thing in found if reference.stands(talk, thing, act.relation, other)]
    talk.say(_report(talk, there, words))


async def whether(talk: Conversation, act: Act) -> None:
    assert act.object is not None
    if act.destination is None:
        await _is_a(talk, act.object, act.topic)
        return
    other, words = await _placed(talk, act)
    definite = act.object.definite
    found = (
        [await reference.thing(talk, act.object)]
        if definite
        else await reference.things(talk, act.object)
    )
    there = [thing for thing in found if reference.stands(talk, thing, act.relation, other)]
    if there:
        talk.say(f"Yes. {_report(talk, there, words)}")
    elif definite and (place := whereabouts(found[0], talk.world.facts, talk.world)):
        talk.say(f"No. {sentence(f'{noun(found[0], talk.world)} is {place}')}")
    else:
        talk.say("No, not that I know of.")


async def _is_a(talk: Conversation, entity: Entity, kind: str) -> None:
    if entity.definite and await reference.things(talk, entity):
        thing = await reference.thing(talk, entity)
        name, patterns = noun(thing, talk.world), [f"{quote(thing)} type {quote(kind)}"]
        if plain(kind) == talk.world.scene[thing].colour:
            talk.say(f"Yes, {name} is {kind}.")
            return
    else:
        name, patterns = indefinite(entity.name), [f"{quote(entity.name)} subClassOf {quote(kind)}"]
    known = await talk.robot.query("kb/query", patterns)
    talk.say(f"Yes, {name} is a kind of {kind}." if known else "No, not that I know of.")


async def who_can(talk: Conversation, act: Act) -> None:
    """Seeing, reaching and having: of whom, of what, or whether."""
    relation, can, cannot = _ABILITIES[act.action]
    agent = _agent(talk, act.agent) if act.agent else ANYTHING
    try:
        thing = await reference.thing(talk, act.object) if act.object else ANYTHING
    except SkillFailed as failed:
        if agent != ROBOT or relation != Relation.SEES:
            raise
        await _ask_peers(talk, failed.subject)
        return
    world = talk.world
    facts = matching(world.facts, agent, relation, thing)
    if relation == Relation.HOLDS:
        kept = matching(world.facts, thing, Relation.IS_WITH, agent)
        facts += [Fact(fact.object, relation, fact.subject) for fact in kept]
    agents = list(dict.fromkeys(fact.subject for fact in facts)) if agent == ANYTHING else [agent]
    things = (
        [noun(fact.object, world) for fact in facts] if thing == ANYTHING else [noun(thing, world)]
    )
    who = listed(["I" if name == ROBOT else name for name in sorted(agents, key=ROBOT.__eq__)])
    verb = can if facts or not who else cannot
    if who == "I" or len(agents) > 1:
        verb = verb.replace("has", "have").replace("does", "do")
    answer = f"{who or 'nobody'} {verb} {listed(things) or 'anything'}"
    is_yes_or_no = ANYTHING not in (agent, thing)
    talk.say(f"{'Yes' if facts else 'No'}, {answer}." if is_yes_or_no else sentence(answer))


async def recall(talk: Conversation, act: Act) -> None:
    agent = _agent(talk, act.agent) if act.agent else ""
    if agent == ROBOT:
        raise Cannot(f"I was last asked to {talk.last_task}." if talk.last_task else "Nothing yet.")
    deeds = [seen for seen in talk.seen if seen.agent == (agent or seen.agent)][-MOST_RECALLED:]
    if not deeds:
        talk.say(f"I have not seen {agent or 'anyone'} do anything.")
        return
    told = []
    for before, seen in zip([None, *deeds], deeds, strict=False):
        who = "" if before and before.agent == seen.agent else f"{seen.agent or 'something'} "
        if seen.action:
            told.append(f"{who}{past_tense(seen.action)} {things_in(seen, talk.world)}".rstrip())
        else:
            told.append(f"{who}handled {noun(next(iter(seen.objects), 'air'), talk.world)}")
    talk.say(sentence(", then ".join(told)), "Because I saw it.")


async def notify(talk: Conversation, act: Act) -> None:
    """ "Tell me when any tableware is on the table"."""
    assert act.object is not None
    other, words = await _placed(talk, act)
    known = act.object.definite and await reference.things(talk, act.object)
    term = quote(await reference.thing(talk, act.object)) if known else "?thing"
    if other in talk.world.workspace.places:
        patterns = [f"{term} {Relation.IS_AT} {quote(other)}"]
    elif act.relation == "under":
        patterns = [f"{quote(other)} {Relation.COVERS} {term}"]
    else:
        relation = referring.RELATIONS.get(act.relation, Relation.IS_ON)
        patterns = [f"{term} {relation} {'?person' if other == PERSON else quote(other)}"]
    if not known and plain(act.object.name) not in referring.ANY_THING:
        patterns.append(f"?thing type {quote(act.object.name)}")
    fixed = talk.topic if known else ""

    def report(rows: Rows) -> str:
        return _report(talk, [row.get("thing", fixed) for row in rows], words)

    already = await talk.robot.watch(
        patterns, lambda rows: talk.say(f"You asked me to tell you. {report(rows)}")
    )
    talk.say(f"Ok, I will tell you.{f' {report(already)[:-1]} already.' if already else ''}")


async def _placed(talk: Conversation, act: Act) -> tuple[str, str]:
    """The place that a question is about, and the words for being there."""
    other = await reference.place(talk, act.destination or Entity(TABLE))
    if other not in talk.world.scene:
        return other, place_words(other, talk.world)
    view = ", as you see it" if act.relation in referring.FROM_A_VIEWPOINT and talk.speaker else ""
    return other, f"{act.relation.replace('_', ' ')} {noun(other, talk.world)}{view}"


def _report(talk: Conversation, things: Sequence[str], words: str) -> str:
    names = listed([noun(thing, talk.world) for thing in dict.fromkeys(things)])
    return sentence(
        f"{names or 'nothing that I know of'} {'are' if len(things) > 1 else 'is'} {words}"
    )


def _agent(talk: Conversation, entity: Entity) -> str:
    name = reference.agent(talk, entity)
    if not name:
        raise Cannot('I don\'t know who is speaking. Tell me with "I am" and your name.')
    if name != ROBOT and name not in talk.world.beliefs:
        raise Cannot(f"I don't know {name}: I have not seen anyone of that name.")
    return name
