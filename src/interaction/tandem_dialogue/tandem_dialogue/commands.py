"""Commands, and learning a new one by being told its steps."""

from collections.abc import Mapping
from dataclasses import replace

from tandem_core import phrasing, referring
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Relation, matching
from tandem_core.meaning import Act, Entity, Talk
from tandem_core.names import ROBOT, plain
from tandem_core.program import Program, Step
from tandem_core.repertoire import command, noun
from tandem_core.skill import Argument, Request, Skill, Type
from tandem_core.turns import Stance, State
from tandem_dialogue import demonstration, errand_learning, mending, naming, reference, tasks
from tandem_dialogue.conversation import Abandoned, Cannot, Conversation
from tandem_dialogue.floor import Utterance
from tandem_language import parse_phrase

_NOT_COMMANDS = frozenset({*Talk, "inform"})
_TYPES = {"destination": Type.PLACE, "person": Type.PLACE, "source": Type.PLACE}
_QUESTIONS = {"destination": "Where to?", "instrument": "With what?", "person": "For whom?"}
_NEXT = " What should I do now?"


def is_command(utterance: Utterance) -> bool:
    """Whether it asks for, or tells of, a physical action."""
    return utterance.act is not None and utterance.action not in _NOT_COMMANDS


def verb(act: Act) -> str:
    return plain(act.lemma or act.verb or act.action)


def phrases(act: Act) -> dict[str, Entity]:
    """An act's roles. In "give me the toy", the person is where the toy goes."""
    roles = act.roles()
    if "person" in roles and "object" in roles and act.action != "point":
        roles.setdefault("destination", roles["person"])
    if "person" in roles and len(roles) > 1:
        del roles["person"]
    return roles


def as_said(act: Act, talk: Conversation) -> str:
    said = {role: phrasing.as_said(entity) for role, entity in phrases(act).items()}
    said.pop("source", None)
    return command(verb(act), said, talk.world).replace("the it", "it")


async def obey(talk: Conversation, act: Act) -> None:
    if talk.robot.repertoire().for_verb(verb(act)) is None:
        order = await learn_verb(talk, act)
        talk.say(f'Ok, I know what "{verb(act)}" means.' + _NEXT * (not talk.floor.more_to_come))
        await mending.after_command(talk, act, order)
        return
    talk.last_request = order = await _announced(talk, act)
    await tasks.attempt(talk, order)
    if not await mending.after_command(talk, act, order):
        tasks.announce_end(talk, order)


async def urgent(talk: Conversation, act: Act) -> Request:
    if talk.robot.repertoire().for_verb(verb(act)) is None:
        raise Cannot(f'Sorry, I don\'t know what "{verb(act)}" means. Teach me when I am done.')
    return await request_for(talk, act)


async def learn_shown(talk: Conversation, act: Act) -> None:
    """ "Watch me hide the toy with the box"."""
    if act.relation == "with":
        act = replace(act, instrument=act.destination, destination=None)
    name = plain(act.topic or await naming.ask_name(talk, "What is it called?", free=True))
    if name in talk.robot.repertoire().skills:
        raise Cannot(f'"{name}" is one of my own skills, and cannot be taught again.')
    act = replace(act, lemma=name)
    await demonstration.learn(talk, name, await _resolve(talk, act, phrases(act), _TYPES, True))
    talk.say(f'Ok, I know what "{name}" means.{_NEXT}')


async def request_for(talk: Conversation, act: Act, moving: bool = True) -> Request:
    """The order that a command amounts to, asking for whatever it leaves open."""
    meant = talk.robot.repertoire().for_verb(verb(act))
    assert meant is not None
    arguments = declared(meant)
    roles = fitted(act, arguments)
    for argument in arguments:
        if argument.required and argument.name not in roles and argument.type != Type.TEXT:
            question = _QUESTIONS.get(argument.name, f"What should I {verb(act)}?")
            roles[argument.name] = await talk.ask(
                question, lambda reply: parse_phrase(reply.text, talk.vocabulary)
            )
    values = await _resolve(talk, act, roles, {arg.name: arg.type for arg in arguments}, moving)
    texts = {arg.name: act.topic for arg in arguments if arg.type == Type.TEXT and act.topic}
    return Request(meant.name, values | texts)


