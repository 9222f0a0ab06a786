"""The plan fragments: the robot's skills, each with its preconditions and its effects."""

import math
from collections.abc import Iterable, Iterator
from typing import ClassVar

from tandem_core.errors import Failure, SkillFailed
from tandem_schemas.beliefs.history import HEAVY, Field
from tandem_schemas.beliefs.locations import LocationSchema, Onto, Table
from tandem_schemas.beliefs.schema import ObjectSchema, Schema
from tandem_schemas.planning.conditions import (
    AtLocation,
    Done,
    Grouped,
    HandsAreFree,
    IsClear,
    IsGrasping,
    IsPutDown,
    IsUncovered,
)
from tandem_schemas.planning.elements import ExpectContact, Try, Until, WeightSensor
from tandem_schemas.planning.hierarchy import Action, Condition, Fragment, Mind, Step

MOVED = 0.03
"""Metres. A thing that has gone further than this is no longer where a plan took it to be."""

SECOND_LOOK = 1.5
"""Seconds in which the senses must settle whether the right thing is in the hand."""

Bindings = Iterable[tuple[Schema, ...]]


class OnObject(Fragment):
    slots: ClassVar[tuple[str, ...]] = ("object",)

    def __init__(self, mind: Mind, target: ObjectSchema, *others: Schema) -> None:
        super().__init__(mind, target, *others)
        self.target = target

    @classmethod
    def achieving(cls, condition: Condition) -> Bindings:
        if isinstance(condition, Done) and issubclass(cls, condition.deed):
            yield condition.schemas

    def is_mistaken(self) -> bool:
        """Whether the hand has closed on something else, which the motor takes for the target."""
        return any(held.mistaken_for is self.target for held in self.beliefs.grips.values())

    def act(self, skill: str, **arguments: str) -> Action:
        if not self.target.present:
            raise SkillFailed(Failure.NOT_SEEN, self.target.id)
        return Action(self.mind, skill, self.schemas, {"object": self.target.id, **arguments})


class Grasp(OnObject):
    """Closes a hand on a thing and lifts it."""

    manner: ClassVar[str]

    def __init__(self, mind: Mind, target: ObjectSchema) -> None:
        super().__init__(mind, target)
        self._scales = WeightSensor(mind, target)
        self._place = target.thing.position

    @classmethod
    def achieving(cls, condition: Condition) -> Bindings:
        able = cls.manner == "top" or condition.mind.effector.offers("grasp", "manner")
        if able and isinstance(condition, IsGrasping) and condition.manner in ("", cls.manner):
            yield (condition.target,)

    def steps(self) -> Iterator[Step]:
        mind, target = self.mind, self.target
        manner = {} if self.manner == "top" else {"manner": self.manner}
        mind.borrowed.add(target)
        if self.is_mistaken():  # only with that out of the way can the thing be looked for
            yield (HandsAreFree(mind),)
        ready = (IsClear(mind, target), HandsAreFree(mind), ExpectContact(mind))
        yield (*ready, self._scales, self.act("grasp", **manner))
        yield (Until(mind, "SensesAgree", lambda: not target.doubted, SECOND_LOOK, target),)

    def conclude(self, failure: Failure | None) -> None:
        """A thing is heavy if it dragged the fingers down, or slipped twice and stayed put."""
        history = self.target.history
        again = bool(history.outcomes) and history.outcomes[-1].failure == Failure.SLIPPED
        stayed = math.dist(self._place, self.target.thing.position) < MOVED
        dragged = self._scales.at_least >= self.beliefs.thresholds.heavy
        if failure == Failure.SLIPPED and (dragged or (again and stayed)):
            history.write(Field.WEIGHT, HEAVY, self.beliefs.time, self._scales.name)
        super().conclude(failure)

    def discard(self) -> None:
        self._scales.discard()
        super().discard()


class GraspFromAbove(Grasp):
    manner = "top"


class GraspFromSide(Grasp):
    manner = "side"
    usual = 0.3  # the wrist comes down among the other things


class MoveObjectTo(OnObject):
    slots = ("object", "location")

    def __init__(self, mind: Mind, target: ObjectSchema, location: LocationSchema) -> None:
        super().__init__(mind, target, location)
        self.location = location

    @classmethod
    def achieving(cls, condition: Condition) -> Bindings:
        if isinstance(condition, AtLocation):
            yield condition.target, condition.location
        elif isinstance(condition, Grouped):
            yield from condition.ways
        elif isinstance(condition, IsClear):
            yield from ((obstacle, condition.aside) for obstacle in condition.obstacles())

    def steps(self) -> Iterator[Step]:
        mind, target, location = self.mind, self.target, self.location
        location.destination(target)  # what cannot be done is refused before anything is touched
        yield [IsPutDown(mind, landmark) for landmark in location.landmarks]
        if isinstance(location, Onto):
            yield (IsClear(mind, location.landmarks[0], spared=target),)
        yield (IsGrasping(mind, target),)
        places = [(mark, mark.thing.position) for mark in location.landmarks]
        release = self.act("release", destination=location.destination(target))
        release.outdated = lambda: (
            self.is_mistaken()
            or (target.in_hand and any(math.dist(m.thing.position, at) > MOVED for m, at in places))
        )
        yield (ExpectContact(mind), release)
        location.reached = True


