"""The course of one goal that the robot itself proposes."""

import asyncio
import contextlib
from collections.abc import Callable

from tandem_core import phrasing
from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed, TandemError
from tandem_core.events import Progress
from tandem_core.turns import BUSY, IDLE, YES_OR_NO
from tandem_partners.acquaintances import SURE
from tandem_partners.agents import Agent, GoalState
from tandem_partners.commitment import DOUBTFUL
from tandem_partners.initiatives import Undertaking
from tandem_partners.robot import Robot
from tandem_partners.signs import HeadSigns

LOOK = 0.05
"""Seconds between looks at the person: often enough to see a nod."""
PATIENCE = 20.0
"""Seconds to wait for an answer."""
SETTLING = 2.0
"""Seconds for what was done to show in the facts."""


class JointGoal:
    def __init__(
        self, robot: Robot, agent: Agent, undertaking: Undertaking, changed: Callable[[], None]
    ) -> None:
        self.agent = agent
        self.is_asking = False
        self._robot, self._undertaking, self._changed = robot, undertaking, changed
        self._goal = undertaking.words(undertaking.way.goal, robot.world())
        self._signs = HeadSigns(agent.name)
        self._answer: bool | None = None
        self._step: int | None = None

    def answer(self, yes: bool) -> None:
        self._answer = yes
        self._robot.voice.take(BUSY)

    async def pursue(self) -> None:
        """However it ends, the person is told."""
        self._robot.voice.take(BUSY)
        try:
            state, words, because = await self._course()
        except SkillFailed as failed:
            state, because = GoalState.IMPOSSIBLE, "Because I had promised it."
            words = phrasing.apology(failed, self._goal, self._robot.world())
        self.agent.end(state)
        self._robot.announce(words, because)
        if state != GoalState.ACHIEVED and self._step is not None and self._undertaking.way.undo:
            with contextlib.suppress(SkillFailed):  # it may not have got far enough to need it
                undo = self._undertaking.request(self._undertaking.way.undo)
                await self._robot.run(undo, lambda _: None)
        self._changed()
        self._robot.voice.take(IDLE)

    async def _course(self) -> tuple[GoalState, str, str]:
        agreed = await self._agree()
        while agreed and not await self._work():
            check = f"{self.agent.name}, do you still want me to {self._goal}?"
            doubt = "Because I have seen little sign that you do."
            agreed = False if self._answer is False else await self._ask(check, doubt)
        if agreed:
            return GoalState.ACHIEVED, f"There you are, {self.agent.name}.", "Because it is done."
        if agreed is None:
            words = f"I have had no answer, so I will not {self._goal}."
            return GoalState.UNWANTED, words, "Because you do not seem to want it."
        self._remember(welcome=False)
        state = GoalState.REFUSED if self.agent.state == GoalState.PROPOSED else GoalState.UNWANTED
        return state, f"Ok, I will not {self._goal}.", "Because you said no."

    async def _agree(self) -> bool | None:
        name, need, offer = self.agent.name, self._undertaking.need, self._undertaking.way.offer
        trust = self._robot.acquaintances[name].trust(need)
        because = f"Because you looked as if you would like me to {self._goal}."
        # What needs no offer is still asked of someone who has mostly refused it.
        if trust >= (SURE if offer else 0.5):
            self.agent.engage(self._goal, GoalState.ACCEPTED, max(trust, SURE))
            await self._address(f"{name}, I will {self._goal}.", because)
            return True
        self.agent.engage(self._goal, GoalState.PROPOSED, trust)
        offer = self._undertaking.words(offer, self._robot.world()) or f"Shall I {self._goal}"
        if agreed := await self._ask(f"{offer.rstrip('?')}, {name}?", because):
            self.agent.engage(self._goal, GoalState.ACCEPTED)
            self._remember(welcome=True)
        return agreed

    async def _ask(self, question: str, because: str) -> bool | None:
        self._answer, self.is_asking = None, True
        await self._address(question, because)
        if self._answer is None:
            self._robot.voice.take(YES_OR_NO)
        await self._watch(lambda: self._answer is not None, PATIENCE)
        self._robot.voice.take(BUSY)
        answer, self._answer, self.is_asking = self._answer, None, False
        self._robot.show("")
        if answer:
            self.agent.confirm()
        return answer

    async def _work(self) -> bool:
        """True once it is done. False if it broke off, at a "no" or in doubt."""

        def note(progress: Progress) -> None:
            self._step = progress.step

        async def run() -> None:
            steps = self._undertaking.way.steps
            await self._robot.run(self._undertaking.request(steps, self._step or 0), note)

        def is_over() -> bool:
            return work.done() or self._answer is False or self.agent.commitment < DOUBTFUL

        work = asyncio.create_task(run())
        try:
            await self._watch(is_over, None)  # the executive bounds each step
        finally:
            work.cancel()
            await asyncio.wait([work])
        if work.cancelled():
            return False
        work.result()
        if not await self._watch(
            lambda: self._undertaking.is_achieved(self._robot.world()), SETTLING
        ):
            raise SkillFailed(Failure.FAULT, detail="what I did was not enough")
        return True

    async def _watch(self, check: Callable[[], bool], seconds: float | None) -> bool:
        start = now()
        while not check():
            if seconds is not None and now() - start > seconds:
                return False
            await asyncio.sleep(LOOK)
            world = self._robot.world()
            self.agent.watch(world)
            if (sign := self._signs.read(world, now())) is not None:
                self._answer = sign
                if sign:
                    self.agent.confirm()
        return True

    async def _address(self, text: str, because: str) -> None:
        self._changed()
        await self._robot.address(self.agent, text, because, self._undertaking.subject)

    def _remember(self, welcome: bool) -> None:
        try:
            self._robot.acquaintances.note(self.agent.name, self._undertaking.need, welcome)
        except TandemError:
            self._robot.voice.say("I could not save that, so I may ask you again.")
