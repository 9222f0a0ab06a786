"""Reference processes: each stands for a noun phrase, and seeks the schemas that it means."""

import asyncio
import contextlib
from collections.abc import Collection, Iterable, Iterator

from tandem_core.errors import TandemError
from tandem_core.facts import quote
from tandem_core.meaning import Entity
from tandem_core.names import listed, plain
from tandem_core.phrasing import sentence
from tandem_core.referring import PRONOUNS
from tandem_core.turns import ASKING, Stance, State
from tandem_language import singular
from tandem_schemas.beliefs.history import HEAVY, Field
from tandem_schemas.beliefs.locations import impossible
from tandem_schemas.beliefs.schema import Behaviour, ObjectSchema
from tandem_schemas.language import wording
from tandem_schemas.language.discourse import FELT, LIFTABLE, Discourse, Schemas, split_compound
from tandem_schemas.planning.fragments import Explore
from tandem_schemas.planning.hierarchy import Node, Support

SEARCH = 0.8
"""Seconds in which something that fits must turn up."""

LONGEST_QUESTION = 300.0

NOTICEABLY = 1.3
"""The ratio of masses from which one thing is heavy beside another."""


class Reference(Node):
    """It acts as a condition. If only weight would tell things apart, it has them explored."""

    behaviour = Behaviour.REFERENCE

    def __init__(
        self,
        discourse: Discourse,
        entity: Entity,
        *,
        avoid: Collection[ObjectSchema] = (),
        prefer: Collection[ObjectSchema] = (),
        among: Schemas | None = None,
        testing: bool = False,
    ) -> None:
        """One that is `testing` whether there is such a thing takes nothing on trust."""
        super().__init__(discourse.mind)
        self.entity = split_compound(entity, discourse.knows)
        self.referents: Schemas = []
        self.stance = ASKING
        self._discourse = discourse
        self._avoid, self._prefer, self._testing = avoid, prefer, testing
        self._among = among
        self._options: Schemas = []
        self._since: float | None = None
        self._looking_up: asyncio.Task[None] | None = None

    @property
    def label(self) -> str:
        return f"“{wording.phrase(self.entity)}”"

    def advance(self, support: Support) -> bool:
        self._since = self.beliefs.time if self._since is None else self._since
        if self.referents:
            return True
        if self._options:
            return self._await_answer()
        if self._is_looking_up() or (self.children and not self.children[0].support(support)):
            return False
        self.adopt()
        found = self._seek()
        if self.children:
            return self.advance(support)
        if len(found) >= (self.entity.count or 1):
            return self._settle(found)
        if self._among is None and self.beliefs.time - self._since < SEARCH:
            return False
        if self._testing:
            return True
        raise impossible(self._lack(found))

    def answer(self, said: Entity | None) -> None:
        discourse, options = self._discourse, self._options
        chosen = discourse.fitting(_as_choice(said), options) if said else []
        for quality in FELT.intersection(said.qualities if said else ()):
            chosen = [schema for schema in chosen if discourse.verdict(schema, quality)]
        discourse.question, self._options = None, chosen or options
        if said and chosen and (said.plural or said.count):
            self.referents = chosen
        elif said and chosen and (len(chosen) == 1 or not said.definite):
            self.referents = chosen[:1]

    def discard(self) -> None:
        if self._discourse.question is self:
            self._discourse.question = None
        if self._looking_up:
            self._looking_up.cancel()
        super().discard()

    def _is_looking_up(self) -> bool:
        """A noun that is no name and no shape may be a kind, such as "fruit"."""
        if self._looking_up is None:
            nouns = {noun for noun in _nouns(self.entity) if not self._discourse.knows(noun)}
            if not nouns:
                return False
            self._looking_up = asyncio.create_task(self._look_up(nouns))
        return not self._looking_up.done()

    async def _look_up(self, nouns: Iterable[str]) -> None:
        for noun in nouns:
            with contextlib.suppress(TandemError):
                rows = await self._discourse.robot.query([f"?thing type {quote(noun)}"])
                self._discourse.kinds[plain(noun)] = {row["thing"] for row in rows}

    def _seek(self) -> Schemas:
        """Of "A or B", the first that there is, unless another is handier."""
        choices = []
        for entity in (self.entity, *self.entity.alternatives):
            found = self._discourse.fitting(entity, self._among)
            found = [s for s in found if s not in self._avoid] or found * (not entity.plural)
            found = [schema for schema in found if schema in self._prefer] or found
            for quality in sorted(FELT.intersection(entity.qualities)):
                found = self._felt(quality, found)
            choices += [found] if found else []
        return min(choices, key=lambda found: (len(found) > 1, self._effort(found[0])), default=[])

    def _felt(self, quality: str, found: Schemas) -> Schemas:
        verdicts = {schema: self._discourse.verdict(schema, quality) for schema in found}
        surely = [schema for schema in found if verdicts[schema]]
        maybe = [schema for schema in found if verdicts[schema] is None]
        every = self.entity.plural or (quality.endswith("est") and not _one_heavy(surely, maybe))
        if len(maybe) == 1 and not (surely or every or self._testing):
            return maybe
        if maybe and (every or not surely):
            if not self.children:
                self.adopt(Explore(self.mind, max(maybe, key=self._discourse.liftability)))
            return []
        if quality in LIFTABLE or (surely and not quality.endswith("est") and surely != found):
            return surely
        masses = {schema: _mass(schema) ** (1 if "heav" in quality else -1) for schema in found}
        extreme = [s for s in found if masses[s] * NOTICEABLY > max(masses.values())]
        return extreme if extreme != found or quality.endswith("est") else surely

    def _settle(self, found: Schemas) -> bool:
        entity, scene, records = self.entity, self.beliefs.world.scene, self.beliefs.world.records
        if entity.count:
            self.referents = sorted(found, key=self._effort)[: entity.count]
        elif entity.plural or self._testing or plain(entity.name) == "them":
            self.referents = found
        else:
            found = [schema for schema in found if scene[schema.id].visible] or found
            named = {name for name, record in records.items() if entity.name in record.names}
            found = [schema for schema in found if schema.id in named] or found
            if len(found) > 1 and entity.definite:
                self._options, self._since = found, self.beliefs.time
                return self._await_answer()
            self.referents = [min(found, key=self._effort)]
        self.note = listed([schema.label for schema in self.referents])
        return True

    def _await_answer(self) -> bool:
        assert self._since is not None
        if self.beliefs.time - self._since > LONGEST_QUESTION:
            raise impossible(f"I don't know which {self.entity.name} is meant")
        if self._discourse.question is None:
            self._discourse.question, options = self, wording.telling_apart(self._options)
            self.stance = Stance(State.ASKING, suggestions=tuple(map(sentence, options)))
            noun = "one" if plain(self.entity.name) in PRONOUNS else self.entity.name
            because = f"Because {wording.number(len(self._options))} things fit those words."
            self.mind.voice.say(f"Which {noun}: {listed(options, 'or')}?", because)
        return False

    def _effort(self, schema: ObjectSchema) -> tuple[bool, ...]:
        """Where any will do, the one that takes the least handling is meant."""
        beliefs = self.beliefs
        buried = bool(beliefs.riders_of(schema)) or beliefs.is_enclosed(schema)
        far = bool(schema.history.word(Field.OUT_OF_REACH))
        return (not schema.in_hand, far, schema.weight == HEAVY, buried)

    def _lack(self, found: Schemas) -> str:
        entity = self.entity
        if plain(entity.name) in PRONOUNS:
            return "I don't know which thing you mean"
        if found:
            return f"I see only {wording.number(len(found))}"
        either = [wording.bare(one) for one in (entity, *entity.alternatives)]
        return f"I do not see any {listed(either, 'or')}"


def _nouns(entity: Entity) -> Iterator[str]:
    yield singular(entity.name)
    for other in (*entity.alternatives, *entity.excepted):
        yield from _nouns(other)


def _as_choice(said: Entity) -> Entity:
    """In an answer, "on the left" and "the one in the middle" say which of those on offer."""
    for where in filter(None, (said, said.anchor)):
        if where.name in ("left", "middle", "right"):
            return Entity("one", (where.name,))
    return said


def _one_heavy(surely: Schemas, maybe: Schemas) -> bool:
    """Whether a superlative is settled by one thing alone being known as heavy."""
    return (len(surely) == 1 and surely[0].weight == HEAVY) or (not surely and len(maybe) == 1)


def _mass(schema: ObjectSchema) -> float:
    """Kilograms. What slipped, or is only said to be heavy, outweighs whatever was weighed."""
    return schema.history.number(Field.MASS) or (100.0 if schema.weight == HEAVY else 0.05)
