"""The reasoner's side of the conversation: taking commands, asking, explaining, and stopping."""

import asyncio
import contextlib
import logging
from collections.abc import Callable, Collection, Coroutine, Sequence
from dataclasses import dataclass, replace
from typing import Any

from tandem_core.errors import Failure, SkillFailed, TandemError
from tandem_core.facts import Condition
from tandem_core.meaning import Act, Entity, Talk, Vocabulary
from tandem_core.names import plain
from tandem_core.phrasing import STOPPED
from tandem_core.skill import Skill
from tandem_core.turns import BUSY, IDLE, Stance, State, Voice
from tandem_language import parse, parse_phrase, singular
from tandem_reasoner import commands, wording
from tandem_reasoner.errand import Errand, Row, Standing
from tandem_reasoner.goals import Goal, GoalFile
from tandem_reasoner.operators import operators
from tandem_reasoner.pursuit import GaveUp, Means, Pursuit
from tandem_reasoner.referents import Impossible, Memory, Referents
from tandem_reasoner.robot import Robot
from tandem_reasoner.soar import Soar, Subgoal

HALTED = Stance(State.WAITING, suggestions=("Go on.", "Never mind."))

_COURTESIES = (Talk.HELLO, Talk.THANKS, Talk.YES, "inform")


@dataclass(frozen=True)
class Settings:
    goals: GoalFile
    left_alone: Collection[str] = ()
    """Skills that are only for other skills to use."""
    answer_within: float = 60.0
    resume_within: float = 3600.0


