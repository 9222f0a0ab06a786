"""Doing a shared plan together, in either role."""

import difflib

from tandem_core.meaning import LISTENER, SPEAKER, Act, Talk
from tandem_core.names import ROBOT, listed, plain
from tandem_core.program import Program
from tandem_core.skill import Request
from tandem_core.turns import Stance, State
from tandem_dialogue import reference, tasks
from tandem_dialogue.conversation import Cannot, Conversation
from tandem_dialogue.floor import Utterance
from tandem_dialogue.partnering import YOU

_THE_LAST_PLAN = {"", "it", "that", "this", "plan", "shared plan", "game", "together"}
_BARE_ANSWERS = {LISTENER: True, "you do": True, ROBOT: True, SPEAKER: False, "i do": False}


async def play(talk: Conversation, act: Act) -> None:
    plan = find_plan(talk, act.topic)
    if not plan.roles:
        await tasks.finish(talk, Request(plan.name))
        return
    refuse_if_unable(talk, plan)

    def read(reply: Utterance) -> bool | None:
        if reply.act and reply.action in (Talk.FIRST, Talk.CAST):
            return _robot_first(talk, plan, reply.act)
        if reply.action == Talk.SWAP:
            return not _went_first(talk)
        return _BARE_ANSWERS.get(plain(reply.text).strip(".!"))

    talk.plan = plan.name
    stance = Stance(State.ASKING, suggestions=("You go first.", "I go first."))
    robot_first = await talk.ask("Ok. Who goes first, you or me?", read, stance)
    await _start(talk, plan, robot_first, reference.agent(talk, act.person) if act.person else "")


async def first(talk: Conversation, act: Act) -> None:
    """ "You go first" or "you are Robert", said of the last plan."""
    plan = find_plan(talk, "")
    await _start(talk, plan, _robot_first(talk, plan, act))


async def swap(talk: Conversation, _: Act) -> None:
    if talk.last_game is None:
        raise Cannot('We have not played yet. Say "let\'s do" and the name of a plan.')
    plan = find_plan(talk, talk.last_game.name)
    talk.say("Ok, we swap roles.")
    await _start(talk, plan, not _went_first(talk))


def find_plan(talk: Conversation, name: str) -> Program:
    programs = talk.robot.repertoire().programs
    plans = {key: program for key, program in programs.items() if program.roles}
    wanted = plain(name)
    bare = wanted.removeprefix("the ").removeprefix("a ").removeprefix("our ")
    for key in (wanted, bare, bare.removesuffix(" game"), bare.removesuffix(" plan")):
        if key in programs:
            return programs[key]
    if bare in _THE_LAST_PLAN and (plain(talk.plan) in plans or len(plans) == 1):
        return plans.get(plain(talk.plan)) or next(iter(plans.values()))
    nearest = difflib.get_close_matches(wanted, plans, n=1, cutoff=0.7) or sorted(plans)
    names = listed([f'"{plans[key].name}"' for key in nearest])
    known = f"I know {names}." if plans else 'Teach me one: say "learn a shared plan".'
    which = "which plan you mean" if bare in _THE_LAST_PLAN else f'a plan called "{name}"'
    raise Cannot(f"Sorry, I don't know {which}. {known}")


def inability(talk: Conversation, program: Program) -> str:
    """Why this body cannot perform a program; empty if it can."""
    lacking = [f'"{skill}"' for skill in talk.robot.repertoire().lacks(program.name)]
    return f"my body has no skill for {listed(lacking, 'or')}" if lacking else ""


def refuse_if_unable(talk: Conversation, program: Program) -> None:
    if reason := inability(talk, program):
        raise Cannot(f'Sorry, I cannot do "{program.name}" because {reason}.')


def _in_order(plan: Program) -> list[str]:
    return list(dict.fromkeys([*(step.who for step in plan.walk() if step.who), *plan.roles]))


def _robot_first(talk: Conversation, plan: Program, act: Act) -> bool:
    is_robot = act.agent is not None and reference.agent(talk, act.agent) == ROBOT
    if act.action == Talk.FIRST:
        return is_robot
    roles = _in_order(plan)
    if plain(act.topic) not in map(plain, roles):
        raise Cannot(f'"{plan.name}" has no role called {act.topic}, only {listed(roles)}.')
    return is_robot == (plain(act.topic) == plain(roles[0]))


def _went_first(talk: Conversation) -> bool:
    return talk.last_game is not None and next(iter(talk.last_game.cast.values())) == ROBOT


def cast(talk: Conversation, plan: Program, robot_first: bool, partner: str = "") -> dict[str, str]:
    """The robot takes the first role or the second, and people take all the others."""
    players = {}
    for number, role in enumerate(_in_order(plan)):
        own = role if role in talk.world.people else YOU
        players[role] = ROBOT if number == (not robot_first) else partner or talk.speaker or own
    return players


async def _start(talk: Conversation, plan: Program, robot_first: bool, partner: str = "") -> None:
    refuse_if_unable(talk, plan)
    talk.watching = False
    talk.plan = plan.name
    talk.last_game = Request(plan.name, cast=cast(talk, plan, robot_first, partner))
    await tasks.finish(talk, talk.last_game)
