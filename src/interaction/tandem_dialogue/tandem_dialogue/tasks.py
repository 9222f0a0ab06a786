"""Having the executive run something, and staying in the conversation while it does."""

import asyncio
from dataclasses import replace

from tandem_core import phrasing
from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Event, Progress
from tandem_core.meaning import Act, Talk
from tandem_core.names import ROBOT
from tandem_core.program import Step
from tandem_core.repertoire import noun
from tandem_core.skill import Request
from tandem_core.turns import BUSY, Stance, State
from tandem_dialogue import beliefs
from tandem_dialogue.conversation import Abandoned, Cannot, Conversation, now
from tandem_dialogue.floor import Utterance

YOU = "you"
"""The player of a partner's role when the robot does not know their name."""

PARTNERS_TURN = Stance(
    State.WAITING, suggestions=("Why?", "Skip this step.", "Let's swap roles.", "Never mind.")
)


def in_words(talk: Conversation, request: Request) -> str:
    if request.cast:
        return f'do "{request.name}"'
    step = Step(do=request.name, arguments=dict(request.arguments))
    return talk.robot.repertoire().describe(step, talk.world)


async def carry_out(talk: Conversation, request: Request) -> None:
    """Returns on success. Otherwise `talk.unfinished` is where to go on from."""
    if talk.robot.stopped:
        raise Cannot(
            phrasing.apology(SkillFailed(Failure.STOPPED), in_words(talk, request), talk.world)
        )
    task = _Task(talk, request)
    talk.unfinished = None
    try:
        await task.attend()
    except SkillFailed as failed:
        talk.unfinished = replace(request, first_step=failed.step)
        if failed.failure == Failure.STOPPED:
            task.deferred.clear()
            announce_stop(talk)
            talk.floor.drop_clauses()
            raise Abandoned(quietly=True) from None
        mine = task.step.description if request.cast and task.step.who == ROBOT else ""
        words = phrasing.apology(failed, mine or in_words(talk, request), talk.world)
        if request.cast:
            words += ' Say "go on" to try again from there.'
        reason = phrasing.cause(failed, "", talk.world)
        task.deferred.clear()
        raise Cannot(words, f"Because {reason}.") from None
    finally:
        talk.doing, talk.occupied_until = "", now()
        talk.floor.put_back(*task.deferred)


async def finish(talk: Conversation, request: Request) -> None:
    """Carry out a request that a person made, and say when it is done."""
    talk.last_request = replace(request, first_step=0)
    await carry_out(talk, request)
    if request.cast:
        talk.say(f'We did it: "{request.name}" is finished. What\'s next?')
    elif not talk.floor.more_to_come:
        talk.say("Done. What's next?")


def announce_stop(talk: Conversation) -> None:
    """A stop is reported once, though the words, the topic and the failure all tell of it."""
    if now() - talk.stop_announced > 1.0:
        talk.say(f"I have stopped. {phrasing.STOPPED}", "Because I was told to stop.")
    talk.stop_announced = now()


async def stop(talk: Conversation, _: Act) -> None:
    await talk.robot.stop()
    announce_stop(talk)


async def release(talk: Conversation, _: Act) -> None:
    """ "Go on", within another dialogue."""
    was_stopped = talk.robot.stopped
    await talk.robot.resume()
    talk.say("Ok, I can move again." if was_stopped else "I am listening.")


async def go_on(talk: Conversation, act: Act) -> None:
    if talk.unfinished is None:
        await release(talk, act)
        return
    await talk.robot.resume()
    talk.say(f"Ok, I will go on and {in_words(talk, talk.unfinished)}.")
    await finish(talk, talk.unfinished)


async def again(talk: Conversation, _: Act) -> None:
    if talk.last_request is None:
        raise Cannot("I have not done anything yet.")
    await finish(talk, talk.last_request)


