"""Learning what things are called, and what kind of thing each is."""

from tandem_core import referring
from tandem_core.documents import ThingRecord
from tandem_core.errors import Refused
from tandem_core.facts import Fact, quote
from tandem_core.meaning import UNKNOWN, Act, Talk
from tandem_core.names import is_one_line, plain
from tandem_core.phrasing import as_said, indefinite
from tandem_core.repertoire import noun
from tandem_core.turns import Expects, Stance, State
from tandem_dialogue import reference
from tandem_dialogue.conversation import Abandoned, Cannot, Conversation
from tandem_dialogue.floor import Utterance
from tandem_language import bare_name

LONGEST_NAME = 60
NAME = Stance(State.ASKING, Expects.NAME, ("Never mind.",))

# Each of these is a fine name, though the parser can also read it as an order.
_NOT_SURELY_ORDERS = (Talk.NAME, Talk.CLASSIFY, Talk.INTRODUCE, Talk.WATCH, Talk.HELLO, UNKNOWN, "")


async def meet(talk: Conversation, thing: str) -> None:
    """A person has drawn attention to a thing that has no name."""
    talk.topic = thing
    talk.because = f"Because I have no name for the {talk.world.name(thing)}."
    name = await ask_name(talk, "I do not know this object. What is it called?")
    await _christen(talk, thing, name)


async def learn_thing(talk: Conversation, _: Act) -> None:
    talk.watching = False
    talk.say("Ok. Touch or move the object that you mean.")


async def name(talk: Conversation, act: Act) -> None:
    """ "This is a coffee cup", or "the green block is called Kermit"."""
    world = talk.world
    nameless = [thing.id for thing in world.scene.objects() if thing.id not in world.records]
    if act.object and plain(act.object.name) not in referring.PRONOUNS:
        thing = await reference.thing(talk, act.object)
    elif talk.topic in nameless or (talk.topic in world.scene and len(nameless) != 1):
        thing = talk.topic
    elif len(nameless) == 1:
        thing = nameless[0]
    else:
        raise Cannot("I don't know which object you mean. Touch it, and I will ask for its name.")
    await _christen(talk, thing, _checked(act.topic))


async def classify(talk: Conversation, act: Act) -> None:
    """ "The toy is a ball", or of a whole kind: "a mug is a kind of cup"."""
    assert act.object is not None
    if act.object.definite and await reference.things(talk, act.object):
        await _classify(talk, await reference.thing(talk, act.object), act.topic)
        return
    kind = as_said(act.object)
    try:
        await talk.robot.revise(add=[f"{quote(kind)} subClassOf {quote(act.topic)}"])
    except Refused as refusal:
        raise Cannot(f"That cannot be: {refusal}.") from None
    talk.say(f"So {indefinite(kind)} is {indefinite(act.topic)}. What's next?")


async def ask_name(talk: Conversation, question: str, free: bool = False) -> str:
    """A typed name is taken as it is, unless it is plainly something else.

    A plan's name is `free` to sound like a command, such as "uncover the toy".
    """

    def read(reply: Utterance) -> str | None:
        act = reply.act
        if reply.action in (Talk.NO, Talk.SKIP):
            raise Abandoned
        if act and act.action in set(Talk) and act.action not in _NOT_SURELY_ORDERS:
            return None
        if act and act.action == Talk.WATCH and len(reply.text.split()) > 2:
            return None
        if act and not free and _is_an_order(talk, act, reply.text):
            return None
        talk.floor.drop_clauses()
        return bare_name(reply.text) or None

    return _checked(await talk.ask(question, read, NAME))


def _is_an_order(talk: Conversation, act: Act, text: str) -> bool:
    """ "Grasp the toy" is, and "toy box" or "Winnie the Pooh" is not, though both parse."""
    if act.action in set(Talk):
        return False
    has_article = bool({"the", "a", "an", "me"} & set(plain(text).split()[1:]))
    about_us = any(talk.world.candidates(entity.name) for entity in act.roles().values())
    can_do = talk.robot.repertoire().for_verb(act.lemma) is not None
    return (about_us and can_do) or (has_article and (about_us or act.action != UNKNOWN))


async def record(talk: Conversation, thing: str, **changes: str) -> ThingRecord:
    world = talk.world
    seen, old = world.scene[thing], world.records.get(thing)
    fields = old.model_dump() if old else {"name": world.name(thing)}
    fields |= {"id": thing, "shape": seen.shape, "colour": seen.colour, "taught": talk.taught}
    new = ThingRecord.model_validate(fields | changes)
    await talk.robot.save([new])
    return new


async def _christen(talk: Conversation, thing: str, name: str) -> None:
    saved = await record(talk, thing, name=name)
    if saved.type:
        talk.say(f"Ok. From now on it is the {name}. What's next?")
        return
    kind = await ask_name(talk, f"Ok. Now I know. What kind of object is {name}?")
    await _classify(talk, thing, kind)


async def _classify(talk: Conversation, thing: str, kind: str) -> None:
    trial = [str(Fact(thing, "type", kind))]
    try:  # the ontology has its say first, since a record is never refused
        await talk.robot.revise(add=trial, memory="short_term")
    except Refused as refusal:
        reason = str(refusal).replace(thing, noun(thing, talk.world), 1)
        raise Cannot(f"That cannot be: {reason}.") from None
    await talk.robot.revise(retract=trial)
    saved = await record(talk, thing, type=kind)
    talk.say(f"So {saved.name} is {indefinite(kind)}. What's next?")


def _checked(name: str) -> str:
    name = " ".join(name.split())
    if not name or len(name) > LONGEST_NAME or not is_one_line(name):
        raise Cannot(f"Sorry, a name must be 1 to {LONGEST_NAME} printable characters long.")
    return name