class Reasoner:
    def __init__(
        self,
        robot: Robot,
        voice: Voice,
        soar: Soar,
        settings: Settings,
        spawn: Callable[[Coroutine[Any, Any, None]], "asyncio.Task[None]"],
        show: Callable[[list[Row]], None] = lambda _: None,
    ) -> None:
        self._robot, self._voice, self._soar, self._settings = robot, voice, soar, settings
        self._spawn, self._show = spawn, show
        self._memory = Memory()
        self._errand = Errand("")
        self._task: asyncio.Task[None] | None = None
        self._answer: asyncio.Future[str] | None = None
        self._go_on: asyncio.Event | None = None
        self._free = asyncio.Event()
        self._free.set()

    def hear(self, text: str, speaker: str = "") -> bool:
        """Whether the reasoner takes this utterance."""
        acts = parse(text, self._vocabulary()).acts
        if self._task and self._interjection(text, [act.action for act in acts]):
            return True
        noted = [self._note(act) for act in acts if act.action == "inform"]
        wishes = [act for act in acts if act.action not in _COURTESIES]
        if not wishes and any(noted):
            self._voice.say("Ok, I will remember that.")
            return True
        if not (clauses := self._clauses(wishes)):
            return False
        if self._task and not self._go_on:
            status = self._errand.status(self._robot.world())
            self._voice.say(f'{status} Say "never mind" first, if I should drop that.')
            return True
        self._errand = Errand(" ".join(text.split()))
        self._voice.take(BUSY)
        self._task = self._spawn(self._serve(self._errand, clauses, self._task))
        self._task.add_done_callback(self._rest)
        return True

    async def obey(self, text: str) -> None:
        """Carry out a step of a program. Within an errand, it is for the same operator."""
        acts = parse(text, self._vocabulary()).acts
        if not (clauses := self._clauses([act for act in acts if act.action not in _COURTESIES])):
            raise SkillFailed(Failure.GAVE_UP, detail=f'I do not know how to "{text}"')
        await self._robot.ready()
        referents = Referents(self._robot, self._ask, self._memory)
        errand = Errand(text)
        means = self._means(referents, lambda _: None)
        try:
            errand.goals = await commands.compile_goals(clauses, referents, self._robot.world())
            await _try_for(() if self._task else self._settings.goals.first, means)
            await _pursue(errand, means)
        except (GaveUp, Impossible) as reason:
            raise SkillFailed(Failure.GAVE_UP, detail=str(reason)) from None
        finally:
            if not self._task:
                self._voice.take(IDLE)

    def overhear(self, text: str) -> None:
        """The dialogue keeps "go on" to itself while it concerns the emergency stop."""
        if self._go_on and any(act.action == Talk.RESUME for act in parse(text).acts):
            self._voice.take(BUSY)
            self._go_on.set()

    def note_stop(self, stopped: bool) -> None:
        if stopped:
            self._free.clear()
        else:
            self._free.set()

    def _interjection(self, text: str, actions: list[str]) -> bool:
        world = self._robot.world()
        if Talk.CANCEL in actions and self._task:
            self._task.cancel()
            self._voice.take(BUSY)
            self._voice.say("Ok, never mind.")
        elif self._answer:
            if Talk.WHY in actions or Talk.REPEAT in actions or self._answer.done():
                return False  # the dialogue has the question, and the reason for it
            self._voice.take(BUSY)
            self._answer.set_result(text)
        elif Talk.WHY in actions:
            self._voice.say(self._errand.why(world))
        elif Talk.STATUS in actions:
            status = self._errand.status(world)
            self._voice.say(
                status.replace("I am", "I was stopped while", 1) if self._go_on else status
            )
        elif Talk.RESUME in actions:
            self.overhear(text)
        else:
            return False
        return True

    def _note(self, act: Act) -> bool:
        place = act.destination and self._robot.world().site.names.get(plain(act.destination.name))
        if act.object and place:
            self._memory.told[act.object.name] = place
        return bool(act.object and place)

    def _clauses(self, acts: Sequence[Act]) -> list[commands.Clause]:
        """None at all, if any act is not the reasoner's."""
        skills, taught = self._skills(), self._robot.repertoire().programs
        found = [commands.clause(act, self._settings.goals, skills, taught) for act in acts]
        return [clause for clause in found if clause] if all(found) else []

    def _means(self, referents: Referents, show: Callable[[tuple[Subgoal, ...]], None]) -> Means:
        return Means(
            self._robot,
            self._soar,
            self._skills(),
            lambda: referents.whereabouts,
            self._voice.say,
            show,
            self._halted,
        )

    def _skills(self) -> list[Skill]:
        return operators(self._robot.repertoire(), self._settings.left_alone)

    def _vocabulary(self) -> Vocabulary:
        words = self._robot.repertoire().vocabulary(self._robot.world())
        talk = {talk.value for talk in Talk}
        # Or "decoration" would be taken for a slip of the pen, since only its plural is known.
        kinds = {singular(kind) for kind in self._robot.world().site.categories}
        verbs = words.verbs | (self._settings.goals.verbs - talk)
        return replace(words, things=words.things | kinds, verbs=verbs)

    async def _serve(
        self, errand: Errand, clauses: list[commands.Clause], earlier: "asyncio.Task[None] | None"
    ) -> None:
        try:
            if earlier:
                earlier.cancel()
                await asyncio.wait([earlier])
            await self._carry_out(errand, clauses)
        except Exception as error:
            errand.standing, errand.reason = Standing.FAILED, str(error)
            known = isinstance(error, TandemError)
            cause = str(error) if known else f"something went wrong in me ({error!r})"
            self._voice.say(f"Sorry, {cause}.", f"Because {cause}.")
            if not known:  # one errand's fault must not take the process down
                logging.getLogger(__name__).exception("an errand failed")

    def _rest(self, task: "asyncio.Task[None]") -> None:
        """Called however an errand ends, even if it is called off before it has begun."""
        if task is self._task:
            if task.cancelled():
                self._errand.standing, self._errand.reason = Standing.FAILED, "it was called off"
            self._task = None
            self._show(self._errand.rows(self._robot.world()))
            self._voice.take(IDLE)

    async def _carry_out(self, errand: Errand, clauses: list[commands.Clause]) -> None:
        robot, file = self._robot, self._settings.goals
        await robot.ready()
        referents = Referents(robot, self._ask, self._memory)
        errand.goals = await commands.compile_goals(clauses, referents, robot.world())
        self._voice.say(
            "Ok." if self._free.is_set() else f"Ok. {STOPPED}", errand.why(robot.world())
        )

        def show(stack: tuple[Subgoal, ...]) -> None:
            errand.stack = stack
            self._show(errand.rows(robot.world()))

        means = self._means(referents, show)
        await _try_for(file.first, means)
        try:
            more = await _pursue(errand, means)
        except GaveUp as gave_up:
            errand.standing, errand.reason = Standing.FAILED, str(gave_up)
            await _try_for(file.after_failing, means)
            apology = f"Sorry, I cannot {errand.goals[errand.index].words}, because {gave_up}."
            self._voice.say(apology, errand.why(robot.world()))
            return
        errand.standing, errand.stack = Standing.DONE, ()
        ending = "That is as many as I can keep track of. There may be more." if more else "Done."
        self._voice.say(ending, errand.why(robot.world()))

    async def _ask(self, question: str, because: str, answers: Sequence[str]) -> Entity | None:
        self._answer = asyncio.get_running_loop().create_future()
        self._voice.say(question, because)
        self._voice.take(Stance(State.ASKING, suggestions=tuple(answers)))
        try:
            return parse_phrase(
                await asyncio.wait_for(self._answer, self._settings.answer_within),
                self._vocabulary(),
            )
        except TimeoutError:
            self._voice.take(BUSY)
            return None
        finally:
            self._answer = None

    async def _halted(self) -> None:
        self._go_on = asyncio.Event()
        self._voice.take(HALTED)
        try:
            async with asyncio.timeout(self._settings.resume_within):
                await self._go_on.wait()
                await self._free.wait()
        except TimeoutError:
            raise TandemError("I was stopped for so long that I have dropped the errand") from None
        finally:
            self._go_on = None


async def _pursue(errand: Errand, means: Means) -> bool:
    """Each goal in turn. Returns whether "all" may have meant more than were dealt with."""
    exhausted = 0
    for index, goal in enumerate(errand.goals):
        errand.index = index
        try:
            if not goal.series or goal.series != exhausted:
                await Pursuit(goal, means).run()
        except GaveUp as gave_up:
            if not goal.series or gave_up.failure not in wording.NOT_FOUND:
                raise
            exhausted = goal.series
    return errand.goals[-1].series not in (0, exhausted)


async def _try_for(state: Sequence[str], means: Means) -> None:
    """For what an errand can do without, as it must on a robot that has no skill for it."""
    with contextlib.suppress(GaveUp):
        await Pursuit(Goal("", tuple(map(Condition.parse, state))), means).run()
