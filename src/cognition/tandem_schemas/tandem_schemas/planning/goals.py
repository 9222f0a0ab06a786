"""The plan fragments that a verb starts. They sit at the top of a hierarchy."""

import itertools
from collections.abc import Iterator, Sequence

from tandem_schemas.beliefs.history import HEAVY
from tandem_schemas.beliefs.locations import Beside, Onto, Table, impossible
from tandem_schemas.beliefs.schema import ObjectSchema
from tandem_schemas.planning.conditions import AtLocation, Grouped, IsGrasping
from tandem_schemas.planning.hierarchy import Fragment, Mind, Step


class PickUp(Fragment):
    def __init__(self, mind: Mind, target: ObjectSchema, manner: str = "") -> None:
        super().__init__(mind, target)
        self._target, self._manner = target, manner

    def steps(self) -> Iterator[Step]:
        yield (IsGrasping(self.mind, self._target, self._manner),)
        self.mind.borrowed.discard(self._target)


class Group(Fragment):
    """The first two come together, and the rest join them."""

    def __init__(self, mind: Mind, things: Sequence[ObjectSchema]) -> None:
        super().__init__(mind, *things)
        self._things = things

    def steps(self) -> Iterator[Step]:
        things = self._things
        if len(things) < 2:
            raise impossible("that takes two things")
        yield (Grouped(self.mind, things[0], things[1]),)
        for count, thing in enumerate(things[2:], start=2):
            beside = Beside(self.beliefs, min(things[:count], key=thing.distance))
            beside.reached = True
            yield (AtLocation(self.mind, thing, beside),)


class Stack(Fragment):
    """From the bottom up. Each level is sustained, so a tower that is knocked down is rebuilt."""

    def __init__(self, mind: Mind, things: Sequence[ObjectSchema]) -> None:
        super().__init__(mind, *things)
        self._things = things

    def steps(self) -> Iterator[Step]:
        mind, things = self.mind, self._things
        if len(things) < 2:
            raise impossible("that takes two things")
        levels = [(upper, Onto(self.beliefs, lower)) for lower, upper in itertools.pairwise(things)]
        for upper, onto in levels:
            onto.destination(upper)  # what cannot be done is refused before anything is touched
        if things[0].in_hand or any(things[0].rests_on(other) for other in things[1:]):
            yield (AtLocation(mind, things[0], Table(self.beliefs)),)
        yield [AtLocation(mind, upper, onto) for upper, onto in levels]


def steadiest_first(things: Sequence[ObjectSchema]) -> list[ObjectSchema]:
    """The order for a stack where none is stated. What is stacked already stays as it is."""

    def rank(schema: ObjectSchema) -> tuple[bool, bool, int, bool, int]:
        bears = any(other.rests_on(schema) for other in things)
        levels = round(schema.thing.bottom / 0.02)
        stacked = bears or any(schema.rests_on(other) for other in things)
        width = round(schema.thing.radius / 0.004)
        return (schema.shape == "ball", schema.weight != HEAVY, -width, not stacked, levels)

    return sorted(things, key=rank)
