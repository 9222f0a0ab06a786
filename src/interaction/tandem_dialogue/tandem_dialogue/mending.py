"""Being told what to do about a failure, doing it, and keeping the answer.

The answer is given as ordinary commands. It counts as one only when it ends in "try again", "skip
it" or "instead", so a person who just moves on to something else teaches nothing by accident.
"""

from dataclasses import replace
from typing import Literal

from tandem_core.clock import now
from tandem_core.meaning import Act
from tandem_core.names import plain
from tandem_core.program import OBSTACLE, Program, Remedy, Step
from tandem_core.skill import Request
from tandem_dialogue import tasks
from tandem_dialogue.conversation import Conversation, Setback

FRESH = 300.0
"""Seconds for which the question stays open."""


async def after_command(talk: Conversation, act: Act, order: Request) -> bool:
    """Note a command that has been carried out. Returns whether it completed an answer."""
    if (setback := _open(talk)) is None:
        return False
    setback.answer.append(order)
    if "instead" in act.manner:
        await _go_on(talk, setback, "go_on")
    return "instead" in act.manner


async def retry(talk: Conversation, act: Act) -> None:
    if setback := _open(talk):
        await _go_on(talk, setback, "retry")
    else:
        await tasks.again(talk, act)


async def skip(talk: Conversation, _: Act) -> None:
    if setback := _open(talk):
        await _go_on(talk, setback, "go_on")
    elif not talk.floor.more_to_come:
        talk.say("Ok. What's next?")


def _open(talk: Conversation) -> Setback | None:
    return talk.setback if talk.setback and now() - talk.setback.time < FRESH else None


async def _go_on(talk: Conversation, setback: Setback, then: Literal["retry", "go_on"]) -> None:
    """An answer is kept once it has worked."""
    remedy = _remedy(talk, setback, then)
    helped = any(seen.agent and seen.end > setback.time for seen in talk.seen)
    rest = replace(setback.rest, first_step=setback.rest.first_step + (then == "go_on"))
    talk.setback, talk.last_request = None, replace(rest, first_step=0)
    if then == "retry":
        talk.say(f"Ok, I will try again to {tasks.in_words(talk, rest)}.")
    await tasks.attempt(talk, rest)
    # If the person put things right themselves, trying again is not what mended it.
    if (remedy.steps or not helped) and (then == "retry" or _was_whole_step(talk, setback)):
        await talk.robot.save([remedy])
        words = talk.robot.repertoire().describe_remedy(remedy, talk.world, {})
        talk.say(f'Next time I will {words}. I call that "{remedy.name}".')
    tasks.announce_end(talk, rest)


def _was_whole_step(talk: Conversation, setback: Setback) -> bool:
    """A task goes on after its own step, and a remedy after the skill. Those must be the same."""
    rest = setback.rest
    program = talk.robot.repertoire().programs.get(plain(rest.name))
    return program is None or plain(program.steps[rest.first_step].do) == setback.failed.skill


def _remedy(talk: Conversation, setback: Setback, then: Literal["retry", "go_on"]) -> Program:
    """Where the answer names what the skill was given, or what was in its way, any will do."""
    failed, world = setback.failed, talk.world
    roles = {failed.detail: OBSTACLE} if failed.detail in world.scene else {}
    for role, value in failed.arguments.items():
        things = [] if value in world.scene else world.candidates(value)
        roles[things[0].id if len(things) == 1 else value] = role

    def general(value: str) -> str:
        return f"${roles[value]}" if value in roles else world.name(value)

    steps = tuple(
        Step(do=order.name, arguments={name: general(v) for name, v in order.arguments.items()})
        for order in setback.answer
    )
    used = {roles.get(value) for order in setback.answer for value in order.arguments.values()}
    return Program(
        name=f"{failed.skill} when {failed.failure.value}".replace("_", " "),
        arguments=tuple(role for role in roles.values() if role in used),
        remedy=Remedy(skill=failed.skill, failure=failed.failure, then=then),
        steps=steps,
        taught=talk.taught,
    )
