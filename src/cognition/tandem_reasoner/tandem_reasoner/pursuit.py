"""Bringing one goal about: Soar chooses a skill, the executive runs it, and the world answers."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from functools import partial

from tandem_core.errors import Failure, SkillFailed, TandemError
from tandem_core.facts import Fact, Relation
from tandem_core.names import ROBOT
from tandem_core.skill import Request, Resource, Skill
from tandem_reasoner import wording
from tandem_reasoner.goals import Goal
from tandem_reasoner.operators import DID, Action, Problem, ground, replaces
from tandem_reasoner.robot import Robot
from tandem_reasoner.soar import Soar, Subgoal, Verdict
from tandem_reasoner.whereabouts import Whereabouts

GRACE = 0.5
"""Seconds for a skill's effects to show among the facts. Any that do not are taken on trust."""
PAUSE = 2.0
MOST_CHOICES = 400
MOST_REPEATS = 8
"""Of one action that succeeds in the same circumstances, and so evidently gets nowhere."""

_PERCEIVED = frozenset(relation.value for relation in Relation)


class GaveUp(TandemError):
    """The message is a clause that can follow "because"."""

    def __init__(self, reason: str, failure: Failure | None = None) -> None:
        super().__init__(reason)
        self.failure = failure


@dataclass(frozen=True)
class Means:
    """What the pursuit of any goal of an errand works with."""

    robot: Robot
    soar: Soar
    skills: Sequence[Skill]
    whereabouts: Callable[[], Whereabouts]
    say: Callable[[str], None]
    show: Callable[[tuple[Subgoal, ...]], None]
    halted: Callable[[], Awaitable[None]]
    """Returns when the robot may go on after an emergency stop."""


class Pursuit:
    def __init__(self, goal: Goal, means: Means) -> None:
        self._goal = goal
        self._means = means
        self._trusted: set[Fact] = set()
        self._doubted: set[Fact] = set()
        self._tally: dict[Action, Counter[Failure]] = {}
        self._failures: list[tuple[Action, SkillFailed]] = []
        self._repeats: Counter[tuple[Action, frozenset[Fact]]] = Counter()
        self._untold = False

    async def run(self) -> None:
        """Return once the goal holds, or raise `GaveUp`."""
        goal, means, mishap = self._goal, self._means, None
        for _ in range(MOST_CHOICES):
            facts = (means.robot.world().facts | self._trusted) - self._doubted
            choices = partial(means.whereabouts().choices, goal)
            problem = ground(goal.state, facts, means.skills, choices, goal.named)
            choice, mishap = means.soar.choose(problem, self._tally, mishap), None
            match choice.verdict:
                case Verdict.FINISH:
                    return
                case Verdict.GIVE_UP:
                    raise self._explanation(problem)
                case Verdict.WAIT:
                    await asyncio.sleep(PAUSE)
                case Verdict.DOUBT:
                    self._doubt(self._failures[-1][0])
                case Verdict.RUN:
                    self._tell_of_change(choice.stack)
                    means.show(choice.stack)
                    mishap = await self._attempt(choice.stack[-1].by, problem)
        raise GaveUp("it takes more steps than I allow myself")

    async def _attempt(self, action: Action, problem: Problem) -> Failure | None:
        unmet = frozenset(c.fact for c in problem.conditions if not c.holds(problem.facts))
        circumstances = action, unmet
        if self._repeats[circumstances] >= MOST_REPEATS:
            words = wording.command(action, self._means.robot.world())
            raise GaveUp(f"I keep having to {words}, and it gets me no further")
        if Resource.BASE in action.skill.resources:
            self._trusted = {f for f in self._trusted if not _is_position(f)}
        try:
            await self._means.robot.run(Request(action.skill.name, dict(action.arguments)))
        except SkillFailed as failed:
            if failed.failure == Failure.STOPPED:
                await self._means.halted()
                return None
            self._tally.setdefault(action, Counter())[failed.failure] += 1
            self._failures.append((action, failed))
            self._untold = True
            await asyncio.sleep(GRACE / 2)  # what the skill found out on the way may yet arrive
            return failed.failure
        self._repeats[circumstances] += 1
        self._failures = [failure for failure in self._failures if failure[0] != action]
        self._tally.pop(action, None)
        await self._believe(action)
        return None

    async def _believe(self, action: Action) -> None:
        world = self._means.robot.world
        effects = [effect for effect in action.gives if effect.fact.predicate != DID]
        for _ in range(5):
            if all(effect.holds(world().facts) for effect in effects):
                break
            await asyncio.sleep(GRACE / 5)
        for effect in action.gives:
            self._trusted = {fact for fact in self._trusted if not replaces(effect, fact)}
            self._doubted.discard(effect.fact)
            if effect.wanted and not effect.holds(world().facts):
                self._trusted.add(effect.fact)

    def _doubt(self, action: Action) -> None:
        """What the senses report stands. What was promised or remembered is established anew."""
        needs = {need.fact for need in action.needs if need.wanted}
        self._trusted -= needs
        self._doubted |= {fact for fact in needs if fact.predicate not in _PERCEIVED}

    def _tell_of_change(self, stack: Sequence[Subgoal]) -> None:
        """Say so when a thing is not where it was thought to be."""
        untold, self._untold = self._untold, False
        if untold and self._failures and self._failures[-1][1].failure in wording.NOT_FOUND:
            world = self._means.robot.world()
            places = [dict(subgoal.by.arguments).get("source") for subgoal in stack]
            if place := next(filter(None, places), None):
                setback = wording.setback(self._failures[-1:], world)
                self._means.say(f"{setback}. I will look {wording.at(place, world)}.")

    def _explanation(self, problem: Problem) -> GaveUp:
        if self._failures:
            # Having found a thing and failed to lift it matters more than not finding another.
            grave = [f for f in self._failures if f[1].failure not in wording.NOT_FOUND]
            failures = self._failures
            if grave and len(grave) > len({action for action, _ in grave}):
                failures = grave
            reason = wording.setback(failures, self._means.robot.world())
            return GaveUp(reason, failures[-1][1].failure)
        served = {condition for conditions in problem.serves.values() for condition in conditions}
        lacking = [need for need in problem.conditions if not need.holds(problem.facts)]
        unserved = next((need for need in lacking if need not in served), lacking[0])
        return GaveUp(f'I have no way to bring about "{unserved}"')


def _is_position(fact: Fact) -> bool:
    return fact.subject == ROBOT and fact.predicate in (Relation.IS_AT, Relation.IS_NEXT_TO)
