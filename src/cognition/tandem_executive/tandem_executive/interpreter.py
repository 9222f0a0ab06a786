"""The one interpreter of programs. A lone skill is a program of one step."""

import asyncio
import collections
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from tandem_core import phrasing
from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Event, Progress
from tandem_core.facts import Condition
from tandem_core.names import ROBOT
from tandem_core.net import Net, Transition
from tandem_core.outcomes import DONE, FAILED, branch_for
from tandem_core.program import Program, Step, fill
from tandem_core.repertoire import DEEPEST_CALL, Repertoire
from tandem_core.skill import Request, Skill
from tandem_executive import grounding
from tandem_executive.arbiter import Arbiter, Claim
from tandem_executive.nets import deadlock
from tandem_executive.nets.game import Game
from tandem_executive.nets.moment import Showing
from tandem_executive.nets.outside import Outside
from tandem_executive.remedies import Remedies
from tandem_executive.turn import Patience, Turn
from tandem_executive.witness import Witness

GRACE = 0.5
"""Seconds for the last skill's effects to show in the facts, before a precondition fails."""


@dataclass(frozen=True)
class Executive:
    arbiter: Arbiter
    witness: Witness
    perform: Callable[[Request], Awaitable[None]]
    """Has a skill's provider run it."""
    patience: Patience = field(default_factory=Patience)
    longest_skill: float = 120.0
    outside: Outside = field(default_factory=Outside)

    async def run(
        self, request: Request, repertoire: Repertoire, report: Callable[[Progress], None]
    ) -> None:
        """Return when it is done, or raise `SkillFailed` with the step at which to go on."""
        run = _Run(self, request, repertoire, report)
        ending = Failure.CANCELLED.value
        try:
            await run.whole()
            ending = ""
        except SkillFailed as failed:
            failed.step, ending = run.index, failed.failure.value
            raise
        finally:
            run.tell(Event.ENDED, subject=ending)


@dataclass(frozen=True)
class _Scope:
    claim: Claim
    values: Mapping[str, str]
    cast: Mapping[str, str]
    player: str = ROBOT
    depth: int = 0
    caught: frozenset[str] = frozenset()
    """The outcomes that an enclosing step has a branch for."""
    mending: frozenset[str] = frozenset()
    """The remedies that are under way."""
    path: str = ""
    """The name of a net that starts here, such as "serve/pouring"."""


