"""Coordination processes, which keep each schema one coherent thing."""

import math
from dataclasses import replace

import numpy as np

from tandem_core.facts import Relation
from tandem_core.scene import Thing, Vector
from tandem_schemas.beliefs.categories import LooksCategoriser, ReachCategoriser, WeightCategoriser
from tandem_schemas.beliefs.context import Beliefs
from tandem_schemas.beliefs.history import Field, Outcome
from tandem_schemas.beliefs.schema import Behaviour, BodySchema, ObjectSchema, Process
from tandem_schemas.beliefs.tracking import TouchTracker, VisualTracker

DISCREPANCY = 0.12
LASTING = 0.35
"""Sight and touch that are so many metres apart, for so many seconds, are of two things."""

STILL = 0.02
"""A sighting that moves further than this is of the held thing after all, and merely late."""

IN_HAND = 0.028
SIGHTINGS = 3
"""What is seen so many metres from where a thing is felt, so many times, is what is being felt."""

GLIMPSE = 1.0
"""Seconds for which a thing may be out of sight with nothing to account for it."""

SPLIT = "Split"

HOLLOW = ("cup", "box")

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
        self._against: dict[float, Vector] = {}
        """By their times, the sightings that are at odds with touch."""
        self._compared = self._accounted_for = beliefs.time

    def cycle(self) -> None:
        self._compare()
        if self._sight and self._schema.lost:
            self._find_again(self._sight)
        self._reconcile()
        if self._sight:
            self._schema.label = self._beliefs.world.name(self._schema.id)
            self._schema.present = not self._schema.lost and self._is_there(self._sight)

    def _compare(self) -> None:
        beliefs, schema, sight = self._beliefs, self._schema, self._sight
        if not (schema.in_hand and sight):
            self._against.clear()
        elif beliefs.sighting(schema.id):
            self._see_elsewhere(sight)
        elif schema.shape not in HOLLOW:
            self._see_another()
        schema.doubted = bool(self._against)

    def _see_elsewhere(self, sight: VisualTracker) -> None:
        """The thing stays behind, as the hand that should have it moves away."""
        here, seen = sight.region.position, self._schema.history.time(Field.SEEN_AT)
        felt = self._schema.history.point(Field.FELT_AT) or here
        moving = any(math.dist(earlier, here) > STILL for earlier in self._against.values())
        if moving or not sight.in_view or math.dist(felt, here) < DISCREPANCY:
            self._against.clear()
        else:
            self._against[seen] = here
            if seen - min(self._against) >= LASTING:
                self._split(lost=False)

    def _see_another(self) -> None:
        """The thing is not seen at all, and another goes wherever the hand does."""
        name, beliefs = self._schema.id, self._beliefs
        felt = [scene for scene in beliefs.felt if name in scene]
        times = [scene.time for scene in felt]
        # By their stamps, since the two senses' reports may arrive in any order.
        for scene in beliefs.seen if felt else ():
            if max(times[0], self._compared) < scene.time <= times[-1] and name not in scene:
                self._compared = scene.time
                trail = np.array([report.positions[report.index[name]] for report in felt])
                hand = [np.interp(scene.time, times, axis) for axis in trail.T]
                for thing in scene.objects():
                    if thing.shape not in HOLLOW and math.dist(thing.position, hand) < IN_HAND:
                        self._against[scene.time] = thing.position
        places = list(self._against.values())
        if len(places) >= SIGHTINGS and math.dist(places[0], places[-1]) > IN_HAND:
            self._split(lost=True)

    def _split(self, lost: bool) -> None:
        """Sight keeps the schema, and what is in the hand gets a new one, which has no looks."""
        beliefs, schema = self._beliefs, self._schema
        stranger = add_object(beliefs, replace(schema.thing, colour="", shape=""), schema)
        stranger.label, stranger.in_hand = "thing in my hand", True
        for field in (Field.FELT_AT, Field.MASS):
            if schema.history.time(field) >= beliefs.time - 2 * LASTING:
                stranger.history.attributes[field] = schema.history.attributes.pop(field)
        beliefs.grips[schema.id] = stranger
        schema.in_hand, schema.lost = False, lost
        self._against.clear()
        schema.history.outcomes.append(Outcome(SPLIT, beliefs.time, 0.0, "held something else"))

    def _find_again(self, sight: VisualTracker) -> None:
        """Vision may have taken the thing for a new one, where it turned up."""
        beliefs, schema = self._beliefs, self._schema
        schema.lost = not sight.in_view
        for other in beliefs.present if schema.lost else ():
            new = other.born > schema.history.time(Field.SEEN_AT)
            if new and looks_alike(other.thing, schema.thing):
                beliefs.objects.remove(other)
                schema.thing = sight.region = other.thing
                schema.lost = False
                return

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


def looks_alike(one: Thing, other: Thing) -> bool:
    same = (one.shape, one.colour) == (other.shape, other.colour)
    return same and math.isclose(one.radius, other.radius, rel_tol=0.1)


def add_object(
    beliefs: Beliefs, thing: Thing, mistaken_for: ObjectSchema | None = None
) -> ObjectSchema:
    schema = ObjectSchema(thing, beliefs.time, mistaken_for)
    ObjectCoordination(beliefs, schema)
    beliefs.objects.append(schema)
    return schema