class PutDown(OnObject):
    slots = ()

    @classmethod
    def achieving(cls, condition: Condition) -> Bindings:
        if isinstance(condition, HandsAreFree):
            yield from ((burden,) for burden in condition.burdens())
        elif isinstance(condition, IsPutDown):
            yield (condition.target,)

    @property
    def committed(self) -> bool:
        return super().committed or self.holds_its_thing()

    def steps(self) -> Iterator[Step]:
        destination = Table(self.beliefs).destination(self.target)
        yield (ExpectContact(self.mind), self.act("release", destination=destination))


class Tap(OnObject):
    def steps(self) -> Iterator[Step]:
        mind, target = self.mind, self.target
        if not target.in_hand:
            ready = (IsUncovered(mind, target), HandsAreFree(mind), ExpectContact(mind))
            yield (*ready, self.act("touch"))


class ClearAndTap(Tap):
    """For when what stands on a thing leaves the fingers no way to it."""

    usual = 0.1

    @classmethod
    def achieving(cls, condition: Condition) -> Bindings:
        for target, *_ in super().achieving(condition):
            assert isinstance(target, ObjectSchema)
            begun = condition.chosen and condition.chosen.kind is cls
            if begun or (condition.attempts and condition.beliefs.riders_of(target)):
                yield (target,)

    def steps(self) -> Iterator[Step]:
        yield (IsClear(self.mind, self.target),)
        yield from super().steps()


class OnPair(OnObject):
    slots = ("object", "instrument")

    def __init__(self, mind: Mind, target: ObjectSchema, other: ObjectSchema) -> None:
        super().__init__(mind, target, other)
        self.other = other


class TapWith(OnPair):
    """The instrument takes the place of the fingertips, and stays in the hand."""

    def steps(self) -> Iterator[Step]:
        mind, target, instrument = self.mind, self.target, self.other
        yield (IsPutDown(mind, target), IsUncovered(mind, target))
        yield (IsGrasping(mind, instrument),)
        yield (ExpectContact(mind), self.act("touch", instrument=instrument.id))
        mind.borrowed.discard(instrument)


class TapBoth(OnPair):
    """One hand stays on the first thing while the other touches the second."""

    def steps(self) -> Iterator[Step]:
        mind = self.mind
        ready = (IsUncovered(mind, self.target), IsUncovered(mind, self.other))
        both = self.act("touch_both", other=self.other.id)
        yield (*ready, HandsAreFree(mind, 2), ExpectContact(mind), both)


class Point(OnObject):
    slots = ()

    def steps(self) -> Iterator[Step]:
        yield (HandsAreFree(self.mind), self.act("point"))


class Reach(OnObject):
    slots = ()

    def steps(self) -> Iterator[Step]:
        yield (HandsAreFree(self.mind), self.act("reach"))


class LookAt(OnObject):
    slots = ()

    def steps(self) -> Iterator[Step]:
        yield (self.act("orient"),)


class Explore(OnObject):
    """Tries to lift a thing, weighs it, and puts it back. To fail at that is to learn something."""

    slots = ()

    def steps(self) -> Iterator[Step]:
        mind, target = self.mind, self.target
        was_held = target.in_hand
        yield (Try(IsGrasping(mind, target)),)
        if target.in_hand and mind.effector.offers("heft"):
            began = self.beliefs.time
            yield (ExpectContact(mind), Try(self.act("heft")))
            yield (Until(mind, "IsWeighed", lambda: target.history.time(Field.MASS) > began, 0.3),)
        mind.explored.add(target)
        if not was_held:
            yield (IsPutDown(mind, target),)


class Tidy(Fragment):
    """Ends a stretch of work: the arm goes home, and what nobody asked for is put down."""

    def steps(self) -> Iterator[Step]:
        mind, effector = self.mind, self.mind.effector
        yield (Until(mind, "IsStill", lambda: not effector.busy, 30.0),)
        if effector.astray and effector.offers("rest"):
            yield (Try(Action(mind, "rest")),)
        for schema in list(self.beliefs.grips.values()):
            if schema in mind.borrowed or not schema.sighted:
                yield (Try(IsPutDown(mind, schema)),)
        effector.astray = False
        mind.borrowed.clear()


GRASPS = (GraspFromAbove, GraspFromSide)
FRAGMENTS = (
    *GRASPS,
    *(MoveObjectTo, PutDown, Tap, ClearAndTap, TapWith, TapBoth, Point, Reach, LookAt),
)
"""What the planner may suggest, by preference."""