def declared(meant: Skill | Program) -> tuple[Argument, ...]:
    if isinstance(meant, Skill):
        return meant.arguments
    return tuple(Argument(name, _TYPES.get(name, Type.THING)) for name in meant.arguments)


def fitted(act: Act, arguments: tuple[Argument, ...]) -> dict[str, Entity]:
    """The act's phrases under the names of the arguments that take them."""
    names, roles = [argument.name for argument in arguments], phrases(act)
    if any(argument.type == Type.TEXT for argument in arguments):
        return {role: entity for role, entity in roles.items() if role in names}
    spare = [role for role in roles if role not in names and role != "source"]
    free = [name for name in names if name not in roles]
    if len(spare) == 1 and free:  # "look at Larry", or "hide it in the box" for "with the box"
        roles[free[0]] = roles.pop(spare.pop())
    for role in spare:
        words = "a destination" if role == "destination" else f"the {roles[role].name}"
        raise Cannot(f'Sorry, I only know how to "{verb(act)}" without {words}.')
    return {role: entity for role, entity in roles.items() if role in names}


async def learn_named(talk: Conversation, act: Act) -> None:
    """ "Learn a new action": the example command shows which arguments it takes."""
    example = f'such as "{act.topic or "put"} the toy on the left"'
    said = await talk.ask(
        f"Tell me the command that I should learn, {example}.",
        lambda reply: reply.act if is_command(reply) else None,
    )
    if verb(said) in talk.robot.repertoire().skills:
        raise Cannot(f'"{verb(said)}" is one of my own skills, and cannot be taught again.')
    await learn_verb(talk, said, opening=f'Ok. Explain "{verb(said)}" to me, step by step.')
    talk.say(f'Ok, I know what "{verb(said)}" means.{_NEXT}')


async def learn_verb(
    talk: Conversation,
    act: Act,
    *,
    moving: bool = True,
    within: tuple[str, ...] = (),
    opening: str = "",
) -> Request:
    """Learn a command from its steps, doing each if `moving`. Returns the command as an order.

    Wherever a step names something that the command named, the program takes an argument.
    """
    word = verb(act)
    if word in within:
        raise Cannot(f'I cannot use "{word}" to explain "{word}": it would call itself.')
    unknown = f'Sorry, I don\'t know what "{word}" means.'
    if errand_learning.ERRAND in talk.robot.repertoire().skills:
        await errand_learning.learn(talk, act, word, opening or f"{unknown} Explain it to me.")
        return Request(word)
    roles = {role: entity for role, entity in phrases(act).items() if role != "source"}
    try:
        values = await _resolve(talk, act, roles, _TYPES, moving)
    except Cannot as cannot:
        raise Cannot(f"{unknown} {cannot.because}") from None
    watched = word in talk.world.library.actions
    because = "I have only watched it being done." if watched else "Nobody has taught me that word."
    talk.say(opening or f"{unknown} Explain it to me.", because)
    steps: list[Step] = []
    later = talk.floor.set_aside(Talk.RETRY)
    while said := await _next_step(talk, word, values, may_show=not steps):
        if said.action in demonstration.OFFERS:
            await demonstration.learn(talk, word, values)
            return Request(word, values)
        try:
            order = await _explained(talk, said, moving, (*within, word))
        except Cannot as cannot:
            talk.floor.drop_clauses()
            talk.say(f"{cannot} I have left that step out.", cannot.because)
        except Abandoned as abandoned:
            if not abandoned.quietly:
                talk.say(f'Ok, I have left that step out. What is next in "{word}"?')
        else:
            steps.append(Step(do=order.name, arguments=_general(talk, order.arguments, values)))
            if not talk.floor.more_to_come:
                talk.say("And then?")
        talk.unfinished = None
    if not steps:
        raise Cannot(f'You told me no step, so I still don\'t know what "{word}" means.')
    program = Program(name=word, arguments=tuple(values), steps=tuple(steps), taught=talk.taught)
    await talk.robot.save([program])
    talk.floor.put_back(*later)
    return Request(word, values)


