"""The nodes of a plan hierarchy, and the planner that joins them by back-chaining.

Each cycle, a motivation's support passes down from the root. A node answers whether it is
satisfied, or raises `SkillFailed`. Nothing is decided for longer than that, so a plan follows the
world as it changes.
"""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Priority
from tandem_core.turns import Voice
from tandem_schemas.beliefs.context import Beliefs
from tandem_schemas.beliefs.detection import CollisionDetector
from tandem_schemas.beliefs.history import Outcome
from tandem_schemas.beliefs.schema import Behaviour, ObjectSchema, Process, Schema
from tandem_schemas.planning.effector import Effector
from tandem_schemas.planning.success import USUAL_LIKELIHOOD, Prediction, SuccessRates

BONUS = 0.05
"""What a rival must be better by, to take over from the process that is under way."""

ATTEMPTS = 3

PASSING: Mapping[Failure | None, float] = {
    None: 0.6,
    Failure.CANCELLED: 0.0,
    Failure.COLLIDED: 0.3,
    Failure.SLIPPED: 0.3,
    Failure.HANDS_FULL: 0.3,
    Failure.NOT_HOLDING: 0.3,
    Failure.COVERED: 0.5,
    Failure.NOT_SEEN: 1.0,
    Failure.HELD_BY_OTHER: 2.0,
}
"""The outcomes that are worth another attempt, and the seconds to let perception catch up first."""

TELLING = frozenset(
    {Failure.SLIPPED, Failure.TOO_LARGE, Failure.OUT_OF_REACH, Failure.BLOCKED, Failure.COLLIDED}
)
"""The failures that say something of how the next attempt will go."""


class GaveUp(SkillFailed):
    """A condition has run out of fragments, so that to plan it afresh would be to repeat them."""

    def __init__(self, cause: SkillFailed) -> None:
        super().__init__(cause.failure, cause.subject, cause.detail)


@dataclass
class Mind:
    """What the processes of every hierarchy share."""

    beliefs: Beliefs
    collisions: CollisionDetector
    effector: Effector
    voice: Voice
    fragments: Sequence[type["Fragment"]]
    rates: SuccessRates = field(default_factory=SuccessRates)
    borrowed: set[ObjectSchema] = field(default_factory=set)
    """What was picked up along the way, and that nobody has asked the robot to hold."""
    explored: set[ObjectSchema] = field(default_factory=set)


@dataclass(frozen=True)
class Support:
    priority: float
    urgency: int = Priority.COMMAND
    """The priority with the arbiter."""
    manner: Mapping[str, str] = field(default_factory=dict)


class Node(Process):
    sustained: ClassVar[bool] = False
    """Whether it must go on being satisfied while the rest of its step runs."""

    def __init__(self, mind: Mind, *schemas: Schema) -> None:
        super().__init__(*schemas)
        self.mind = mind
        self.beliefs = mind.beliefs
        self.children: Sequence[Node] = ()
        self.priority = 0.0
        self.satisfied = False
        self.note = ""

    @property
    def committed(self) -> bool:
        """Whether the hand is at work on its thing, so that what changes is its own doing."""
        return any(child.committed for child in self.children)

    def support(self, support: Support) -> bool:
        self.priority = support.priority
        self.satisfied = self.advance(support)
        if self.satisfied:
            self.priority = 0.0
        return self.satisfied

    def advance(self, support: Support) -> bool:
        raise NotImplementedError

    def suspend(self) -> None:
        self.priority = 0.0
        for child in self.children:
            child.suspend()

    def discard(self) -> None:
        self.suspend()
        self.adopt()
        self.unbind()

    def adopt(self, *children: "Node") -> None:
        for child in self.children:
            if child not in children:
                child.discard()
        self.children = children

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def holds_its_thing(self) -> bool:
        first = next(iter(self.schemas), None)
        return isinstance(first, ObjectSchema) and first.in_hand


