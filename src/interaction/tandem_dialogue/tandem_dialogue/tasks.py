"""Having the executive run something, and staying in the conversation while it does."""

import asyncio
from dataclasses import replace
from typing import Any

from tandem_core import phrasing
from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Event, Progress
from tandem_core.meaning import Act, Talk
from tandem_core.names import ROBOT
from tandem_core.program import Step
from tandem_core.repertoire import noun
from tandem_core.skill import Priority, Request
from tandem_core.turns import BUSY
from tandem_dialogue import beliefs
from tandem_dialogue.conversation import Abandoned, Cannot, Conversation, Setback
from tandem_dialogue.floor import Utterance
from tandem_dialogue.partnering import YOU, Partner

_WITHOUT_REMEDY = frozenset(
    {
        *(Failure.UNKNOWN_SKILL, Failure.BAD_ARGUMENTS, Failure.AMBIGUOUS),
        *(Failure.UNKNOWN_THING, Failure.UNKNOWN_PLACE, Failure.DEADLOCK),
        *(Failure.CANCELLED, Failure.UNAVAILABLE, Failure.FAULT),
    }
)
"""Failures that no action of the robot's can mend."""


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
        because = f"Because {phrasing.cause(failed, '', talk.world)}."
        task.deferred.clear()
        raise Setback(words, because, failed, talk.unfinished) from None
    finally:
        talk.doing, talk.occupied_until = "", now()
        talk.floor.put_back(*task.deferred)
        if request.cast:
            talk.robot.keep_place(None)


async def finish(talk: Conversation, request: Request) -> None:
    """Carry out a request that a person made, and say when it is done."""
    talk.last_request = replace(request, first_step=0)
    await attempt(talk, request)
    announce_end(talk, request)


async def attempt(talk: Conversation, request: Request) -> None:
    """As `carry_out`, but if a skill fails the robot asks what to do about it."""
    try:
        await carry_out(talk, request)
    except Setback as setback:
        failed = setback.failed
        if failed.failure in _WITHOUT_REMEDY or failed.skill not in talk.robot.repertoire().skills:
            raise
        talk.setback = setback
        raise Cannot(f"{setback} What should I do?", setback.because) from None


