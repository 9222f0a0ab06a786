"""A partner's turn: prompting, checking that they are still there for it, and offering help."""

import asyncio
from collections.abc import Callable

from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Progress
from tandem_core.facts import COMMITTED, Relation, matching
from tandem_core.meaning import Act, Talk
from tandem_core.names import ROBOT, plain
from tandem_core.skill import Request
from tandem_core.turns import BUSY, Expects, Stance, State
from tandem_dialogue.conversation import Conversation

YOU = "you"
"""The player of a partner's role when the robot does not know their name."""

STALLED = 2
"""The prompt at which the robot offers to take the step."""

_WAYS_OUT = ("Why?", "You do it.", "Skip this step.", "Let's swap roles.", "Never mind.")
_WAITING = Stance(State.WAITING, suggestions=_WAYS_OUT)
_ASKED = Stance(State.WAITING, Expects.YES_OR_NO, ("Yes.", "No."))


class Partner:
    """`changed` is called when the stance changes by itself, and `gone` when they have left."""

    def __init__(
        self,
        talk: Conversation,
        game: Request,
        turn: Progress,
        changed: Callable[[], None],
        gone: Callable[[], None],
    ) -> None:
        self._talk, self._game, self._turn = talk, game, turn
        self._changed, self._gone = changed, gone
        self._prompts = 0
        self._offered = self._checking = False
        self._commitment = ""
        self._considering: asyncio.Task[None] | None = None
        talk.on_facts.append(self._notice)

    @property
    def stance(self) -> Stance:
        if self._considering:
            return BUSY
        return _ASKED if self._offered or self._checking else _WAITING

    @property
    def has_gone(self) -> bool:
        return self._commitment == "lost"

    def close(self) -> None:
        self._talk.on_facts.remove(self._notice)
        if self._considering:
            self._considering.cancel()

    def prompt(self) -> None:
        self._prompts += 1
        self._talk.say(f"I am waiting for you. It is your turn: please {self._turn.description}.")
        if self._prompts == STALLED and (request := self.own_step()):
            self._considering = asyncio.create_task(self._offer(request))

    def own_step(self) -> Request | None:
        """The step as a task for the robot alone, unless its body plainly cannot take it."""
        repertoire, world = self._talk.robot.repertoire(), self._talk.world
        plan = repertoire.programs.get(plain(self._game.name))
        if plan is None or self._turn.step >= len(plan.steps):
            return None
        step = plan.steps[self._turn.step]
        if any(self._game.cast.get(part.who) == ROBOT for part in step.walk()):
            return None  # the turn is only a part of it, and the robot has done another
        things = {
            thing.id
            for part in step.walk()
            for thing in world.candidates(part.arguments.get("object", ""))
        }
        away = {fact.subject for fact in matching(world.facts, predicate=Relation.IS_WITH)}
        holds = matching(world.facts, predicate=Relation.HOLDS)
        if things & (away | {fact.object for fact in holds if fact.subject != ROBOT}):
            return None
        alone = plan.model_copy(update={"steps": (step,)})
        return Request(plan.name, self._game.arguments, self._game.priority, program=alone)

    def is_asked_to_take_over(self, act: Act) -> bool:
        accepts = self._offered and act.action in (Talk.YES, Talk.RESUME)
        return accepts or act.action == Talk.TAKE_OVER

    def is_leaving(self, act: Act) -> bool:
        return self._checking and act.action == Talk.NO

    def answer(self, act: Act) -> bool:
        """Whether what was said is about this turn, and so has been answered."""
        step, asked = self._turn.description, self._offered or self._checking
        if asked and act.action in (Talk.YES, Talk.NO):
            self._offered = self._checking = False
            self._talk.say(f"Ok, I will wait for you to {step}.")
        elif act.action in (Talk.FINISH, Talk.YES, Talk.NO) or (act.agent and act.object):
            ways_out = 'Say "skip this step" to go on without it, or "never mind" to end the plan.'
            self._talk.say(f"I have not seen you {step} yet. {ways_out}")
        else:
            return False
        return True

    async def _offer(self, request: Request) -> None:
        able = True
        try:
            await self._talk.robot.imagine(request)
        except SkillFailed as failed:
            able = (
                failed.failure == Failure.UNAVAILABLE
            )  # with no inner model, it goes by its skills
        if able:
            self._offered, self._checking = True, False
            question = f"Shall I {self._turn.description} for you? I can do it."
            self._talk.say(question, "Because you seem to be stuck, and I am able to.")
        self._considering = None
        self._changed()

    def _notice(self) -> None:
        facts = matching(self._talk.world.facts, self._turn.who, COMMITTED)
        before, self._commitment = self._commitment, facts[0].object if facts else ""
        if self._commitment == before:
            return
        if self.has_gone:
            self._gone()
        elif self._commitment == "doubtful" and not (self._offered or self._considering):
            self._checking = True
            name = "" if self._turn.who == YOU else f", {self._turn.who}"
            question = f'Are you still with me{name}? Do you want to finish "{self._game.name}"?'
            self._talk.say(question, "Because I have seen little sign that you do.")
            self._changed()
