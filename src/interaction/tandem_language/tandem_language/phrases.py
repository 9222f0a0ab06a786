"""What a noun phrase says, before it is given a role."""

from dataclasses import dataclass, replace

from tandem_core.meaning import LISTENER, SPEAKER, Entity
from tandem_language.lexicon import Kind

LONGEST_NAME = 4
HEADLESS = "one"
SIDE_QUALITIES = {"left": "leftmost", "right": "rightmost", "middle": "middle"}
_PRONOUN_KINDS = {"it": Kind.THING, "them": Kind.THING, "there": Kind.ROOM, "here": Kind.ROOM}


@dataclass(frozen=True)
class Phrase:
    """An entity, with what grammar knows about it."""

    name: str
    kind: Kind = Kind.THING
    qualities: tuple[str, ...] = ()
    count: int | None = None
    anchor: "Phrase | None" = None
    definite: bool = True
    owner: "Phrase | None" = None
    pronoun: bool = False
    determined: bool = False
    """Whether it has a determiner, a number or a quality, and so is surely a noun phrase."""
    familiar: bool = True
    """False for words that are in no list."""
    listed: bool = False
    """Whether its head is a noun of the lexicon."""
    plural: bool = False
    excepted: tuple["Phrase", ...] = ()
    alternatives: tuple["Phrase", ...] = ()
    opposite: "Phrase | None" = None

    @property
    def is_place(self) -> bool:
        return self.kind in (Kind.ROOM, Kind.FURNITURE)

    @property
    def is_thing(self) -> bool:
        return self.kind in (Kind.THING, Kind.GENERIC)

    @property
    def is_speaker(self) -> bool:
        return self.pronoun and self.name == SPEAKER

    @property
    def is_third_person(self) -> bool:
        return self.kind is Kind.PERSON and self.name not in (SPEAKER, LISTENER)

    @property
    def is_superlative(self) -> bool:
        return any(
            quality.endswith(("est", "most")) and quality != "nearest" for quality in self.qualities
        )

    def having(self, *qualities: str) -> "Phrase":
        return replace(self, qualities=tuple(dict.fromkeys((*self.qualities, *qualities))))

    def related(self, relation: str, anchor: "Phrase") -> "Phrase":
        """An entity has one anchor, so a second relation is said of the first anchor."""
        if self.anchor:
            return replace(self, anchor=self.anchor.related(relation, anchor))
        return replace(self.having(relation), anchor=anchor)

    def entity(self) -> Entity:
        anchor = self.anchor or (self.owner if self.kind is Kind.SIDE else None)
        return Entity(
            self.name,
            self.qualities,
            self.count,
            anchor.entity() if anchor else None,
            self.definite,
            self.plural,
            tuple(phrase.entity() for phrase in self.excepted),
            tuple(phrase.entity() for phrase in self.alternatives),
            self.opposite.entity() if self.opposite else None,
        )


def pronoun(name: str) -> Phrase:
    return Phrase(name, _PRONOUN_KINDS.get(name, Kind.PERSON), pronoun=True)
