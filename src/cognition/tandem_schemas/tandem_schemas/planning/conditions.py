"""The conditions that plans are built on."""

from tandem_core.errors import Failure, SkillFailed
from tandem_schemas.beliefs.history import HEAVY
from tandem_schemas.beliefs.locations import Beside, LocationSchema, Table
from tandem_schemas.beliefs.schema import ObjectSchema, Schema
from tandem_schemas.planning.hierarchy import Condition, Fragment, Mind, Suggestion


class OfObject(Condition):
    def __init__(self, mind: Mind, target: ObjectSchema, *others: Schema) -> None:
        super().__init__(mind, target, *others)
        self.target = target


class IsGrasping(OfObject):
    def __init__(self, mind: Mind, target: ObjectSchema, manner: str = "") -> None:
        super().__init__(mind, target)
        self.manner = manner
        """`top` or `side`, if it is not left to the planner."""

    def holds(self) -> bool:
        return self.target.in_hand

    def is_hopeless(self, failed: SkillFailed) -> bool:
        too_heavy = failed.failure == Failure.SLIPPED and self.target.weight == HEAVY
        gone = failed.failure in (Failure.NOT_SEEN, Failure.HELD_BY_OTHER)
        return too_heavy or (gone and self.attempts >= 2) or super().is_hopeless(failed)


class IsClear(OfObject):
    """Nothing stands on it, or over it. What is `spared` is where it is meant to be."""

    def __init__(
        self, mind: Mind, target: ObjectSchema, spared: ObjectSchema | None = None
    ) -> None:
        super().__init__(mind, target)
        self._spared = spared
        self.aside = Table(mind.beliefs)

    def obstacles(self) -> list[ObjectSchema]:
        above = [*self.beliefs.covers_of(self.target), *self.beliefs.riders_of(self.target)]
        return [] if self.target.in_hand else [one for one in above if one is not self._spared]

    def holds(self) -> bool:
        return not self.obstacles()


class IsUncovered(IsClear):
    def obstacles(self) -> list[ObjectSchema]:
        return self.beliefs.covers_of(self.target)


class HandsAreFree(Condition):
    """So many hands hold nothing. It is never `keep` that is put down for that."""

    def __init__(self, mind: Mind, count: int = 1, keep: ObjectSchema | None = None) -> None:
        super().__init__(mind, *mind.beliefs.hands)
        self._count_wanted = count
        self._keep = keep

    def burdens(self) -> list[ObjectSchema]:
        """What could be put down, with what was not asked for first."""
        held = [schema for schema in self.beliefs.grips.values() if schema is not self._keep]
        return sorted(held, key=lambda schema: schema not in self.mind.borrowed)

    def holds(self) -> bool:
        beliefs = self.beliefs
        mistaken = any(not schema.sighted for schema in beliefs.grips.values())
        free = max(len(beliefs.hands), 1) - len(beliefs.grips)
        return not self.burdens() or (free >= self._count_wanted and not mistaken)


class IsPutDown(OfObject):
    def holds(self) -> bool:
        return not self.target.in_hand


class AtLocation(OfObject):
    def __init__(self, mind: Mind, target: ObjectSchema, location: LocationSchema) -> None:
        super().__init__(mind, target, location)
        self.location = location

    def holds(self) -> bool:
        return not self.target.in_hand and self.location.has(self.target)


class Grouped(Condition):
    """Either may go to the other. Other things being equal, it is the one that was named last."""

    def __init__(self, mind: Mind, first: ObjectSchema, second: ObjectSchema) -> None:
        super().__init__(mind, first, second)
        ways = [(second, Beside(mind.beliefs, first)), (first, Beside(mind.beliefs, second))]
        self.ways = sorted(
            ways, key=lambda way: (not way[0].in_hand, len(mind.beliefs.riders_of(way[0])))
        )
        for _, location in ways:
            location.reached = True
        self._moving: Schema | None = None

    def choose(self, suggestion: Suggestion) -> None:
        before, self._moving = self._moving, suggestion.schemas[0]
        if isinstance(before, ObjectSchema) and before is not self._moving:
            why = f"the {before.label} is heavy"
            why = why if before.weight == HEAVY else f"I cannot move the {before.label}"
            words = f"I will move the {self._moving.label} instead, because {why}."
            self.mind.voice.say(words, f"Because {why}.")
        super().choose(suggestion)

    def holds(self) -> bool:
        return all(not target.in_hand for target, _ in self.ways) and any(
            location.has(target) for target, location in self.ways
        )


class Done(Condition):
    """For a deed that leaves no trace in the world: that one of these fragments has succeeded."""

    def __init__(self, mind: Mind, deed: type[Fragment], *schemas: Schema) -> None:
        super().__init__(mind, *schemas)
        self.deed = deed

    @property
    def name(self) -> str:
        return f"Did{self.deed.__name__}"
