"""Learning a shared plan by being told its steps, or by watching people do it."""

import contextlib
from collections.abc import Sequence

from tandem_core import phrasing, referring
from tandem_core.meaning import SPEAKER, Act, Entity, Talk
from tandem_core.names import ROBOT, listed, plain
from tandem_core.program import Program, Step
from tandem_core.skill import Type
from tandem_core.turns import Stance, State
from tandem_dialogue import commands, demonstration, imitation, naming, reference
from tandem_dialogue.conversation import Abandoned, Cannot, Conversation
from tandem_dialogue.floor import Utterance


async def choose(talk: Conversation, act: Act) -> None:
    """ "Let me teach you something"."""

    def read(reply: Utterance) -> str | None:
        bare = reply.action not in (Talk.LEARN_PLAN, Talk.LEARN_ACTION, *demonstration.OFFERS)
        return next((k for k in ("plan", "action") if bare and k in plain(reply.text)), None)

    stance = Stance(State.ASKING, suggestions=("An action.", "A shared plan."))
    if await talk.ask("Action or shared plan?", read, stance) == "plan":
        await be_told(talk, act)
    else:
        await commands.learn_named(talk, act)


async def be_told(talk: Conversation, act: Act) -> None:
    talk.watching = False
    _refuse_taken(talk, act.topic)
    talk.say("Ok, what is the first action?")
    things = [record.name for record in talk.world.records.values()] or ["toy"]
    ideas = (
        f"Robert grasps the {things[0]}.",
        f"Larry touches the {things[-1]}.",
        *demonstration.ENDINGS,
    )
    steps: list[Step] = []
    while True:
        said = await talk.listen(Stance(State.ASKING, suggestions=ideas))
        if (said.act and said.action == Talk.WATCH_PLAN) or said.action == Talk.WATCH:
            await watch(talk, act, steps)
            return
        if said.act is None or not (commands.is_command(said) or said.action == Talk.PLAY):
            if await demonstration.ends(talk, said, "Tell me who does what next"):
                break
            continue
        try:
            steps.append(await _told(talk, said.act, steps, act.topic))
        except Cannot as cannot:
            talk.say(f"{cannot} I have left that step out.", cannot.because)
        except Abandoned:
            talk.say("Ok, I have left that step out.")
        if not talk.floor.more_to_come:
            talk.say("And then?")
    await _keep(talk, act.topic, steps)


async def watch(talk: Conversation, act: Act, told: Sequence[Step] = ()) -> None:
    _refuse_taken(talk, act.topic)
    await _keep(talk, act.topic, await demonstration.watch(talk, told))


async def _told(talk: Conversation, act: Act, earlier: list[Step], plan: str) -> Step:
    """One step. Its things are kept by name, and need not be on the table now."""
    word = plain(act.topic) if act.action == Talk.PLAY else commands.verb(act)
    meant = talk.robot.repertoire().for_verb(word)
    if (meant is None and word == plain(plan)) or (act.action == Talk.PLAY and word == plain(plan)):
        raise Cannot(f'"{plan}" cannot be one of its own steps: it would call itself.')
    who = _role(talk, act.agent, earlier)
    if meant is None and word in talk.world.library.actions:
        names = {r: await _name(talk, e, earlier) for r, e in commands.phrases(act).items()}
        if step := imitation.imitate(talk.world.library.actions[word], names, talk.world):
            return step.model_copy(update={"who": who})
    if meant is None and act.action == Talk.PLAY:
        raise Cannot(f'I don\'t know a plan called "{act.topic}".')
    if meant is None:
        await commands.learn_verb(talk, act, moving=False)
        talk.say(f'Ok, I know what "{word}" means.')
        meant = talk.robot.repertoire().find(word)
    declared = commands.declared(meant)
    names = {r: await _name(talk, e, earlier) for r, e in commands.fitted(act, declared).items()}
    names |= {arg.name: act.topic for arg in declared if arg.type == Type.TEXT and act.topic}
    for missing in (arg for arg in declared if arg.required and arg.name not in names):
        raise Cannot(f'Sorry, "{word}" needs its {missing.name}.')
    return Step(who=who, do=meant.name, arguments=names)


def _role(talk: Conversation, agent: Entity | None, earlier: list[Step]) -> str:
    if agent and plain(agent.name) in ("he", "she", "they") and earlier:
        return earlier[-1].who
    if agent and plain(agent.name) == SPEAKER:
        return talk.speaker or "Partner"
    name = reference.agent(talk, agent) if agent else ROBOT
    same = (step.who for step in earlier if plain(step.who) == plain(name))
    return next(same, "Robot" if name == ROBOT else name)


async def _name(talk: Conversation, entity: Entity, earlier: list[Step]) -> str:
    if place := referring.fixed_place(talk.world, entity):
        return place
    if plain(entity.name) in referring.PRONOUNS:
        parts = [part for step in earlier for part in step.walk() if "object" in part.arguments]
        if parts:
            return parts[-1].arguments["object"]
    if not await reference.things(talk, entity):
        name = phrasing.as_said(entity)
        if not talk.world.library.called(name):
            talk.say(f"I don't know the {name} yet, but I will remember it.")
        return name
    return talk.world.name(await reference.thing(talk, entity))


def _refuse_taken(talk: Conversation, name: str) -> None:
    if plain(name) in talk.robot.repertoire().skills:
        raise Cannot(f'"{name}" is one of my own skills. Please choose another name.')


async def _keep(talk: Conversation, name: str, steps: list[Step]) -> None:
    """A plan with no name is saved first and named afterwards, so that it cannot be lost."""
    if not steps:
        raise Cannot("That had no step, so I have learned nothing.")
    programs = talk.robot.repertoire().programs
    spare = (f"plan {number}" for number in range(1, len(programs) + 2))
    roles = tuple(dict.fromkeys(step.who for step in steps))
    plan = Program(
        name=name or next(other for other in spare if other not in programs),
        roles=roles,
        steps=tuple(steps),
        taught=talk.taught,
    )
    await talk.robot.save([plan])
    talk.plan = plan.name
    size = f"{len(steps)} step{'s' * (len(steps) > 1)} for {listed(roles)}"
    if not name:
        with contextlib.suppress(Abandoned):
            question = f"Ok, I have learned a plan of {size}. What is it called?"
            name = await naming.ask_name(talk, question, free=True)
            _refuse_taken(talk, name)
            await talk.robot.rename(plan.name, name, "program")
            talk.plan = name
    talk.say(f'Ok, I know the shared plan "{talk.plan}": {size}. What\'s next?')
