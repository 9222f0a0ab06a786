"""The referents of one utterance. A phrase that comes twice means the same thing both times."""

from collections.abc import Collection, Generator
from typing import TypeVar

from tandem_core.meaning import Act, Entity
from tandem_core.referring import fixed_place
from tandem_schemas.beliefs.schema import ObjectSchema
from tandem_schemas.language.discourse import FELT, Discourse, Schemas
from tandem_schemas.language.reference import Reference
from tandem_schemas.planning.hierarchy import Step

T = TypeVar("T")

Steps = Generator[Step, None, T]
"""Some of a fragment's steps, and what they have found out."""


class Scope:
    def __init__(self, discourse: Discourse) -> None:
        self.discourse = discourse
        self.mind = discourse.mind
        self.referents: dict[Entity, Schemas] = {}
        self._truths: dict[Act, bool] = {}

    def refer(
        self,
        entity: Entity,
        avoid: Collection[ObjectSchema] = (),
        prefer: Collection[ObjectSchema] = (),
    ) -> Steps[Schemas]:
        if entity not in self.referents:
            if "other" in entity.qualities:
                named = [schema for schemas in self.referents.values() for schema in schemas]
                avoid = [*avoid, *(named or self.discourse.topic)]
            reference = Reference(self.discourse, entity, avoid=avoid, prefer=prefer)
            yield (reference,)
            self.referents[entity] = reference.referents
        return self.referents[entity]

    def roles(self, act: Act) -> Steps[dict[str, Schemas]]:
        """The things in each role. The clearest phrase goes first, and rules its thing out."""
        discourse, world = self.discourse, self.mind.beliefs.world
        phrases = {"object": act.object, "instrument": act.instrument}
        if act.destination and not fixed_place(world, act.destination):
            phrases |= {"destination": act.destination, "opposite": act.destination.opposite}
        given = {role: entity for role, entity in phrases.items() if entity}
        found: dict[str, Schemas] = {}
        for role in sorted(given, key=lambda role: len(discourse.fitting(given[role]))):
            taken = [schemas[0] for schemas in found.values() if len(schemas) == 1]
            prefer = self._likely(act) if role == "object" else []
            found[role] = yield from self.refer(given[role], taken, prefer)
        return found

    def is_timeless(self, act: Act) -> bool:
        """Whether its phrases mean the same whatever is moved, and take no lifting to settle."""
        moving = {"leftmost", "rightmost", "nearest", "farthest", "top", "bottom", *FELT}
        return not any(
            entity.anchor or not entity.definite or moving.intersection(entity.qualities)
            for entity in act.roles().values()
        ) and not (act.condition or act.source)

    def is_true(self, statement: Act) -> Steps[bool]:
        """It is judged once, so that "otherwise" is not swayed by what "if" has brought about."""
        if statement not in self._truths:
            self._truths[statement] = yield from self.judge(statement)
        return self._truths[statement]

    def judge(self, statement: Act) -> Steps[bool]:
        discourse, entity = self.discourse, statement.object
        assert entity is not None
        said = statement.topic or statement.destination
        if said and entity.definite:
            subjects = yield from self.refer(entity)
        else:
            yield (search := Reference(discourse, entity, testing=True),)
            subjects = search.referents
        true = subjects
        if statement.destination:
            true = [
                s for s in true if discourse.stands(s, statement.relation, statement.destination)
            ]
        elif statement.topic:
            quality = Entity("things", (statement.topic,), plural=True)
            yield (test := Reference(discourse, quality, among=subjects, testing=True),)
            true = test.referents
        if true and not entity.definite:  # "if there is a ball, touch it"
            self.referents.setdefault(entity, true if entity.plural else true[:1])
        return bool(true) and (true == subjects or not entity.definite)

    def _likely(self, act: Act) -> Schemas:
        """What an unclear phrase most likely means: what is at the source, or else in hand."""
        present, source = self.mind.beliefs.present, act.source
        if source:
            stands = self.discourse.stands
            return [s for s in present if any(stands(s, way, source) for way in ("in", "on"))]
        placing = act.action in ("release", "bring") and not (act.object and act.object.plural)
        return [schema for schema in present if placing and schema.in_hand]