class _Task:
    def __init__(self, talk: Conversation, request: Request) -> None:
        self.deferred: list[Utterance] = []
        self.step = Progress(Event.STEP, request.name, request.first_step, ROBOT)
        self._talk = talk
        self._request = request

    async def attend(self) -> None:
        talk, floor = self._talk, self._talk.floor
        talk.last_task = in_words(talk, self._request)
        talk.doing = f"I am trying to {talk.last_task}."
        talk.because = f"Because I was asked to {talk.last_task}."
        floor.take(BUSY)
        running = self._start(self._request.first_step)
        try:
            while not running.done():
                hearing = asyncio.create_task(floor.next())
                await asyncio.wait([running, hearing], return_when=asyncio.FIRST_COMPLETED)
                hearing.cancel()
                await asyncio.wait([hearing])
                if hearing.cancelled() or not isinstance(said := hearing.result(), Utterance):
                    continue
                if running.done():
                    self.deferred.append(said)
                elif said.action == Talk.SKIP and self._partners_turn:
                    await _cancel(running)
                    running = self._start(self.step.step + 1)
                else:
                    await self._hear(said)
            running.result()
        finally:
            await _cancel(running)

    @property
    def _partners_turn(self) -> bool:
        return self.step.event == Event.TURN

    def _start(self, first_step: int) -> asyncio.Task[None]:
        self._talk.floor.take(BUSY)
        request = replace(self._request, first_step=first_step)
        return asyncio.create_task(self._talk.robot.run(request, self._report))

    async def _hear(self, said: Utterance) -> None:
        talk = self._talk
        if said.action == Talk.CANCEL:
            self.deferred.clear()
            raise Abandoned
        if await talk.aside(said):
            talk.floor.take(PARTNERS_TURN if self._partners_turn else BUSY)
        elif not said.act:
            talk.say(f"Sorry, I did not understand. {talk.doing}")
        elif not self._partners_turn:
            self.deferred.append(said)
        elif said.action in (Talk.FINISH, Talk.YES, Talk.NO) or (
            said.act.agent and said.act.object
        ):
            ways_out = 'Say "skip this step" to go on without it, or "never mind" to end the plan.'
            talk.say(f"I have not seen you {self.step.description} yet. {ways_out}")
        else:
            talk.unfinished = replace(self._request, first_step=self.step.step)
            talk.say(f'I will leave "{self._request.name}" for now.')
            self.deferred.append(said)
            raise Abandoned(quietly=True)

    def _report(self, progress: Progress) -> None:
        talk, step = self._talk, progress.description
        if progress.event in (Event.STEP, Event.TURN, Event.SEEN):
            self.step = progress
        match progress.event:
            case Event.STEP if self._request.cast:
                talk.doing = f'We are doing "{progress.program}". It is my turn to {step}.'
                talk.say(f"My turn: I {step}.", self._reason(progress))
            case Event.TURN:
                talk.doing = f'We are doing "{progress.program}". It is your turn to {step}.'
                name = "" if progress.who == YOU else f", {progress.who}"
                talk.say(f"Your turn{name}: {step}.", self._reason(progress))
                beliefs.warn_before(talk, progress.who, step)
                talk.floor.put_back(*self.deferred)
                self.deferred.clear()
            case Event.PROMPT:
                talk.say(f"I am waiting for you. It is your turn: please {step}.")
            case Event.WRONG:
                what = noun(progress.subject, talk.world)
                talk.say(
                    f"That is the wrong step, not what I expected. Please {step}.",
                    f"Because you did something else to {what}, and the next step is to {step}.",
                )
            case Event.SUSPENDED:
                talk.say("One moment: I am needed for something else first.")
        talk.floor.take(PARTNERS_TURN if self._partners_turn else BUSY)

    @staticmethod
    def _reason(progress: Progress) -> str:
        step = f'step {progress.step + 1} of "{progress.program}"'
        return f"Because {step} is to {progress.description}."


async def _cancel(task: asyncio.Task[None]) -> None:
    task.cancel()
    await asyncio.wait([task])
    if not task.cancelled():
        task.exception()  # already reported, or no longer of interest
