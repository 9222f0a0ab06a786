"""Noun phrases, up to and including their head: "the two red coffee cups", "Ann's question"."""

from dataclasses import dataclass, replace

from tandem_core.meaning import LISTENER, SPEAKER, Entity
from tandem_language.inflection import singular
from tandem_language.lexicon import Kind
from tandem_language.sentence import Sentence

LONGEST_NAME = 4
HEADLESS = "one"
DETERMINERS = ("definite", "indefinite", "universal")
SIDE_QUALITIES = {"left": "leftmost", "right": "rightmost", "middle": "middle"}
_OWNERS = {
    "my": SPEAKER,
    "our": SPEAKER,
    "your": LISTENER,
    "his": "him",
    "her": "him",
    "their": "him",
}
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
    marked: bool = True
    """False for strange words with no determiner, which may not be a noun phrase at all."""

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
        return any(quality.endswith("est") and quality != "nearest" for quality in self.qualities)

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
            self.name, self.qualities, self.count, anchor and anchor.entity(), self.definite
        )


def pronoun(name: str) -> Phrase:
    return Phrase(name, _PRONOUN_KINDS.get(name, Kind.PERSON), pronoun=True)


def noun_phrase(s: Sentence, at: int) -> tuple[Phrase, int] | None:
    found = _simple(s, at)
    while found and s.word(found[1]) == "'s" and (owned := _nominal(s, found[1] + 1, True)):
        if s.word(found[1] + 1).endswith("ing") and s.past(found[1] + 2, *DETERMINERS):
            break  # "Larry's pushing the block"
        found = replace(owned[0], owner=found[0]), owned[1]
    return found and _with_contents(s, *found)


def starts_object(s: Sentence, at: int) -> bool:
    """Whether something that is surely a noun phrase starts here."""
    words = s.lexicon
    if s.pause(at) or (
        s.word(at) in ("that", "there", "i", "we", "he", "she", "they")
        and not _nominal(s, at + 1, False)
    ):
        return False
    return bool(
        s.past(at, *DETERMINERS)
        or s.find(words.pronouns, at)
        or s.find(words.quantifiers, at)
        or s.name(s.names.people, at)
    )


def starts_command(s: Sentence, at: int) -> bool:
    """Whether a word that could go on with a noun phrase is rather the verb of a new clause."""
    word = s.word(at)
    if not s.is_verb(word) or _known_name(s, at):
        return False
    if starts_object(s, at + 1):
        return True
    if word not in s.lexicon.action_verbs:
        return False
    if word == "turn" or word not in s.lexicon.nouns:
        return True
    return bool(s.past(at + 1, "asking")) and not s.past(at + 1, "relative")


def _simple(s: Sentence, at: int) -> tuple[Phrase, int] | None:
    if (known := _known_name(s, at)) and (known[1] > at + 1 or not s.past(at, *DETERMINERS)):
        return _nominal(s, at, False)
    if quantifier := s.find(s.lexicon.quantifiers, at):
        kind = Kind.PERSON if quantifier[0] == "person" else Kind.GENERIC
        return Phrase(quantifier[0], kind, definite=False), quantifier[1]
    if s.word(at) == "everything":
        return Phrase("thing", Kind.GENERIC, ("all",)), at + 1
    stands_alone = s.find(s.lexicon.pronouns, at)
    end = None if s.find(s.lexicon.numbers, at) and s.word(at) == "a" else s.past(at, *DETERMINERS)
    if end and not s.pause(end) and (found := _nominal(s, end, not stands_alone)):
        phrase = replace(found[0], marked=True, definite=s.past(at, "indefinite") != end)
        if s.past(at, "universal"):
            phrase = phrase.having("all")
        if s.word(at) in _OWNERS:
            phrase = replace(phrase, owner=pronoun(_OWNERS[s.word(at)]))
        if not (stands_alone and phrase == Phrase(HEADLESS, Kind.GENERIC)):
            return phrase, found[1]
    if stands_alone:
        return pronoun(stands_alone[0]), stands_alone[1]
    return _nominal(s, at, False)


def _nominal(s: Sentence, start: int, determined: bool) -> tuple[Phrase, int] | None:
    """Numbers and qualities, then a noun. After a determiner, even "can" is one."""
    qualities: list[str] = []
    count = None
    at = start
    while modifier := _modifier(s, at):
        value, end = modifier
        known = _known_name(s, at)
        nounlike = known or s.find(s.lexicon.nouns, at) or s.find(s.lexicon.sides, at)
        if (known and known[1] > end) or (nounlike and not _goes_on(s, end)):
            break
        if isinstance(value, int):
            count = value
        else:
            qualities.append(value)
        at = end
        if s.word(at) == "of" and count and (rest := s.past(at + 1, "definite")):
            at = rest
    head = (
        None
        if at > start and s.pause(at)
        else _head(s, at, determined and (at == start or s.word(at) in s.lexicon.nouns))
    )
    if not head and at == start:
        return None
    phrase, end = head or (Phrase(HEADLESS, Kind.GENERIC), at)
    phrase = replace(phrase, qualities=(), count=count).having(*qualities, *phrase.qualities)
    definite = determined or count is None
    return replace(phrase, marked=phrase.marked or at > start, definite=definite), end


