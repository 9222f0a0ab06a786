"""Coordination processes, which keep each schema one coherent thing."""

import math
from dataclasses import replace

from tandem_core.facts import Relation
from tandem_core.scene import Thing
from tandem_schemas.beliefs.categories import LooksCategoriser, ReachCategoriser, WeightCategoriser
from tandem_schemas.beliefs.context import Beliefs
from tandem_schemas.beliefs.history import Field, Outcome
from tandem_schemas.beliefs.schema import Behaviour, BodySchema, ObjectSchema, Process
from tandem_schemas.beliefs.tracking import TouchTracker, VisualTracker

DISCREPANCY = 0.12
LASTING = 0.45
"""Sight and touch that are so many metres apart, for so many seconds, are of two things."""

STILL = 0.02
"""A sighting that moves further than this is of the held thing after all, and merely late."""

GLIMPSE = 1.0
"""Seconds for which a thing may be out of sight with nothing to account for it."""

SPLIT = "Split"

_PLACED = frozenset({Relation.IS_ON, Relation.IS_IN, Relation.IS_WITH, Relation.IS_AT})
_KEPT = frozenset({Relation.COVERS, Relation.HOLDS})


class BodyCoordination(Process):
    behaviour = Behaviour.COORDINATION

    def __init__(self, beliefs: Beliefs, schema: BodySchema) -> None:
        super().__init__(schema)
        self._beliefs = beliefs
        self._schema = schema

    def cycle(self) -> None:
        schema, scene = self._schema, self._beliefs.world.scene
        if schema.part.id in scene:
            schema.part = scene[schema.part.id]
            schema.history.write(Field.LOCATION, schema.part.position, scene.time, self.name)


class ObjectCoordination(Process):
    """Starts a schema's other processes, reconciles its senses, and splits it if they disagree."""

    behaviour = Behaviour.COORDINATION

    def __init__(self, beliefs: Beliefs, schema: ObjectSchema) -> None:
        # A schema's processes take their turns in the order in which they were bound.
        self._sight = VisualTracker(beliefs, schema) if schema.sighted else None
        TouchTracker(beliefs, schema)
        super().__init__(schema)
        if schema.sighted:
            LooksCategoriser(beliefs, schema)
        WeightCategoriser(beliefs, schema)
        ReachCategoriser(beliefs, schema)
        self._beliefs = beliefs
        self._schema = schema
        self._at_odds: tuple[Thing, float] | None = None
        self._accounted_for = beliefs.time

    def cycle(self) -> None:
        self._compare()
        self._reconcile()
        if self._sight:
            self._schema.label = self._beliefs.world.name(self._schema.id)
            self._schema.present = self._is_there(self._sight)

    def _compare(self) -> None:
        schema, sight = self._schema, self._sight
        felt = schema.history.point(Field.FELT_AT)
        if not (schema.in_hand and felt and sight and sight.in_view) or (
            math.dist(felt, sight.region.position) < DISCREPANCY
        ):
            self._at_odds = None
        else:
            seen = schema.history.time(Field.SEEN_AT)
            first, since = self._at_odds = self._at_odds or (sight.region, seen)
            if math.dist(first.position, sight.region.position) > STILL:
                self._at_odds = None
            elif seen - since >= LASTING:
                self._split()
        schema.doubted = self._at_odds is not None

    def _split(self) -> None:
        """Sight keeps the schema, and what is in the hand gets a new one, which has no looks."""
        beliefs, schema = self._beliefs, self._schema
        stranger = add_object(beliefs, replace(schema.thing, colour="", shape=""), sighted=False)
        stranger.label, stranger.in_hand = "thing in my hand", True
        for field in (Field.FELT_AT, Field.MASS):
            if schema.history.time(field) >= beliefs.time - 2 * LASTING:
                stranger.history.attributes[field] = schema.history.attributes.pop(field)
        beliefs.grips[schema.id] = stranger
        schema.in_hand, self._at_odds = False, None
        schema.history.outcomes.append(Outcome(SPLIT, beliefs.time, 0.0, "held something else"))

    def _reconcile(self) -> None:
        """Touch is the more exact while it lasts. Otherwise the newer sense is believed."""
        schema, history = self._schema, self._schema.history
        felt = history.point(Field.FELT_AT)
        by_touch = schema.in_hand or history.time(Field.FELT_AT) > history.time(Field.SEEN_AT)
        if felt and by_touch:
            schema.thing = replace(schema.thing, position=felt)
        elif self._sight:
            schema.thing = self._sight.region
        source = "touch" if by_touch else "sight"
        history.write(Field.LOCATION, schema.thing.position, self._beliefs.time, source)

    def _is_there(self, sight: VisualTracker) -> bool:
        beliefs, schema = self._beliefs, self._schema
        if sight.in_view or schema.in_hand or beliefs.world.scene[schema.id].visible:
            self._accounted_for = beliefs.time
            return True
        placed = any(
            (fact.subject == schema.id and fact.predicate in _PLACED)
            or (fact.object == schema.id and fact.predicate in _KEPT)
            for fact in beliefs.world.facts
        )
        if schema.present and beliefs.occluded(schema.thing.position):
            self._accounted_for = beliefs.time
        return placed or beliefs.time - self._accounted_for < GLIMPSE


def add_object(beliefs: Beliefs, thing: Thing, *, sighted: bool = True) -> ObjectSchema:
    schema = ObjectSchema(thing, sighted=sighted)
    ObjectCoordination(beliefs, schema)
    beliefs.objects.append(schema)
    return schema