def announce_end(talk: Conversation, request: Request) -> None:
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
        self._partner: Partner | None = None
        """Whose turn it is, unless it is the robot's."""
        self._gone = asyncio.Event()
        self._interrupted = False
        self._running = self._start(request.first_step)

    async def attend(self) -> None:
        talk = self._talk
        talk.last_task = in_words(talk, self._request)
        talk.doing = f"I am trying to {talk.last_task}."
        talk.because = f"Because I was asked to {talk.last_task}."
        try:
            while not self._running.done():
                said = await self._next()
                if said and self._running.done():
                    self.deferred.append(said)
                elif said:
                    await self._hear(said)
                elif self._partner and self._partner.has_gone and not self._running.done():
                    self._leave(f'You have gone, so I take it that "{self._request.name}" is off.')
            self._running.result()
        finally:
            self._turn_to(None)
            await _cancel(self._running)

    async def _next(self) -> Utterance | None:
        """What is said next; None if something else needs attention first."""
        hearing = asyncio.create_task(self._talk.floor.next())
        gone = asyncio.create_task(self._gone.wait())
        await asyncio.wait([self._running, hearing, gone], return_when=asyncio.FIRST_COMPLETED)
        await _cancel(hearing, gone)
        self._gone.clear()
        said = None if hearing.cancelled() else hearing.result()
        return said if isinstance(said, Utterance) else None

    def _start(self, first_step: int, taken_over: Request | None = None) -> asyncio.Task[None]:
        async def run() -> None:
            if taken_over:
                try:
                    await self._talk.robot.run(taken_over, lambda _: None)
                except SkillFailed as failed:
                    failed.step = first_step - 1
                    raise
            await self._talk.robot.run(replace(self._request, first_step=first_step), self._report)

        self._turn_to(None)
        self._talk.floor.take(BUSY)
        return asyncio.create_task(run())

    async def _hear(self, said: Utterance) -> None:
        talk, act, partner = self._talk, said.act, self._partner
        if said.action == Talk.CANCEL:
            self.deferred.clear()
            raise Abandoned
        if act is None:
            talk.say(f"Sorry, I did not understand. {talk.doing}")
        elif partner and partner.is_asked_to_take_over(act):
            await self._take_over(partner)
        elif await talk.aside(said):
            pass
        elif "urgently" in act.manner and act.is_plain:
            await self._interrupt(act)
        elif partner is None:
            self.deferred.append(said)
        else:
            await self._hear_partner(partner, said, act)
        self._stand()

    async def _hear_partner(self, partner: Partner, said: Utterance, act: Act) -> None:
        name = self._request.name
        if act.action == Talk.SKIP:
            await _cancel(self._running)
            self._running = self._start(self.step.step + 1)
        elif partner.is_leaving(act):
            self._leave(f'Ok, then "{name}" is off.')
        elif not partner.answer(act):
            self.deferred.append(said)
            self._leave(f'I will leave "{name}" for now.')

    def _leave(self, words: str) -> None:
        self._talk.unfinished = replace(self._request, first_step=self.step.step)
        self._talk.say(words)
        raise Abandoned(quietly=True)

    async def _take_over(self, partner: Partner) -> None:
        if (request := partner.own_step()) is None:
            self._talk.say(f"Sorry, I cannot {self.step.description} for you.")
            return
        await _cancel(self._running)
        self._talk.say(f"Ok, I will {self.step.description} for you.")
        self.step = replace(self.step, event=Event.STEP, who=ROBOT)
        self._running = self._start(self.step.step + 1, request)

    async def _interrupt(self, act: Act) -> None:
        """The arbiter suspends this task for the urgent one, and resumes it afterwards."""
        talk, doing = self._talk, self._talk.doing
        self._interrupted = True
        try:
            order = await talk.order(talk, act)
            talk.say(f"Ok, first I will {in_words(talk, order)}.")
            await carry_out(talk, replace(order, priority=self._request.priority + Priority.URGENT))
        except Cannot as cannot:
            talk.apologise(cannot)
        except Abandoned:  # which ends the urgent task alone
            pass
        self._interrupted, talk.doing, talk.unfinished = False, doing, None
        if not self._running.done() and not talk.robot.stopped:
            talk.say(f"Now I go on and {in_words(talk, self._request)}.")

    def _turn_to(self, partner: Partner | None) -> None:
        if self._partner:
            self._partner.close()
        self._partner = partner

    def _stand(self) -> None:
        if not self._interrupted:
            self._talk.floor.take(self._partner.stance if self._partner else BUSY)

    def _report(self, progress: Progress) -> None:
        talk, step = self._talk, progress.description
        if progress.event in (Event.STEP, Event.TURN, Event.SEEN):
            self.step = progress
            self._turn_to(None)
            if self._request.cast and progress.event != Event.SEEN:
                talk.robot.keep_place(replace(self._request, first_step=progress.step))
        match progress.event:
            case Event.STEP if self._request.cast:
                talk.doing = f'We are doing "{progress.program}". It is my turn to {step}.'
                talk.say(f"My turn: I {step}.", self._reason(progress))
            case Event.TURN:
                self._turn_to(Partner(talk, self._request, progress, self._stand, self._gone.set))
                talk.doing = f'We are doing "{progress.program}". It is your turn to {step}.'
                name = "" if progress.who == YOU else f", {progress.who}"
                talk.say(f"Your turn{name}: {step}.", self._reason(progress))
                beliefs.warn_before(talk, progress.who, step)
                talk.floor.put_back(*self.deferred)
                self.deferred.clear()
            case Event.PROMPT if self._partner and not self._interrupted:
                self._partner.prompt()
            case Event.WRONG:
                what = noun(progress.subject, talk.world)
                talk.say(
                    f"That is the wrong step, not what I expected. Please {step}.",
                    f"Because you did something else to {what}, and the next step is to {step}.",
                )
            case Event.REMEDY:
                words = phrasing.sentence(f"{progress.subject}, so I will {step}")
                talk.say(words, "Because that is what I was told to do the last time.")
            case Event.SUSPENDED if not self._interrupted:
                talk.say("One moment: I am needed for something else first.")
        self._stand()

    @staticmethod
    def _reason(progress: Progress) -> str:
        step = f'step {progress.step + 1} of "{progress.program}"'
        return f"Because {step} is to {progress.description}."


async def _cancel(*tasks: asyncio.Task[Any]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.wait(tasks)
    for task in tasks:
        if not task.cancelled():
            task.exception()  # already reported, or no longer of interest