async def _next_step(
    talk: Conversation, word: str, values: Mapping[str, str], *, may_show: bool
) -> Act | None:
    thing = noun(values.get("object", "toy"), talk.world)
    release = command("release", {k: v for k, v in values.items() if k != "instrument"}, talk.world)
    ideas = (f"Grasp {thing}.", phrasing.sentence(release), "It is finished.", "Never mind.")
    while True:
        said = await talk.listen(Stance(State.ASKING, suggestions=ideas))
        if is_command(said) or (may_show and said.action in demonstration.OFFERS):
            return said.act
        if said.action == Talk.FINISH:
            return None
        if said.action == Talk.CANCEL:
            raise Abandoned
        if not await talk.aside(said):
            talk.insist(said, f'Tell me the next step of "{word}"')


async def _explained(
    talk: Conversation, act: Act, moving: bool, within: tuple[str, ...]
) -> Request:
    if verb(act) in within or talk.robot.repertoire().for_verb(verb(act)) is None:
        order = await learn_verb(talk, act, moving=moving, within=within)
        talk.say(f'Ok, I know what "{verb(act)}" means. Back to "{within[-1]}".')
    elif moving:
        await tasks.carry_out(talk, order := await _announced(talk, act))
    else:
        order = await request_for(talk, act, moving=False)
    return order


async def _announced(talk: Conversation, act: Act) -> Request:
    order = await request_for(talk, act)
    skill = talk.robot.repertoire().skills.get(order.name)
    if not talk.robot.stopped and (skill is None or skill.doing):
        words = tasks.in_words(talk, order)
        talk.say(f"{skill.doing}..." if skill else f"Ok, I will {words}.")
    return order


async def _resolve(
    talk: Conversation,
    act: Act,
    roles: Mapping[str, Entity],
    types: Mapping[str, Type],
    moving: bool,
) -> dict[str, str]:
    """Unless the robot is to move now, a thing that it knows of need not be in sight."""
    values = {}
    try:
        prefer = await _likely(talk, act)
        for role, entity in roles.items():
            if not moving and await _only_heard_of(talk, entity):
                values[role] = entity.name
            elif types.get(role, Type.THING) == Type.THING or (
                role == "object" and not referring.fixed_place(talk.world, entity)
            ):
                values[role] = await reference.thing(talk, entity, prefer, role == "object")
            elif types[role] == Type.NUMBER:
                values[role] = str(entity.count or entity.name)
            else:
                values[role] = await reference.place(talk, entity)
    except SkillFailed as failed:
        if act.action == "release" and failed.failure != Failure.UNKNOWN_PLACE and not values:
            failed = SkillFailed(Failure.NOT_HOLDING, failed.subject)
        words = phrasing.apology(failed, as_said(act, talk), talk.world)
        raise Cannot(words, phrasing.sentence(phrasing.cause(failed, "", talk.world))) from None
    if act.relation in referring.SIDES and values.get("destination") in talk.world.scene:
        values["destination"] = reference.beside(talk, act.relation, values["destination"])
    return values


async def _only_heard_of(talk: Conversation, entity: Entity) -> bool:
    return bool(talk.world.library.called(entity.name)) and not await reference.things(talk, entity)


async def _likely(talk: Conversation, act: Act) -> list[str]:
    """The things that an unclear phrase most likely means: at the named source, or in hand."""
    world = talk.world
    if act.source:
        source = await reference.place(talk, act.source)
        ways = ("on", "in", "under")
        things = [thing.id for thing in world.scene.objects()]
        return [t for t in things if any(reference.stands(talk, t, way, source) for way in ways)]
    held = [fact.object for fact in matching(world.facts, ROBOT, Relation.HOLDS)]
    return held if act.action in ("release", "bring") else []


def _general(
    talk: Conversation, arguments: Mapping[str, str], values: Mapping[str, str]
) -> dict[str, str]:
    """Arguments fit to keep: `$role` for what the command named, and names for other things."""
    roles = {value: role for role, value in values.items()}
    return {
        name: f"${name if values.get(name) == value else roles[value]}"
        if value in roles
        else talk.world.name(value)
        for name, value in arguments.items()
    }
