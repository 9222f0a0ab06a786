"""What follows a verb, as a flat row of noun phrases and their prepositions.

Which phrase belongs to which depends on the verb, so that is left to `roles`.
"""

from dataclasses import dataclass, field, replace
from enum import Enum, auto

from tandem_language.inflection import singular
from tandem_language.lexicon import Kind
from tandem_language.phrases import HEADLESS, Phrase, noun_phrase, starts_command, starts_object
from tandem_language.sentence import Sentence
from tandem_language.tokens import Pause

DIRECT = ""
GOALS = ("to", "into", "onto")
LOCATIONS = ("on", "in", "at", "on_top_of")
BESIDE = ("under", "above", "behind", "in_front_of", "left_of", "right_of", "next_to", "between")
SPATIAL = (*LOCATIONS, *BESIDE)
_SUBJECTS = ("i", "we", "he", "she", "they")


class Mode(Enum):
    PLAIN = auto()
    SPEECH = auto()  # a clause inside it is something to say
    QUESTION = auto()  # "is", "there" and their like are passed over


@dataclass(frozen=True)
class Part:
    relation: str
    phrase: Phrase
    typed: str = ""
    relative: bool = False
    """Whether it came in a relative clause, and so describes what is before it."""


@dataclass
class Tail:
    """Reads parts from `at` for as long as it can, and leaves `at` after the last."""

    s: Sentence
    at: int
    mode: Mode = Mode.PLAIN
    parts: list[Part] = field(default_factory=list)
    particles: list[str] = field(default_factory=list)
    asked: list[str] = field(default_factory=list)
    """The question words that it met."""
    quotation: str = ""
    _relative: bool = False

    def read(self) -> "Tail":
        steps = (
            self._embedded,
            self._relative_clause,
            self._trait,
            self._aside,
            self._prepositional,
        )
        later = (self._particle, self._filler, self._conjunct, self._direct)
        while self.s.pause(self.at) < Pause.STOP and not self._new_clause():
            end = next(filter(None, (step() for step in (*steps, *later))), None)
            if end is None:
                break
            self.at = end
        return self

    def _new_clause(self) -> bool:
        s, at = self.s, self.at
        if s.word(at) in ("please", "kindly") or s.name(s.names.people, at):
            return False
        if self.mode is Mode.QUESTION and s.past(at, "question_filler") and not s.pause(at):
            return False
        if s.pause(at) and s.is_strange(at) and starts_object(s, at + 1):
            return True
        return bool(s.past(at, "request", "wish")) and not self._ends_politely()

    def _ends_politely(self) -> bool:
        end = self.s.past(self.at, "courtesy")
        return end is not None and self.s.pause(end) is Pause.STOP

    def _embedded(self) -> int | None:
        """A clause after a verb of speech: a question for the robot, or words to pass on."""
        s, at = self.s, self.at
        end = s.past(at, "asking")
        if self.mode is Mode.PLAIN or (
            self._follows_noun()
            and s.past(at, "relative")
            and s.past(at + 1, "copula", "auxiliary")
        ):
            return None
        for_speaker = any(part.phrase.is_speaker for part in self.parts)
        if end and (self.mode is Mode.QUESTION or for_speaker or s.past(at, "counting")):
            self.mode = Mode.QUESTION
            self.asked.append(" ".join(s.words[at:end]))
            return end
        if self.mode is Mode.QUESTION or self.quotation:
            return None
        quoted = s.text[: s.tokens[at].start].endswith(('"', "\u201c"))
        reported = s.word(at) == "that" and (
            starts_object(s, at + 1) or s.word(at + 1) in _SUBJECTS or s.past(at + 2, "copula")
        )
        ordered = s.word(at) == "to" and starts_command(s, at + 1) and self._follows_noun()
        if not (end or quoted or reported or ordered or s.word(at) in ("i", "we")):
            return None
        end = quotation_end(s, at)
        self.quotation = s.typed(at + bool(reported), end)
        return end

    def _follows_noun(self) -> bool:
        return bool(self.parts) and not self.parts[-1].phrase.is_speaker

    def _relative_clause(self) -> int | None:
        s = self.s
        end = s.past(self.at, "relative")
        if not end or not self._follows_noun():
            return None
        if verb := s.past(end, "copula"):
            end = verb
        elif s.word(end) in ("i", "you", "we") and s.is_verb(s.base(end + 1)):
            end += 2  # "the keys that I left on the table"
        elif not (
            s.find(s.lexicon.qualities, end)
            or s.find(s.lexicon.bearings, end)
            or s.word(end) == "wears"
        ):
            return None
        self._relative = True
        return end

    def _trait(self) -> int | None:
        """A quality after its noun, perhaps well after: "the person in the hall who is waving"."""
        s, at = self.s, self.at
        bearing = s.find(s.lexicon.bearings, at)
        found = bearing or s.find(s.lexicon.qualities, at)
        if not found or not self._follows_noun():
            return None
        phrase = noun_phrase(s, at)
        preposition = s.find(s.lexicon.prepositions, at)
        if (phrase and phrase[1] > found[1] and (phrase[0].name != HEADLESS)) or (
            phrase and not bearing and phrase[0].name != HEADLESS and phrase[1] == found[1]
        ):
            return None
        if (preposition and preposition[1] >= found[1]) or (
            phrase and phrase[0].kind is Kind.ATTRIBUTE
        ):
            return None
        if bearing and self._describe(Kind.PERSON, found[0]):
            return found[1]
        if bearing or self._describe(Kind.THING, found[0]):
            return found[1]  # a cup "sitting on the table" is just there
        return None

    def _describe(self, kind: Kind, *qualities: str) -> bool:
        """Give qualities to the last person, or to the first thing."""
        for n, part in list(enumerate(self.parts))[:: -1 if kind is Kind.PERSON else 1]:
            if part.phrase.is_third_person if kind is Kind.PERSON else part.phrase.is_thing:
                self.parts[n] = replace(part, phrase=part.phrase.having(*qualities))
                self._relative = False
                return True
        return False

    def _aside(self) -> int | None:
        s, at = self.s, self.at
        end = s.past(at, "adverb", "courtesy")
        if not end and self.parts and (s.past(at, "address") or s.word(at) in s.lexicon.robots):
            end = s.past(at, "address") or at + 1
        if end and (s.name(s.names.things, at) or s.name(s.names.people, at)):
            return None
        side = s.find(s.lexicon.sides, at)
        return None if end and side and side[1] > end else end

    def _prepositional(self) -> int | None:
        found = prepositional(self.s, self.at)
        if not found:
            return None
        relation, phrase, end = found
        if relation == "named" and self.parts:
            named = replace(self.parts[-1].phrase, name=phrase.name, definite=True)
            self.parts[-1] = replace(self.parts[-1], phrase=named)
        elif not (
            self._is_worn(relation, phrase) and self._describe(Kind.PERSON, _garment(phrase))
        ):
            self._add(relation, phrase, end)
        return end

    def _is_worn(self, relation: str, phrase: Phrase) -> bool:
        after_person = bool(self.parts) and self.parts[-1].phrase.is_third_person
        coloured = phrase.is_thing and bool(phrase.qualities)
        return relation == "wearing" or (relation in ("with", "in") and after_person and coloured)

    def _particle(self) -> int | None:
        s, at = self.s, self.at
        end = s.past(at, "particle")
        if (
            not end
            or s.name(s.names.things, at)
            or (s.word(at) in ("in", "on") and s.word(end) == "the")
        ):
            return None
        self.particles.append(" ".join(s.words[at:end]))
        return end

    def _filler(self) -> int | None:
        if self.mode is not Mode.QUESTION or self.s.find(self.s.lexicon.qualities, self.at):
            return None
        return self.s.past(self.at, "question_filler")

    def _conjunct(self) -> int | None:
        """ "The cup and the ball". Of "the cup or the ball", the first will do."""
        s, at = self.s, self.at
        if s.word(at) not in ("and", "or") or not self._follows_noun():
            return None
        found = self._argument(at + 1)
        if not found or found[0].pronoun or not found[0].marked:
            return None
        phrase, end = found
        if self._is_subject(end) or (
            s.is_verb(s.word(at + 1)) and not s.name(s.names.things, at + 1)
        ):
            return None
        worn = any(" " in quality for quality in self.parts[-1].phrase.qualities)
        if worn and phrase.is_thing:
            self._describe(Kind.PERSON, _garment(phrase))
        elif s.word(at) == "and":
            self._add("and", phrase, end)
        return end

    def _is_subject(self, end: int) -> bool:
        s = self.s
        if s.pause(end) or s.word(end) in s.lexicon.function_words - {"will"}:
            return bool(s.past(end, "copula"))
        return (
            s.is_verb(s.base(end)) or s.is_strange(end) or s.word(end) == "will"
        ) and not s.find(s.lexicon.sides, end)

    def _direct(self) -> int | None:
        found = self._argument(self.at)
        if not found:
            return None
        phrase, end = found
        if phrase.name in ("there", "here") and phrase.pronoun:
            self._add("at", phrase, end)
        elif phrase.kind is Kind.SIDE:
            self._add("to", phrase, end)
        else:
            self._add(DIRECT, phrase, end)
        return end

    def _argument(self, at: int) -> tuple[Phrase, int] | None:
        """A noun phrase, unless it is the subject of the next clause."""
        s = self.s
        found = noun_phrase(s, at)
        if not found or self.mode is Mode.QUESTION:
            return found
        if s.word(at) in _SUBJECTS or (
            s.past(found[1], "copula")
            and not s.pause(found[1])
            and not s.past(found[1], "request")
            and self.parts
        ):
            return None
        if s.pause(at) and found[0].kind is Kind.PERSON and self._is_subject(found[1]):
            return None
        return found

    def _add(self, relation: str, phrase: Phrase, end: int) -> None:
        self.parts.append(Part(relation, phrase, self.s.typed(self.at, end), self._relative))
        self._relative = False


