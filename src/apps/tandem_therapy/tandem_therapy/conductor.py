"""Where a session stands, and what the therapist's controls do to that.

The executive runs the steps. To pause is to cancel its goal, and to go on is to send another that
starts at the right step.
"""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable

from tandem_core.errors import Failure, Refused, SkillFailed, TandemError
from tandem_core.events import Event, Progress
from tandem_core.names import plain
from tandem_core.program import Program
from tandem_core.skill import Request
from tandem_therapy import sessions
from tandem_therapy.actor import Actor
from tandem_therapy.check import Checker
from tandem_therapy.journal import Happening, Journal
from tandem_therapy.sessions import HUES, LIGHTS, PREVIEW, describe, is_content, is_wait
from tandem_therapy.stack import Stack, cause_of
from tandem_therapy.status import State, Status

STOPPED = "The emergency stop was pressed."
MOST_PROBLEMS = 5


class Conductor:
    def __init__(self, stack: Stack, actor: Actor, journal: Journal) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self.on_failure: Callable[[str], None] = lambda _: None
        self.session: Program | None = None
        self.note = ""
        self.trouble = ""
        """Why the log is not being kept, if it is not."""
        self._stack, self._actor, self._journal = stack, actor, journal
        self._state = State.IDLE
        self._step = 0
        self._run: asyncio.Task[None] | None = None
        self._one_run = asyncio.Lock()

    @property
    def state(self) -> State:
        return State.WAITING if self._actor.cues and self._state != State.PAUSED else self._state

    @property
    def status(self) -> Status:
        name, steps = (self.session.name, self.session.steps) if self.session else ("", ())
        note = self._actor.cues[0].note if self.state == State.WAITING else ""
        note = " ".join(filter(None, [note, self.note, self.trouble]))
        running = self._actor.components.running
        return Status(self.state, name, self._step, tuple(map(describe, steps)), note, running)

    @property
    def previewing(self) -> bool:
        return self._actor.rehearsing

    async def recover(self) -> None:
        """Take up a session that was under way when the robot was last running, paused."""
        if self._state != State.IDLE or (last := self._journal.reopen()) is None:
            return
        known = sessions.catalogue((await self._stack.repertoire()).programs)
        if session := known.get(plain(last.session)):
            self._take(session, last.step, last.description)
            self._state, self.note = State.PAUSED, "The robot was restarted during this session."
            self.log(Happening.RESTARTED)

    def choose(self, session: Program) -> None:
        if self._state != State.IDLE and not self.previewing:
            raise Refused(f"end {self._under_way().name!r} first")
        self.end()
        self.session, self._step, self.note = session, 0, ""
        self.on_change()

    async def start(self, session: Program, by: str, step: int = 0) -> None:
        """One that is paused is ended for it."""
        if self._state == State.RUNNING and not self.previewing:
            raise Refused(f"{self._under_way().name!r} is running; end it first")
        await self._prepare(session)
        self.end(by)
        self._take(session, step)
        self._state, self._actor.marks = State.RUNNING, {}
        self.log(Happening.STARTED, by)
        self._launch()

    async def preview(self, session: Program, step: int = 0) -> None:
        """Run it with no log, and with waits that end by themselves."""
        if self._state != State.IDLE and not self.previewing:
            raise Refused(f"{self._under_way().name!r} is under way; end it first")
        session = session.model_copy(update={"name": PREVIEW})
        await self._prepare(session)
        self.end()
        self._actor.rehearsing, self._actor.marks = True, {}
        self._take(session, step)
        self._launch()

    def pause(self, by: str = "", note: str = "") -> None:
        if self._state == State.RUNNING:
            self._interrupt()
            self._state, self.note = State.PAUSED, note
            self.log(Happening.PAUSED, by, note)

    async def go_on(self, by: str) -> None:
        if self.state == State.WAITING:
            self.note = ""
            self.log(Happening.CONTINUED, by)
            self._actor.give_cues()
        elif self._state == State.PAUSED:
            steps = self._under_way().steps
            answered = is_wait(steps[self._step]) and self._step + 1 < len(steps)
            await self._resume(Happening.CONTINUED, by, self._step + answered)
        elif is_wait(self._under_way().steps[self._step]):  # it is about to wait, or is suspended
            await self._move(Happening.CONTINUED, by, self._step + 1)

    async def repeat(self, by: str) -> None:
        """Play the last thing that was said or shown again, such as the question before a wait."""
        self._actor.marks = {}
        await self._resume(Happening.REPEATED, by, self._content_at(self._step))

    async def back(self, by: str) -> None:
        await self._move(
            Happening.WENT_BACK, by, self._content_at(self._content_at(self._step) - 1)
        )

    async def skip(self, by: str) -> None:
        await self._move(Happening.SKIPPED, by, self._step + 1)

    async def jump(self, step: int, by: str) -> None:
        if not 0 <= step < len(self._under_way().steps):
            raise Refused(f"there is no step {step + 1}")
        await self._move(Happening.JUMPED, by, step)

    def end(self, by: str = "") -> None:
        if self._state != State.IDLE:
            self._interrupt()
            self._close(Happening.ENDED, by)

    def watch_stop(self, stopped: bool) -> None:
        if stopped:
            self.pause(note=STOPPED)

    def log(self, event: Happening, by: str = "", detail: str = "") -> None:
        """A full disk is no reason to break off a session."""
        if self.session and self._state != State.IDLE and not self.previewing:
            words = describe(self.session.steps[self._step])
            try:
                self._journal.add(self.session.name, event, self._step, words, by, detail)
                self.trouble = ""
            except TandemError as error:
                self.trouble = f"The log is not being kept: {error}."
        self.on_change()

    def _under_way(self) -> Program:
        if self.session is None or self._state == State.IDLE:
            raise Refused("no session is under way")
        return self.session

    def _content_at(self, step: int) -> int:
        steps = self._under_way().steps
        return next((index for index in range(step, 0, -1) if is_content(steps[index])), 0)

    def _take(self, session: Program, step: int, description: str = "") -> None:
        """If steps have been added or removed since, the same one is found by its words."""
        same = [i for i, each in enumerate(session.steps) if describe(each) == description]
        nearest = min(same, key=lambda index: abs(index - step), default=step)
        self.session, self._step = session, max(0, min(nearest, len(session.steps) - 1))

    async def _prepare(self, session: Program) -> None:
        repertoire = await self._stack.repertoire()
        checker = Checker(repertoire, self._actor.store)
        if problems := await asyncio.to_thread(checker.problems, session):
            more = [f"and {len(problems) - MOST_PROBLEMS} more"] * (len(problems) > MOST_PROBLEMS)
            causes = "; ".join([*map(str, problems[:MOST_PROBLEMS]), *more])
            raise Refused(f"the session cannot start: {causes}")
        if plain(session.name) in repertoire.skills:
            raise Refused(f"the robot has a skill called {session.name!r}; rename the session")
        if session.name != PREVIEW and plain(session.name) not in repertoire.programs:
            await self._stack.save(session)  # the executive runs only what the robot knows
        await self._stack.refuse_if_stopped()

    async def _move(self, event: Happening, by: str, step: int) -> None:
        """Go to a step. A paused session stays paused there."""
        session, self._actor.marks = self._under_way(), {}
        if step >= len(session.steps):
            self.log(event, by)
            self._interrupt()
            self._close(Happening.FINISHED)
        elif self._state == State.PAUSED:
            self._step, self.note = step, ""
            self.log(event, by)
        else:
            await self._resume(event, by, step)

    async def _resume(self, event: Happening, by: str, step: int) -> None:
        held = session = self._under_way()
        if not self.previewing:  # it may have been edited, or have lost a sound, meanwhile
            session = sessions.find(held.name, (await self._stack.repertoire()).programs)
        if self._state == State.PAUSED or session.steps != held.steps:
            await self._prepare(session)
        self._under_way()
        self._take(session, step, describe(held.steps[step]))
        self.log(event, by)
        self._launch()

    def _launch(self) -> None:
        self._interrupt()
        self._state, self.note = State.RUNNING, ""
        self._run = self._stack.spawn(self._play(self._under_way(), self._step))
        self.on_change()

    def _interrupt(self) -> None:
        if self._run:
            self._run.cancel()
        self._run, self._actor.cues = None, []

    async def _play(self, session: Program, first: int) -> None:
        run = asyncio.current_task()

        def report(progress: Progress) -> None:
            if self._run is run and progress.event == Event.STEP:
                self._reach(progress.step)

        self.log(Happening.STEP)
        try:
            async with self._one_run, self._staged(session):
                await self._settle()
                with self._actor.components.using("session"):
                    await self._stack.run(Request(session.name, first_step=first), report)
        except TandemError as error:
            if self._run is run:
                self._fail(error)
        else:
            self._run = None
            self._reach(len(session.steps) - 1)
            self._close(Happening.FINISHED)

    async def _settle(self) -> None:
        """No arm is left in the air by a motion that was skipped or ended."""
        if self._actor.cut_short:
            with contextlib.suppress(TandemError):
                await self._stack.run(Request("settle"), lambda _: None)

    async def _wind_down(self) -> None:
        async with self._one_run:
            await self._settle()

    @contextlib.asynccontextmanager
    async def _staged(self, session: Program) -> AsyncIterator[None]:
        """A preview is one of the robot's programs for just as long as it runs."""
        try:
            if session.name == PREVIEW:
                await self._stack.save(session)
            yield
        finally:
            if session.name == PREVIEW:
                with contextlib.suppress(TandemError):
                    await self._stack.forget(PREVIEW)

    def _reach(self, step: int) -> None:
        """The result can overtake the report of a quick step, so those between are filled in."""
        while self.session and self._step < min(step, len(self.session.steps) - 1):
            self._step += 1
            self.log(Happening.STEP)

    def _fail(self, error: TandemError) -> None:
        self._run = None
        if isinstance(error, SkillFailed):
            self._reach(error.step)
            if error.failure == Failure.STOPPED:
                return self.pause(note=STOPPED)
        self._state, self.note = State.PAUSED, f"This step failed: {cause_of(error)}."
        self.on_failure(f"I have to pause: {cause_of(error)}")
        return self.log(Happening.FAILED, detail=cause_of(error))

    def _close(self, event: Happening, by: str = "") -> None:
        self.log(event, by)
        self.note = "" if self.previewing or event == Happening.ENDED else "The session is over."
        self.session = None if self.previewing else self.session
        self._state, self._step = State.IDLE, 0
        self._actor.rehearsing, self._actor.marks = False, {}
        self._actor.light(dict.fromkeys(LIGHTS, HUES["white"]))
        self._run = self._stack.spawn(self._wind_down())
        self.on_change()
