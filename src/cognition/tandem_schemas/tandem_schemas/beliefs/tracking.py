"""The sensory processes of an object schema: one for sight, and one for touch."""

import math

import numpy as np

from tandem_core.facts import matching
from tandem_core.scene import Thing, Vector
from tandem_schemas.beliefs.context import Beliefs, Contact
from tandem_schemas.beliefs.history import Field
from tandem_schemas.beliefs.schema import Behaviour, ObjectSchema, Process

WEIGHS = "weighs"

CLAIM = 0.08
"""Metres from a thing's outline within which a collision is taken to be with that thing."""


class VisualTracker(Process):
    """Follows one of the egosphere's things, and takes no data from the occlusion zone."""

    behaviour = Behaviour.SENSORY

    def __init__(self, beliefs: Beliefs, schema: ObjectSchema) -> None:
        super().__init__(schema)
        self.region: Thing = schema.thing
        """The last sighting that could be trusted."""
        self.in_view = True
        self._beliefs = beliefs
        self._schema = schema

    def cycle(self) -> None:
        beliefs, name = self._beliefs, self._schema.id
        if name in beliefs.grips:
            sighting = beliefs.sighting(name)
        else:
            thing = beliefs.world.scene[name]
            sighting = (thing, beliefs.time) if thing.visible else None
        self.in_view = sighting is not None and not beliefs.occluded(sighting[0].position)
        if sighting and self.in_view:
            self.region = sighting[0]
            self._schema.history.write(Field.SEEN_AT, self.region.position, sighting[1], self.name)


class TouchTracker(Process):
    """Follows a thing while it is in a hand, and claims the collisions that are nearest to it."""

    behaviour = Behaviour.SENSORY

    def __init__(self, beliefs: Beliefs, schema: ObjectSchema) -> None:
        super().__init__(schema)
        self._beliefs = beliefs
        self._schema = schema
        self._weighed = self._weighings()  # any that stand are of an earlier thing with this id

    def cycle(self) -> None:
        beliefs, schema = self._beliefs, self._schema
        schema.in_hand = beliefs.grips.get(schema.id) is schema
        if schema.in_hand:
            scenes = (*reversed(beliefs.felt), beliefs.world.scene)
            felt = next(scene[schema.id] for scene in scenes if schema.id in scene)
            schema.history.write(Field.FELT_AT, felt.position, beliefs.time, self.name)
            self._note_weight()
        for contact in list(beliefs.collision_points):
            if self._is_nearest(contact):
                beliefs.collision_points.remove(contact)
                beliefs.claimant = schema
                schema.history.write(
                    Field.FELT_AT, self._behind(contact), beliefs.time, "collision"
                )

    def _note_weight(self) -> None:
        before, self._weighed = self._weighed, self._weighings()
        for mass in self._weighed - before:
            self._schema.history.write(Field.MASS, float(mass), self._beliefs.time, self.name)

    def _weighings(self) -> set[str]:
        return {
            fact.object for fact in matching(self._beliefs.world.facts, self._schema.id, WEIGHS)
        }

    def _is_nearest(self, contact: Contact) -> bool:
        def gap(schema: ObjectSchema) -> float:
            return math.dist(schema.thing.position, contact.position) - schema.thing.radius

        loose = [schema for schema in self._beliefs.present if not schema.in_hand]
        return min(loose, key=gap, default=None) is self._schema and gap(self._schema) < CLAIM

    def _behind(self, contact: Contact) -> Vector:
        """Where the thing's centre is, if the contact is on its outline."""
        thing = self._schema.thing
        inwards = -np.array(contact.force[:2]) / max(contact.strength, 1e-9)
        x, y = (np.array(contact.position[:2]) + thing.radius * inwards).tolist()
        return (x, y, thing.position[2])