def prepositional(s: Sentence, at: int) -> tuple[str, Phrase, int] | None:
    """A preposition's relation, its noun phrase, and where that ends."""
    preposition = s.find(s.lexicon.prepositions, at)
    if not preposition or s.pause(preposition[1]) is Pause.STOP:
        return None
    relation, middle = preposition
    if relation == "to" and s.is_verb(s.word(middle)) and starts_object(s, middle + 1):
        return None
    found = noun_phrase(s, s.skip(middle, "adverb") if relation == "next_to" else middle)
    if not found:
        return None
    phrase, end = found
    side = next((side for n in range(at, middle) if (side := s.lexicon.sides.get(s.word(n)))), "")
    if side in s.names.places and phrase.name == "table":
        return "on", Phrase(side, Kind.SIDE), end
    if phrase.kind is Kind.SIDE and s.words[end : end + 3] == ("of", "the", "table"):
        end += 3
    return relation, phrase, end


def quotation_end(s: Sentence, start: int) -> int:
    """Words to pass on run to the end of the clause, or to the person that they are for."""
    for at in range(start + 1, len(s)):
        listener = s.word(at) in ("to", "for") and noun_phrase(s, at + 1)
        if s.pause(at) or (listener and listener[0].kind is Kind.PERSON):
            return at
        if s.word(at) in ("and", "then") and starts_command(s, s.skip(at, "opening", "request")):
            return at
        if s.word(at) == "please" or (at > start + 2 and s.word(at) in ("he", "she")):
            return at
    return len(s)


def _garment(phrase: Phrase) -> str:
    words = (*phrase.qualities, "clothes" if phrase.name == HEADLESS else singular(phrase.name))
    return " ".join(words)
