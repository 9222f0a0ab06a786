""" "Could you do it?", answered by trying it in the inner model."""

from tandem_core import phrasing
from tandem_core.errors import Failure, SkillFailed
from tandem_core.meaning import Act, Talk
from tandem_core.names import plain
from tandem_core.program import Program
from tandem_core.skill import Request
from tandem_core.turns import BUSY
from tandem_dialogue import commands, introspection, playing, tasks
from tandem_dialogue.conversation import Cannot, Conversation
from tandem_language import parse


async def could_do(talk: Conversation, act: Act) -> None:
    """The topic is a plan's name, or a command: "put the toy on the left", "putting it there"."""
    plan = talk.robot.repertoire().programs.get(plain(act.topic))
    if plan and not plan.arguments:
        await _could_play(talk, plan)
        return
    wordings = (act.topic, f"would you mind {act.topic}")
    readings = (parse(text, talk.vocabulary).acts for text in wordings)
    meant = next((acts[0] for acts in readings if len(acts) == 1 and acts[0].roles()), None)
    if meant and meant.action not in tuple(Talk):
        await could_obey(talk, meant)
    else:
        await introspection.can_do(talk, act)


async def could_obey(talk: Conversation, act: Act) -> None:
    if talk.robot.repertoire().for_verb(commands.verb(act)) is None:
        await introspection.can_do(talk, Act(Talk.CAN_DO, topic=commands.verb(act)))
        return
    order = await commands.request_for(talk, act)
    words = tasks.in_words(talk, order)
    if await talk.confirm(f"{await _verdict(talk, words, order)} Shall I do it?"):
        await tasks.finish(talk, order)
    else:
        talk.say("Ok. What's next?")


async def _could_play(talk: Conversation, plan: Program) -> None:
    casts = [playing.cast(talk, plan, robot_first) for robot_first in (True, False)]
    tries = [Request(plan.name, cast=cast) for cast in casts[: len(plan.roles) or 1]]
    talk.say(await _verdict(talk, f'do "{plan.name}"', *tries))


async def _verdict(talk: Conversation, task: str, *tries: Request) -> str:
    """Words for yes, if one of the tries works. A no is raised as `Cannot`."""
    if lacking := talk.robot.repertoire().lacks(tries[0].name):
        raise Cannot(f'No, because my body has no skill for "{lacking[0]}".')
    talk.floor.take(BUSY)
    failures = []
    for request in tries:
        try:
            await talk.robot.imagine(request)
        except SkillFailed as failed:
            if failed.failure == Failure.UNAVAILABLE:
                return f"I know how to {task}, but I have no way to try it in my head."
            failures.append(failed)
        else:
            talk.because = "Because it worked when I imagined it, with things as I believe them."
            role = ", if you go first" if failures else ""
            return f"Yes, I could {task}{role}: it worked when I tried it in my head."
    cause = phrasing.cause(failures[0], task, talk.world)
    words = f"No. I tried it in my head, and I could not {task} because {cause}."
    raise Cannot(words, f"Because {phrasing.cause(failures[0], '', talk.world)}.")