class Action(Node):
    """One run of a skill. It is dropped as soon as what it was aimed at is `outdated`."""

    behaviour = Behaviour.ACTION

    def __init__(
        self,
        mind: Mind,
        skill: str,
        schemas: Sequence[Schema] = (),
        arguments: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(mind, *schemas)
        self.outdated: Callable[[], bool] = lambda: False
        self._skill, self._arguments = skill, arguments or {}
        self._task: asyncio.Task[None] | None = None
        self._handled = False
        self._began = 0.0

    @property
    def name(self) -> str:
        return self._skill

    @property
    def committed(self) -> bool:
        self._handled |= self._task is not None and self.holds_its_thing()
        return self._handled

    def advance(self, support: Support) -> bool:
        effector = self.mind.effector
        if self._task is None:
            if not effector.busy:
                self._began = self.beliefs.time
                self._task = effector.start(
                    self._skill, self._arguments, support.manner, support.urgency
                )
            return False
        if self._task.cancelled() or (not self._task.done() and self.outdated()):
            raise SkillFailed(Failure.CANCELLED, detail="things kept changing")
        if not self._task.done():
            return False
        try:
            self._task.result()
        except SkillFailed as failed:
            if failed.failure == Failure.COLLIDED:
                self.mind.collisions.reported(self._began)
            raise
        return True

    def suspend(self) -> None:
        if self._task and self.priority:
            self.mind.effector.halt(self._task)
        super().suspend()


Step = Sequence[Node]


class Fragment(Node):
    """A sequence of steps. A step's conditions are sustained until the whole step is satisfied."""

    behaviour = Behaviour.FRAGMENT
    slots: ClassVar[tuple[str, ...]] = ()
    """Those under which its outcomes are kept. With none, they are not."""
    usual: ClassVar[float] = USUAL_LIKELIHOOD

    def __init__(self, mind: Mind, *schemas: Schema) -> None:
        super().__init__(mind, *schemas)
        self._steps: Iterator[Step] | None = None
        self._began = 0.0

    @classmethod
    def achieving(cls, condition: "Condition") -> Iterable[tuple[Schema, ...]]:
        """The bindings with which one of its effects is that condition."""
        return ()

    def steps(self) -> Iterator[Step]:
        """Each is made only when the last is satisfied, and so from the beliefs of that moment."""
        raise NotImplementedError

    def conclude(self, failure: Failure | None) -> None:
        """Write the outcome to the histories of its schemas, and to its own."""
        if self.slots and (failure is None or failure in TELLING):
            time = self.beliefs.time
            bound = dict(zip(self.slots, self.schemas, strict=False))
            self.mind.rates.record(self.name, bound, failure is None, time - self._began)
            for schema in self.schemas:
                schema.history.outcomes.append(
                    Outcome(self.name, time, time - self._began, failure or "")
                )

    @property
    def committed(self) -> bool:
        return super().committed or (bool(self.slots) and self.holds_its_thing())

    def advance(self, support: Support) -> bool:
        if self._steps is None:
            self._steps, self._began = self.steps(), self.beliefs.time
        try:
            while self._advance_step(support):
                if (step := next(self._steps, None)) is None:
                    self.conclude(None)
                    return True
                self.adopt(*step)
        except SkillFailed as failed:
            self.conclude(failed.failure)
            raise
        return False

    def _advance_step(self, support: Support) -> bool:
        underway = any(isinstance(child, Action) and child.committed for child in self.children)
        for number, child in enumerate(self.children):
            sustained = child.sustained and not underway
            if (sustained or not child.satisfied) and not child.support(support):
                for later in self.children[number + 1 :]:
                    later.suspend()
                return False
        return True


@dataclass(frozen=True)
class Suggestion:
    """A potential process: a fragment and its bindings, not yet instantiated."""

    kind: type[Fragment]
    schemas: tuple[Schema, ...]

    @property
    def label(self) -> str:
        return f"{self.kind.__name__}({', '.join(schema.label for schema in self.schemas)})"

    def predict(self, rates: SuccessRates) -> Prediction:
        bound = dict(zip(self.kind.slots, self.schemas, strict=False))
        return rates.predict(self.kind.__name__, bound, self.kind.usual)


class Condition(Node):
    """Something to be made true. While it is not, it supports the fragment that promises most."""

    behaviour = Behaviour.CONDITION
    sustained = True

    def __init__(self, mind: Mind, *schemas: Schema) -> None:
        super().__init__(mind, *schemas)
        self.achieved = False
        """Whether one of its fragments has run to the end."""
        self.rivals: dict[Suggestion, Prediction] = {}
        self.chosen: Suggestion | None = None
        self._attempts: Counter[Suggestion] = Counter()
        self._failures: list[SkillFailed] = []
        self._not_before = 0.0

    @property
    def attempts(self) -> int:
        return self._attempts.total()

    def holds(self) -> bool:
        return self.achieved

    def is_hopeless(self, failed: SkillFailed) -> bool:
        """Whether no other fragment would fare better."""
        return failed.failure in (Failure.STOPPED, Failure.UNAVAILABLE, Failure.FAULT)

    def choose(self, suggestion: Suggestion) -> None:
        self.chosen = suggestion
        self.adopt(suggestion.kind(self.mind, *suggestion.schemas))

    def advance(self, support: Support) -> bool:
        if not self.committed:
            if self.holds():
                self._drop()
                return True
            if self.beliefs.time < self._not_before:
                return False
            self._plan()
        assert self.chosen is not None
        adjusted = support.priority * self.rivals[self.chosen].discount
        try:
            if not self.children[0].support(Support(adjusted, support.urgency, support.manner)):
                return False
        except SkillFailed as failed:
            if self.is_hopeless(failed):
                raise GaveUp(failed) from None
            self._failures.append(failed)
            self._count(failed.failure, final=isinstance(failed, GaveUp))
            return False
        self.achieved = True
        self._count(None)
        return self.holds()

    def _plan(self) -> None:
        """Back-chain. Of suggestions that promise about the same, the first stays first."""
        suggestions = (
            Suggestion(kind, schemas)
            for kind in self.mind.fragments
            for schemas in kind.achieving(self)
        )
        self.rivals = {
            suggestion: suggestion.predict(self.mind.rates)
            for suggestion in suggestions
            if self._attempts[suggestion] < ATTEMPTS
        }
        if not self.rivals:
            in_vain = SkillFailed(Failure.BLOCKED, detail="it does not stay as I leave it")
            raise GaveUp(next(iter(self._failures), in_vain))
        best = max(prediction.discount for prediction in self.rivals.values())
        good = [one for one, known in self.rivals.items() if known.discount + BONUS >= best]
        if self.chosen not in good:
            self.choose(good[0])

    def _count(self, failure: Failure | None, final: bool = False) -> None:
        assert self.chosen is not None
        self._attempts[self.chosen] += 1 if failure in PASSING and not final else ATTEMPTS
        self._not_before = self.beliefs.time + (0.0 if final else PASSING.get(failure, 0.0))
        self._drop()

    def _drop(self) -> None:
        self.chosen, self.rivals = None, {}
        self.adopt()