class _Run:
    def __init__(
        self,
        executive: Executive,
        request: Request,
        repertoire: Repertoire,
        report: Callable[[Progress], None],
    ) -> None:
        self.index = request.first_step
        self._executive = executive
        self._witness = executive.witness
        self._request = request
        self._repertoire = repertoire
        self._remedies = Remedies(executive.witness.world().library, repertoire)
        self._report = report
        self._last_turn = now()
        self._resuming = request.first_step > 0

    def tell(self, event: Event, who: str = "", description: str = "", subject: str = "") -> None:
        name, cast = self._request.name, tuple(self._request.cast.items())
        self._resuming |= event == Event.RESUMED
        self._report(Progress(event, name, self.index, who, description, subject, cast))

    async def whole(self) -> None:
        request = self._request
        for lacking in self._repertoire.lacks(request.name):
            raise SkillFailed(Failure.UNKNOWN_SKILL, lacking)
        called = self._repertoire.find(request.name)
        await self._check_nets()
        resources = self._remedies.resources(request.name)
        async with self._executive.arbiter.claim(resources, request.priority, self.tell) as claim:
            scope = _Scope(claim, request.arguments, request.cast, path=request.name)
            if isinstance(called, Skill):
                arguments = {name: f"${name}" for name in request.arguments}
                steps: Sequence[Step] = [Step(do=called.name, arguments=arguments)]
            else:
                _check_arguments(called, request.arguments)
                _check_cast(called, request.cast)
                steps = called.steps
            for index in range(request.first_step, len(steps)):
                self.index = index
                await self._step(steps[index], scope, announce=True)

    async def _step(self, step: Step, scope: _Scope, announce: bool = False) -> None:
        scope = replace(scope, player=scope.cast.get(step.who, scope.player))
        inner = replace(scope, caught=scope.caught.union(step.outcomes))
        retries: collections.Counter[str] = collections.Counter()
        while True:
            try:
                await self._attempt(step, inner, announce)
                outcome = DONE
            except SkillFailed as failed:
                outcome = branch_for(failed.failure, step.outcomes)
                if outcome not in step.outcomes or retries[outcome] == step.retries(outcome):
                    raise
            for follower in step.outcomes.get(outcome, ()):
                if not follower.retry:
                    await self._step(follower, scope)
            if step.retries(outcome) is None:
                return
            retries[outcome] += 1

    async def _attempt(self, step: Step, scope: _Scope, announce: bool) -> None:
        if step.net:
            await self._net(step, step.net, scope, announce)
        elif scope.player != ROBOT and self._is_one_turn(step):
            await self._partner(step, scope)
        else:
            if announce:
                self.tell(Event.STEP, scope.player, self._describe(step, scope))
            await self._robot(step, scope)

    def _is_one_turn(self, step: Step) -> bool:
        """Otherwise it is a wait, or a group whose parts are for several people."""
        shared = any(inner.who for part in step.parts for inner in part.walk())
        called = self._repertoire.find(step.do) if step.do else None
        shared = shared or (isinstance(called, Program) and len(called.roles) > 1)
        return bool(step.do or step.parts) and not shared

    async def _partner(self, step: Step, scope: _Scope) -> None:
        world, description = self._witness.world(), self._describe(step, scope)
        effects = grounding.net_effects(step, scope.values, self._repertoire, world)
        self._resuming = False
        self.tell(Event.TURN, scope.player, description)
        self._last_turn = await Turn(effects, self._witness, self._last_turn).wait(
            self._executive.patience,
            lambda event, subject: self.tell(event, scope.player, description, subject),
        )
        self.tell(Event.SEEN, scope.player, description)

    async def _robot(self, step: Step, scope: _Scope) -> None:
        if step.do:
            await self._call(step.do, fill(step.arguments, scope.values), scope)
        elif step.steps:
            for part in step.steps:
                await self._step(part, scope)
        elif step.parallel:
            try:
                async with asyncio.TaskGroup() as group:
                    for part in step.parallel:
                        group.create_task(self._step(part, scope))
            except ExceptionGroup as failures:
                raise failures.exceptions[0] from None
        elif step.wait is not None:
            await asyncio.sleep(step.wait)
        elif not await self._witness.until(lambda: self._hold(step.until, scope), step.timeout):
            raise SkillFailed(Failure.TIMED_OUT, detail=" and ".join(step.until))

    async def _check_nets(self) -> None:
        """A net that cannot run is refused before anything moves."""
        for name in self._repertoire.calls(self._request.name):
            called = self._repertoire.find(name)
            for step in called.walk() if isinstance(called, Program) else ():
                if step.net:
                    await deadlock.check(step.net)
                    for transition in step.net.transitions.values():
                        if transition.message:
                            self._executive.outside.expect(transition.message)

    async def _net(self, step: Step, net: Net, scope: _Scope, announce: bool) -> None:
        activities, words = {}, {}
        for place, activity in step.activities.items():
            path, caught = f"{scope.path}/{net.label(place)}", scope.caught | net.caught(place)
            inner = replace(scope, path=path, caught=caught)
            activities[place] = partial(self._step, activity, inner, announce)
            words[place] = self._describe(activity, scope)
        showing = Showing(scope.path, net, words, self._executive.outside.show)
        game = Game(net, activities, partial(self._trigger, scope), showing.moved)
        ending = Failure.CANCELLED.value
        try:
            await game.play(step.timeout)
            ending = DONE
        except SkillFailed as failed:
            ending = failed.failure.value
            raise
        finally:
            showing.ended(ending)

    async def _trigger(self, scope: _Scope, transition: Transition) -> None:
        if transition.message:
            await self._executive.outside.hear(transition.message)
        elif transition.until:
            await self._witness.until(lambda: self._hold(transition.until, scope), None)
        else:
            await asyncio.sleep(transition.after or 0)

    async def _call(self, name: str, arguments: Mapping[str, str], scope: _Scope) -> None:
        called = self._repertoire.find(name)
        if isinstance(called, Skill):
            try:
                await self._use(called, arguments, scope)
            except SkillFailed as failed:
                await self._mend(failed, called, scope)
            return
        if scope.depth >= DEEPEST_CALL:
            raise SkillFailed(Failure.FAULT, name, "the program calls itself")
        _check_arguments(called, arguments)
        for step in called.steps:
            await self._step(step, replace(scope, values=arguments, depth=scope.depth + 1))

    async def _use(self, skill: Skill, arguments: Mapping[str, str], scope: _Scope) -> None:
        try:
            await scope.claim.use(skill.resources, lambda: self._skill(skill, arguments))
        except SkillFailed as failed:
            failed.skill, failed.arguments = skill.name, dict(arguments)
            raise

    async def _mend(self, failed: SkillFailed, skill: Skill, scope: _Scope) -> None:
        """If the remedy fails too, it is the first failure that still needs an answer."""
        world = self._witness.world()
        found = (
            None if scope.caught & {failed.failure, FAILED} else self._remedies.of(failed, world)
        )
        if found is None or found[0].name in scope.mending:
            raise failed
        program, values = found
        words = self._repertoire.describe_remedy(program, world, values)
        self.tell(Event.REMEDY, ROBOT, words, phrasing.cause(failed, "", world))
        inner = replace(scope, values=values, mending=scope.mending | {program.name})
        try:
            for step in program.steps:
                await self._step(step, inner)
        except SkillFailed:
            raise failed from None
        if program.remedy and program.remedy.then == "retry":
            await self._call(skill.name, failed.arguments, inner)

    async def _skill(self, skill: Skill, arguments: Mapping[str, str]) -> None:
        """Names are grounded here, and so again after a pre-emption: the world may have moved."""
        grounded = grounding.ground(skill, arguments, self._witness.world())
        # An interrupted skill may have used up its own preconditions; its provider will know.
        resuming, self._resuming = self._resuming, False
        for precondition in () if resuming else skill.preconditions:
            await self._require(precondition.bound({**grounded, "agent": ROBOT}))
        try:
            async with asyncio.timeout(self._executive.longest_skill):
                await self._executive.perform(Request(skill.name, grounded))
        except TimeoutError:
            raise SkillFailed(Failure.TIMED_OUT) from None

    async def _require(self, condition: Condition) -> None:
        world = self._witness.world
        if not await self._witness.until(lambda: condition.holds(world().facts), GRACE):
            raise grounding.unmet(condition, world())

    def _hold(self, texts: Sequence[str], scope: _Scope) -> bool:
        world = self._witness.world()
        wanted = grounding.conditions(texts, scope.values, world)
        return all(grounding.satisfied(condition, world.facts, world) for condition in wanted)

    def _describe(self, step: Step, scope: _Scope) -> str:
        return self._repertoire.describe(step, self._witness.world(), scope.values)


def _check_arguments(program: Program, arguments: Mapping[str, str]) -> None:
    for name in sorted(set(program.arguments) ^ arguments.keys()):
        cause = "takes no" if name in arguments else "needs its"
        raise SkillFailed(Failure.BAD_ARGUMENTS, name, f"{program.name} {cause} {name}")


def _check_cast(program: Program, cast: Mapping[str, str]) -> None:
    """With no cast at all, the robot plays every role."""
    for role in sorted(set(program.roles) ^ cast.keys()) if cast else ():
        cause = "has no role called" if role in cast else "needs someone to play"
        raise SkillFailed(Failure.BAD_ARGUMENTS, role, f"{program.name} {cause} {role}")