def _modifier(s: Sentence, at: int) -> tuple[str | int, int] | None:
    words = s.lexicon
    if s.word(at).isdecimal() and len(s.word(at)) < 7:
        return int(s.word(at)), at + 1
    if s.word(at) == "one" and not _goes_on(s, at + 1):
        return None
    if s.find(words.prepositions, at) and s.word(at) not in ("nearest", "closest"):
        return None
    if (attribute := s.find(words.attributes, at)) and attribute[1] > at + 1:
        return None
    if (
        found := s.find(words.numbers, at)
        or s.find(words.qualities, at)
        or s.find(words.bearings, at)
    ):
        return found
    if (side := s.find(words.sides, at)) and side[0] in SIDE_QUALITIES:
        return SIDE_QUALITIES[side[0]], side[1]
    return None


def _goes_on(s: Sentence, at: int) -> bool:
    """Whether the word before this one is followed by more of its phrase."""
    if s.pause(at) or s.find(s.lexicon.sides, at) or s.find(s.lexicon.bearings, at):
        return False
    return bool(
        _known_name(s, at)
        or _is_noun(s, at)
        or s.word(at) == "one"
        or (s.find(s.lexicon.qualities, at) and not s.find(s.lexicon.prepositions, at))
    )


def _head(s: Sentence, start: int, determined: bool) -> tuple[Phrase, int] | None:
    words = s.lexicon
    known = _known_name(s, start)
    side = s.find(words.sides, start)
    if side and not (known and known[1] > side[1]):
        return Phrase(side[0], Kind.SIDE), side[1]
    if not known and (attribute := s.find(words.attributes, start)):
        return Phrase(attribute[0], Kind.ATTRIBUTE), attribute[1]
    word = s.word(start)
    forced = determined and word and (word not in words.function_words or word in words.nouns)
    if not (known or forced or word == "one" or _is_noun(s, start)):
        return None
    end = known[1] if known else start + 1
    while _kind(s, start, end) is not Kind.PERSON and (longer := _compound(s, end)):
        end = longer
    if known and known[1] == end:
        return known
    return _common(s, start, end, determined)


def _common(s: Sentence, start: int, end: int, determined: bool) -> tuple[Phrase, int] | None:
    """A noun that is not, as a whole, in the vocabulary."""
    if end - start > LONGEST_NAME:
        return None
    kind = _kind(s, start, end)
    strange = all(map(s.is_strange, range(start, end)))
    if not determined and kind is Kind.THING and strange and start and s.is_capitalised(start):
        return Phrase(s.typed(start, end), Kind.PERSON), end
    listed = s.lexicon.nouns.get(singular(s.word(end - 1)))
    gender = (listed,) if listed in ("male", "female") else ()
    return Phrase(s.spelt(start, end), kind, gender, marked=not strange), end


def _compound(s: Sentence, at: int) -> int | None:
    """The end of the next word of a compound noun, if there is one."""
    words = s.lexicon
    if s.pause(at) or s.name(s.names.people, at) or s.find(words.sides, at):
        return None
    if s.find(words.bearings, at) or (
        s.find(words.qualities, at) and s.word(at) not in words.nouns
    ):
        return None
    if (
        s.word(at) == "can"
        and not s.past(at, "request", "copula")
        and not s.is_verb(s.word(at + 1))
    ):
        return at + 1
    if s.past(at, "opening", "address") or s.word(at) in words.robots or s.word(at).isdecimal():
        return None
    if s.base(at) != s.word(at) and s.is_verb(s.base(at)) and starts_object(s, at + 1):
        return None
    return at + 1 if _is_noun(s, at) else None


def _is_noun(s: Sentence, at: int) -> bool:
    word = s.word(at)
    if not word or word in s.lexicon.function_words or starts_command(s, at):
        return False
    return not (s.past(at, "adverb", "request", "courtesy") or s.find(s.lexicon.prepositions, at))


def _kind(s: Sentence, start: int, end: int) -> Kind:
    if s.words[start:end] in s.names.people.entries:
        return Kind.PERSON
    for first in range(start, end):
        noun = singular(" ".join(s.words[first:end]))
        if listed := s.lexicon.nouns.get(noun):
            kind = Kind.PERSON if listed in ("male", "female") else Kind(listed)
            return Kind.THING if kind is Kind.GENERIC and first > start else kind
        if noun in s.names.places and noun not in s.lexicon.sides:
            return Kind.FURNITURE
    return Kind.THING


def _known_name(s: Sentence, at: int) -> tuple[Phrase, int] | None:
    """The longest name here that is in the vocabulary."""
    tables = (
        (s.names.people, Kind.PERSON),
        (s.names.places, Kind.FURNITURE),
        (s.names.things, Kind.THING),
    )
    found = [(*name, kind) for terms, kind in tables if (name := s.name(terms, at))]
    if not found:
        return None
    name, end, kind = max(found, key=lambda match: match[1])
    if kind is not Kind.PERSON and (listed := _kind(s, at, end)) is not Kind.THING:
        kind = listed if listed in (Kind.ROOM, Kind.FURNITURE, Kind.GENERIC, Kind.PERSON) else kind
    return Phrase(name, kind), end


def _with_contents(s: Sentence, phrase: Phrase, at: int) -> tuple[Phrase, int]:
    """A "glass of water" is one name."""
    joins = phrase.kind is Kind.THING and not phrase.pronoun and s.word(at) == "of"
    if joins and not s.past(at + 1, *DETERMINERS) and (contents := _nominal(s, at + 1, False)):
        name = f"{phrase.name} of {contents[0].name}"
        if len(name.split()) <= LONGEST_NAME:
            return replace(phrase, name=name), contents[1]
    return phrase, at
