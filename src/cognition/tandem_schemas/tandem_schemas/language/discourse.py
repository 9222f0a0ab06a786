"""Which object schemas a noun phrase fits: by name, by looks, by place, or by how they felt."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from tandem_core.colours import COLOURS
from tandem_core.meaning import Entity
from tandem_core.names import ROBOT, plain
from tandem_core.referring import ANY_THING, PRONOUNS, SIDES, fixed_place, stands
from tandem_core.scene import Thing
from tandem_core.turns import Stance
from tandem_language import singular
from tandem_schemas.beliefs.history import HEAVY, LARGE, LIGHT, SMALL, TRUE, Field
from tandem_schemas.beliefs.schema import ObjectSchema
from tandem_schemas.planning.fragments import GRASPS, GraspFromAbove
from tandem_schemas.planning.hierarchy import Action, Mind, Suggestion
from tandem_schemas.robot import Robot

LIFTABLE = frozenset({"liftable", "graspable"})
FELT = frozenset({HEAVY, LIGHT, "heaviest", "lightest", *LIFTABLE})
"""The qualities that cannot be seen."""

UNLIKELY = 0.2
"""A thing that is less likely than this to be lifted is not liftable."""

ALIKE = 1.12
"""The ratio of widths within which things are of one size."""

_ANY = ANY_THING | {"token", "piece", "shape", "everything"}
_SHAPES = {"cube": "block", "brick": "block", "rectangle": "block", "box": "block"}
_SHAPES |= {"sphere": "ball", "disc": "cylinder", "can": "cylinder"}

_EXTREMES: dict[str, Callable[[Thing], float]] = {
    **dict.fromkeys(("leftmost", "left"), lambda thing: thing.position[1]),
    **dict.fromkeys(("rightmost", "right"), lambda thing: -thing.position[1]),
    **dict.fromkeys(("nearest", "near", "front"), lambda thing: -thing.position[0]),
    **dict.fromkeys(("farthest", "far", "back"), lambda thing: thing.position[0]),
    **dict.fromkeys(("top", "upper"), lambda thing: thing.top),
    **dict.fromkeys(("bottom", "lower"), lambda thing: -thing.top),
    **dict.fromkeys(("tallest", "tall"), lambda thing: thing.size[2]),
    **dict.fromkeys(("shortest", "short"), lambda thing: -thing.size[2]),
}
_SIZES = {LARGE: 1, "largest": 1, "larger": 1, "bigger": 1, "thickest": 1}
_SIZES |= {SMALL: -1, "smallest": -1, "smaller": -1, "thinnest": -1}
_COMPARING = frozenset({*_EXTREMES, *_SIZES, "middle"})

Schemas = list[ObjectSchema]


class Question(Protocol):
    stance: Stance

    def answer(self, said: Entity | None) -> None: ...


@dataclass
class Discourse:
    mind: Mind
    robot: Robot
    mirrored: bool = False
    """Whether left, right, in front and behind are as the speaker sees them."""
    speaker: str = ""
    topic: Schemas = field(default_factory=list)
    """What "it" or "them" stands for."""
    kinds: dict[str, set[str]] = field(default_factory=dict)
    """The ids of what the ontology calls by a noun."""
    question: Question | None = None

    def direction(self, relation: str) -> tuple[int, int]:
        forwards, left = SIDES[relation]
        return (forwards, left) if self.mirrored else (-forwards, -left)

    def fitting(self, entity: Entity, among: Sequence[ObjectSchema] | None = None) -> Schemas:
        """From left to right, by all that can be seen. `FELT` qualities are left to `verdict`."""
        entity = split_compound(entity, self._called)
        pool = [s for s in (self.mind.beliefs.present if among is None else among) if s.sighted]
        if plain(entity.name) in PRONOUNS and not entity.qualities:
            held = [schema for schema in pool if schema.in_hand]
            aimed_at = [schema for schema in pool if _is_aimed_at(schema) and entity.name != "them"]
            return aimed_at or [schema for schema in self.topic if schema in pool] or held
        if len(colours := [word for word in entity.qualities if word in COLOURS]) > 1:
            rest = tuple(word for word in entity.qualities if word not in colours)
            each = (replace(entity, qualities=(colour, *rest)) for colour in colours)
            return [schema for one in each for schema in self.fitting(one, among)]
        named = self._called(entity.name)
        found = sorted((s for s in pool if s in named), key=lambda s: -s.thing.position[1])
        unwanted = [schema for other in entity.excepted for schema in self._surely(other)]
        found = [schema for schema in found if schema not in unwanted]
        for quality in sorted(entity.qualities, key=lambda quality: quality in _COMPARING):
            found = self._having(quality, entity, found) if found else found
        return found

    def knows(self, noun: str) -> bool:
        return plain(noun) in PRONOUNS or bool(self._called(noun))

    def stands(self, schema: ObjectSchema, relation: str, anchor: Entity) -> bool:
        world = self.mind.beliefs.world
        viewer = self.speaker if self.mirrored else ROBOT
        place = fixed_place(world, anchor)
        others = [place] if place else [other.id for other in self.fitting(anchor)]
        return any(stands(world, viewer, schema.id, relation, other) for other in others)

    def verdict(self, schema: ObjectSchema, quality: str) -> bool | None:
        """Whether a thing has one of the `FELT` qualities; None if only lifting it would tell."""
        own = self.mind.rates.own((grasp.__name__ for grasp in GRASPS), schema)
        if quality not in LIFTABLE:
            if schema.weight or schema in self.mind.explored:
                return (schema.weight == HEAVY) == quality.startswith("heav")
            return None
        if own is not None:
            return own > 0
        if schema.history.word(quality) or schema.weight == LIGHT:
            return True
        return (
            False if self.liftability(schema) < UNLIKELY or schema in self.mind.explored else None
        )

    def liftability(self, schema: ObjectSchema) -> float:
        return Suggestion(GraspFromAbove, (schema,)).predict(self.mind.rates).likelihood

    def _surely(self, entity: Entity) -> Schemas:
        felt = FELT.intersection(entity.qualities)
        return [s for s in self.fitting(entity) if all(self.verdict(s, word) for word in felt)]

    def _called(self, noun: str) -> Schemas:
        beliefs, noun = self.mind.beliefs, plain(noun)
        if singular(noun) in _ANY or noun in PRONOUNS:
            return beliefs.present
        for word in filter(None, (noun, singular(noun), _SHAPES.get(singular(noun)))):
            # By its name, and by its looks too: one block may be called "block", and others not.
            things = (*beliefs.world.candidates(word), *beliefs.world.candidates(f"{word} thing"))
            ids = {thing.id for thing in things} | self.kinds.get(word, set())
            if found := [schema for schema in beliefs.present if schema.id in ids]:
                return found
        return []

    def _having(self, quality: str, entity: Entity, found: Schemas) -> Schemas:
        if quality in FELT or quality in ("all", "other"):
            return found
        if quality in _SIZES:
            return _of_size(quality, found)
        if quality in _EXTREMES and not entity.plural:
            return [max(found, key=lambda schema: _EXTREMES[quality](schema.thing))]
        if quality == "middle" and len(found) % 2:
            return [found[len(found) // 2]]
        place = quality.removesuffix("most")
        if place in self.mind.beliefs.world.workspace.places:
            return [schema for schema in found if self.stands(schema, "at", Entity(place))]
        if entity.anchor and quality == "with":
            loads, world = self.fitting(entity.anchor), self.mind.beliefs.world
            ways = [(load.id, way) for load in loads for way in ("in", "on")]
            return [s for s in found if any(stands(world, ROBOT, *way, s.id) for way in ways)]
        if entity.anchor and quality == entity.qualities[-1]:
            return [schema for schema in found if self.stands(schema, quality, entity.anchor)]
        having = [schema for schema in found if self._is(schema, quality)]
        colours = {*COLOURS, "cyan", "violet", "magenta", "golden", "silver"}
        return having if having or quality in colours else found

    def _is(self, schema: ObjectSchema, quality: str) -> bool:
        record = self.mind.beliefs.world.records.get(schema.id)
        name = plain(record.name).split() if record else []
        is_round = quality == "round" and schema.shape in ("ball", "cylinder")
        seen = quality in (schema.thing.colour, schema.shape, *name) or is_round
        return seen or schema.history.word(quality) == TRUE


def split_compound(entity: Entity, called: Callable[[str], object]) -> Entity:
    """The parser takes an unknown word, as in "graspable one", for a part of the noun."""
    *words, noun = entity.name.split() or [""]
    if not words or entity.name in PRONOUNS or called(entity.name):
        return entity
    if all(word in FELT or word in _COMPARING for word in words):
        return replace(entity, name=noun, qualities=(*words, *entity.qualities))
    return entity


def _is_aimed_at(schema: ObjectSchema) -> bool:
    return any(isinstance(process, Action) and process.priority for process in schema.processes)


def _of_size(quality: str, found: Schemas) -> Schemas:
    """By category where there is one. Otherwise large is larger than the others that fit."""
    if exact := [schema for schema in found if schema.history.word(Field.SIZE) == quality]:
        return exact
    sign = _SIZES[quality]
    widths = {schema: sign * math.log(max(schema.thing.radius, 1e-6)) for schema in found}
    extreme = [s for s in found if widths[s] > max(widths.values()) - math.log(ALIKE)]
    if quality in (LARGE, SMALL) and extreme == found:
        return [schema for schema in found if not schema.history.word(Field.SIZE)]
    return extreme
