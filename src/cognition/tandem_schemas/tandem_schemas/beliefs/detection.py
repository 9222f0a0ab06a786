"""The unbound sensory processes, which notice new things, grasps and collisions."""

import math

from tandem_core.facts import ANYTHING, Relation, matching
from tandem_core.names import ROBOT
from tandem_core.scene import Kind, Thing
from tandem_schemas.beliefs.context import Beliefs, Contact
from tandem_schemas.beliefs.coordination import BodyCoordination, add_object, looks_alike
from tandem_schemas.beliefs.history import Field, History, Outcome
from tandem_schemas.beliefs.schema import Behaviour, BodySchema, ObjectSchema, Process

SAME_THING = 0.05
"""Metres within which what is seen is what was let go of there."""

FIRST_SIGHT = 3.0
"""Seconds in which a thing that was only felt must be seen, once the hand has left it."""

TOUCH = 0.3
"""Newtons."""

ABOVE_TABLE = 0.008


class Detector(Process):
    """Bound to no schema, and so with a history of its own."""

    behaviour = Behaviour.SENSORY

    def __init__(self, beliefs: Beliefs) -> None:
        super().__init__()
        self.history = History()
        self.beliefs = beliefs
        beliefs.unbound.append(self)


class RegionDetector(Detector):
    """Gives a schema to each part of the body, and each thing outside the occlusion zone."""

    def cycle(self) -> None:
        beliefs, scene = self.beliefs, self.beliefs.world.scene
        beliefs.objects = [schema for schema in beliefs.objects if self._lasts(schema)]
        known = {schema.id for schema in beliefs.objects if schema.sighted} | beliefs.body.keys()
        for name, kind, agent in zip(scene.ids, scene.kinds, scene.agents, strict=True):
            if name in known:
                continue
            if agent == ROBOT:
                beliefs.body[name] = BodySchema(scene[name])
                BodyCoordination(beliefs, beliefs.body[name])
            elif kind == Kind.OBJECT and self._is_to_be_trusted(scene[name]):
                add_object(beliefs, scene[name])

    def _is_to_be_trusted(self, thing: Thing) -> bool:
        beliefs = self.beliefs
        known = thing.visible or bool(
            matching(beliefs.world.facts, ANYTHING, Relation.COVERS, thing.id)
        )
        return known and thing.id not in beliefs.grips and not beliefs.occluded(thing.position)

    def _lasts(self, schema: ObjectSchema) -> bool:
        """What was only felt hands its history to the schema that is seen where it was put."""
        beliefs = self.beliefs
        if schema.sighted:
            same = schema.id in beliefs.world.scene and not self._is_another(schema)
            schema.present &= same
            return same
        let_go = schema.history.time(Field.FELT_AT)
        if schema.in_hand or beliefs.occluded(schema.thing.position):
            return schema.id in beliefs.world.scene
        for other in beliefs.present:
            if other.history.time(Field.SEEN_AT) > let_go and other.distance(schema) < SAME_THING:
                other.history.outcomes.extend(schema.history.outcomes)
                if Field.MASS in schema.history.attributes:
                    other.history.attributes[Field.MASS] = schema.history.attributes[Field.MASS]
                return False
        return beliefs.time - let_go < FIRST_SIGHT

    def _is_another(self, schema: ObjectSchema) -> bool:
        """A sensor may give the id of a thing that has gone to a new one."""
        if schema.present:
            return False
        new = self.beliefs.world.scene[schema.id]
        return new.visible and not looks_alike(schema.thing, new)


class GraspDetector(Detector):
    """Takes what a hand has closed on for what it was sent to."""

    def cycle(self) -> None:
        beliefs, scene = self.beliefs, self.beliefs.world.scene
        held = [fact.object for fact in matching(beliefs.world.facts, ROBOT, Relation.HOLDS)]
        beliefs.grips = {
            name: schema for name, schema in beliefs.grips.items() if name in held and name in scene
        }
        for name in held:
            if name not in beliefs.grips and name in scene:
                beliefs.grips[name] = beliefs.schema_of(name) or add_object(beliefs, scene[name])


class CollisionDetector(Detector):
    """Finds the forces that nothing accounts for. Reaction control says which are expected."""

    def __init__(self, beliefs: Beliefs) -> None:
        super().__init__(beliefs)
        self.expecting: set[Process] = set()
        """The reaction control processes for which the fingertips are meant to press."""
        self.unanswered = False
        """Whether there is a collision that the collision motivation has yet to act on."""
        self._pressed = False
        self._noted = -math.inf
        self._last_touch: tuple[Contact, float] | None = None

    def feel(self, contacts: tuple[Contact, ...]) -> None:
        """Every report comes here, since a bump may be over before the next cycle."""
        beliefs = self.beliefs
        load = -sum(contact.force[2] for contact in contacts if contact.on_fingertip)
        beliefs.load = max(beliefs.load, load)
        touches = [contact for contact in contacts if contact.strength > TOUCH]
        if touches and not beliefs.grips:
            self._last_touch = (max(touches, key=lambda touch: touch.strength), beliefs.time)
        # The fingertips also press while they hold, and for whoever else is using the arm.
        heed_fingertips = beliefs.arm_is_out and not (self.expecting or beliefs.grips)
        excessive = [
            touch
            for touch in touches
            if touch.strength > beliefs.thresholds.collision
            and (heed_fingertips or not touch.on_fingertip)
        ]
        if excessive and not self._pressed:
            self._note(max(excessive, key=lambda touch: touch.strength))
        self._pressed = bool(excessive)

    def reported(self, since: float) -> None:
        """A skill that began then has collided, perhaps where a contact was expected."""
        if self._noted < since:
            touch, when = self._last_touch or (None, -math.inf)
            self._note(touch if when >= since else None)

    def _note(self, contact: Contact | None) -> None:
        beliefs = self.beliefs
        self.unanswered, self._noted, beliefs.claimant = True, beliefs.time, None
        self.history.outcomes.append(Outcome("Collision", beliefs.time, 0.0, "collided"))
        if contact:
            self.history.write(Field.FELT_AT, contact.position, beliefs.time, contact.sensor)
            if contact.position[2] > beliefs.world.workspace.table_height + ABOVE_TABLE:
                beliefs.collision_points.append(contact)
