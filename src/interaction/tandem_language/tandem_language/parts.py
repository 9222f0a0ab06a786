"""What follows a verb, as a flat row of noun phrases and their prepositions.

Which phrase belongs to which depends on the verb, so that is left to `roles`.
"""

from dataclasses import dataclass, field, replace
from enum import Enum, auto

from tandem_language.inflection import singular
from tandem_language.lexicon import Kind
from tandem_language.nouns import noun_phrase, starts_command, starts_object
from tandem_language.phrases import HEADLESS, Phrase
from tandem_language.sentence import Sentence
from tandem_language.spans import prepositional, quotation_end
from tandem_language.tokens import Pause

DIRECT = ""
GOALS = ("to", "into", "onto")
BESIDE = (
    "under",
    "above",
    "behind",
    "in_front_of",
    "left_of",
    "right_of",
    "next_to",
    "between",
    "away_from",
)
SPATIAL = ("on", "in", "at", "on_top_of", *BESIDE)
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
    manner: tuple[str, ...] = ()
    """How its thing is to be handled: "the squares slowly"."""


@dataclass
class Tail:
    """Reads parts for as long as it can. Each step returns its end, or None if it does not fit."""

    s: Sentence
    at: int
    mode: Mode = Mode.PLAIN
    parts: list[Part] = field(default_factory=list)
    particles: list[str] = field(default_factory=list)
    asked: list[str] = field(default_factory=list)
    """The question words that it met."""
    quotation: str = ""
    manner: list[str] = field(default_factory=list)
    """What was said of it before any thing was named."""
    opening: int = -1
    """Where its clause starts, if it has no verb before it."""
    _relative: bool = False

    def read(self) -> "Tail":
        steps = (
            *(self._relative_clause, self._question, self._quotation, self._free_relative),
            *(
                self._manner,
                self._sequel,
                self._trait,
                self._aside,
                self._prepositional,
                self._particle,
                self._filler,
            ),
            *(self._conjunct, self._direct),
        )
        while not self._ends():
            end = next(filter(None, (step() for step in steps)), None)
            if end is None:
                break
            self.at = end
        return self

    def _ends(self) -> bool:
        """Whether a new clause begins here."""
        s, at = self.s, self.at
        if at >= len(s) or (s.pause(at) is Pause.STOP and at != self.opening):
            return True
        if self.parts and self._starts_outcome():
            return True
        if s.word(at) in ("please", "kindly") or s.name(s.names.people, at):
            return False
        if self.mode is Mode.QUESTION and s.past(at, "question_filler") and not s.pause(at):
            return False
        if not s.pause(at) and self._follows_noun() and (end := s.past(at, "contact")):
            return starts_object(s, end) and s.word(at) == "you"  # "you can find it there"
        if s.pause(at) and s.is_strange(at) and starts_object(s, at + 1):
            return True
        polite = (end := s.past(at, "courtesy")) and s.pause(end) is Pause.STOP
        return bool(s.past(at, "request", "wish")) and not polite

    def _starts_outcome(self) -> bool:
        """As in "with the white one at the bottom"."""
        s = self.s
        thing = noun_phrase(s, self.at + 1) if s.word(self.at) == "with" else None
        level = s.find(s.lexicon.levels, thing[1]) if thing else None
        return bool(level and s.word(level[1]) != "of" and self.parts[0].phrase.plural)

    def _manner(self) -> int | None:
        found = self.s.find(self.s.lexicon.manners, self.at)
        preposition = self.s.find(self.s.lexicon.prepositions, self.at)
        if not found or self.mode is not Mode.PLAIN or (preposition and preposition[1] > found[1]):
            return None
        handled = [n for n, part in enumerate(self.parts) if part.relation in (DIRECT, "and")]
        if handled:
            part = self.parts[handled[-1]]
            self.parts[handled[-1]] = replace(part, manner=(*part.manner, found[0]))
        else:
            self.manner.append(found[0])
        return found[1]

    def _sequel(self) -> int | None:
        """The end of "touch the ball before the box", where no clause follows the link."""
        s, at = self.s, self.at
        if s.word(at) not in ("before", "after") or not self._follows_noun() or s.pause(at):
            return None
        found = noun_phrase(s, at + 1)
        if not found or not found[0].determined or found[0].pronoun or self._is_subject(found[1]):
            return None
        return self._add(s.word(at), *found)

    def _follows_noun(self) -> bool:
        return bool(self.parts) and not self.parts[-1].phrase.is_speaker

    def _relative_clause(self) -> int | None:
        """Past "that is", or "you will find", to what the clause says."""
        s, at = self.s, self.at
        if not self._follows_noun() or (s.pause(at) and self.parts[0].relation != DIRECT):
            return None
        if s.word(at) == "where" and (who := noun_phrase(s, at + 1)):  # "the sofa where Ann is"
            end = s.past(who[1], "copula")
            return end and self._add("where", who[0], end)
        pronoun = s.past(at, "relative")
        end = s.past(pronoun or at, "contact") or (pronoun and s.past(pronoun, "copula"))
        if pronoun and not end:
            described = s.find(s.lexicon.qualities, pronoun) or s.find(s.lexicon.bearings, pronoun)
            end = pronoun if described or s.find(s.lexicon.prepositions, pronoun) else None
            end = pronoun + 1 if s.word(pronoun) == "has" and not described else end
        if end and not pronoun and starts_object(s, end):
            return None
        self._relative = self._relative or bool(end)
        return end

    def _question(self) -> int | None:
        """A question word, where the question is one for the robot."""
        s = self.s
        at = s.past(self.at, "concerning") or self.at
        end = s.past(at, "asking")
        for_speaker = any(part.phrase.is_speaker for part in self.parts)
        measured = bool(self.parts) and self.parts[-1].phrase.kind is Kind.ATTRIBUTE
        if not end or (self.mode is Mode.PLAIN and not measured):
            return None
        if self.mode is Mode.SPEECH and not (for_speaker or s.past(at, "counting")):
            return None
        if self.mode is Mode.SPEECH:
            self.quotation = s.typed(at, quotation_end(s, at))
        self.mode = Mode.QUESTION
        self.asked.append(" ".join(s.words[at:end]))
        return end

    def _quotation(self) -> int | None:
        """Words to pass on: "tell Ann what day it is", "say that lunch is ready"."""
        s, at = self.s, self.at
        if self.mode is not Mode.SPEECH or self.quotation:
            return None
        quoted = s.text[: s.tokens[at].start].endswith(('"', "\u201c"))
        subject = noun_phrase(s, at + 1) if s.word(at) == "that" else None
        reported = bool(subject and not s.pause(subject[1]) and s.is_verb(s.base(subject[1])))
        ordered = s.word(at) == "to" and starts_command(s, at + 1) and self._follows_noun()
        if ordered and s.past(at, "being_led"):
            return None
        if not (quoted or reported or ordered or s.past(at, "asking") or s.word(at) in ("i", "we")):
            return None
        end = quotation_end(s, at)
        self.quotation = s.typed(at + reported, end)
        return end

    def _free_relative(self) -> int | None:
        """The "what is" of "bring me what is under the cup"."""
        s = self.s
        end = None if self._follows_noun() or s.pause(self.at) else s.past(self.at, "free_relative")
        if end and self.mode is Mode.PLAIN and prepositional(s, s.skip(end, "adverb", "situated")):
            self._add(DIRECT, Phrase("thing", Kind.GENERIC, determined=True), end)
            self._relative = True
            return end
        return None

    def _trait(self) -> int | None:
        """A quality after its noun, perhaps well after: "the person in the hall who is waving"."""
        s = self.s
        at = self.at + (self._relative and s.word(self.at) == "the")
        bearing = s.find(s.lexicon.bearings, at)
        if not bearing and self._relative and self._is_doing(at):
            bearing = s.word(at), at + 1
        found = bearing or s.find(s.lexicon.qualities, at)
        if not found or not self._follows_noun():
            return None
        quality, end = found
        preposition, phrase = s.find(s.lexicon.prepositions, at), noun_phrase(s, at)
        if preposition and preposition[1] >= end:
            return None
        if phrase and phrase[0].name != HEADLESS and phrase[1] >= end + bool(bearing):
            return None
        # A cup that is "sitting on the table" is just there.
        return end if self._describe(quality, person=bool(bearing)) or bearing else None

    def _is_doing(self, at: int) -> bool:
        """Whether this is the "leaving" of "the person who is leaving"."""
        s = self.s
        linking = s.find(s.lexicon.prepositions, at) or starts_object(s, at + 1)
        return s.word(at).endswith("ing") and s.is_verb(s.base(at)) and not linking

    def _describe(self, quality: str, *, person: bool) -> bool:
        """Give a quality to the last person, or to the first thing."""
        for n, part in list(enumerate(self.parts))[:: -1 if person else 1]:
            if part.phrase.is_third_person if person else part.phrase.is_thing:
                self.parts[n] = replace(part, phrase=part.phrase.having(quality))
                self._relative = False
                return True
        return False

    def _aside(self) -> int | None:
        s, at = self.s, self.at
        end = s.past(at, "adverb", "situated", "courtesy") or (
            s.address(at) if self.parts else None
        )
        if not end or s.name(s.names.things, at) or s.name(s.names.people, at):
            return None
        longer = (s.find(terms, at) for terms in (s.lexicon.sides, s.lexicon.prepositions))
        return None if any(found and found[1] > end for found in longer) else end

    def _prepositional(self) -> int | None:
        found = prepositional(self.s, self.at)
        handed = self.s.word(self.at) == "over" and self.parts and not self._follows_noun()
        if not found or handed:  # "hand me over the towel"
            return None
        relation, phrase, end = found
        if relation == "named" and self.parts:
            named = replace(self.parts[-1].phrase, name=phrase.name, definite=True)
            self.parts[-1] = replace(self.parts[-1], phrase=named)
            return end
        worn = relation == "wearing" or (relation in ("with", "in") and self._is_garment(phrase))
        if worn and self._describe(_garment(phrase), person=True):
            return end
        if phrase.kind in (Kind.ATTRIBUTE, Kind.SPEECH) and phrase.owner and phrase.owner.is_place:
            self._add(relation, phrase.owner, end)  # "the person in the kitchen's name"
            return self._add(DIRECT, replace(phrase, owner=None), end)
        return self._add(relation, phrase, end)

    def _is_garment(self, phrase: Phrase) -> bool:
        head = singular(phrase.name.rpartition(" ")[2])
        return head in self.s.lexicon.classes["garment"] or bool(
            head == HEADLESS and phrase.qualities
        )

    def _particle(self) -> int | None:
        s, at = self.s, self.at
        end = s.past(at, "particle")
        if not end or s.name(s.names.things, at) or s.find(s.lexicon.pronouns, at):
            return None
        if s.word(at) in ("in", "on") and not s.pause(end) and s.past(end, "definite"):
            return None
        self.particles.append(" ".join(s.words[at:end]))
        return end

    def _filler(self) -> int | None:
        if self.mode is not Mode.QUESTION or self.s.find(self.s.lexicon.qualities, self.at):
            return None
        return self.s.past(self.at, "question_filler")

    def _conjunct(self) -> int | None:
        """The end of "the cup and the ball", or of "the cup or the ball"."""
        s, at = self.s, self.at
        if s.word(at) not in ("and", "or", "then") or not self._follows_noun():
            return self._listed()
        start = at + 1 + (s.word(at + 1) == "then")
        found = self._argument(start)
        if not found or self._is_subject(found[1]):
            return None
        phrase, end = found
        verblike = s.is_verb(s.word(start)) or (end == start + 1 and starts_object(s, end))
        bare_verb = verblike and not s.names.has(phrase.name)
        if phrase.pronoun or bare_verb or not (phrase.determined or phrase.familiar):
            return None
        if self._is_garment(phrase) and self._describe(_garment(phrase), person=True):
            return end
        return (
            self._add("and", phrase, end) if s.word(at) != "or" else self._alternative(phrase, end)
        )

    def _listed(self) -> int | None:
        """The middle of "the cup, the ball and the box"."""
        s, at = self.s, self.at
        if (
            s.pause(at) is not Pause.COMMA
            or not self._follows_noun()
            or self.mode is not Mode.PLAIN
        ):
            return None
        first = found = noun_phrase(s, at)
        while found and s.word(found[1]) != "and" and s.pause(found[1]) is Pause.COMMA:
            found = noun_phrase(s, found[1])
        closed = found and s.word(found[1]) == "and" and not starts_command(s, found[1] + 1)
        alike = first and first[0].is_thing and self.parts[-1].relation in (DIRECT, "and", "except")
        return self._add("and", *first) if first and closed and alike else None

    def _alternative(self, phrase: Phrase, end: int) -> int:
        return self._add("or", phrase, end) if self.mode is Mode.PLAIN else end

    def _is_subject(self, end: int) -> bool:
        """Whether the noun phrase that ends here is followed by its verb."""
        s = self.s
        if s.pause(end) or s.find(s.lexicon.sides, end) or s.find(s.lexicon.bearings, end):
            return False
        if s.word(end) in s.lexicon.function_words:
            return bool(s.past(end, "copula")) or s.word(end) in ("will", "has")
        return s.is_verb(s.base(end)) or s.is_strange(end)

    def _direct(self) -> int | None:
        found = self._argument(self.at)
        if not found:
            return None
        phrase, end = found
        if phrase.pronoun and phrase.kind is Kind.ROOM:
            return self._add("at", phrase, end)
        if self.parts and self.s.word(self.at) == "you" and self.s.is_verb(self.s.word(end)):
            return None
        return self._add("to" if phrase.kind is Kind.SIDE else DIRECT, phrase, end)

    def _argument(self, at: int) -> tuple[Phrase, int] | None:
        """A noun phrase, unless it is the subject of the next clause."""
        s = self.s
        found = noun_phrase(s, at)
        if not found or (self.mode is Mode.QUESTION and not s.pause(at)):
            return found
        phrase, end = found
        stated = self.parts and s.past(end, "copula") and not s.pause(end)
        acts = self.parts and phrase.kind is Kind.PERSON and s.pause(at) and self._is_subject(end)
        leading = s.word(at) == "there" and s.past(at, "arrival")
        return None if s.word(at) in _SUBJECTS or stated or acts or leading else found

    def _add(self, relation: str, phrase: Phrase, end: int) -> int:
        self.parts.append(Part(relation, phrase, self.s.typed(self.at, end), self._relative))
        self._relative = False
        return end


def _garment(phrase: Phrase) -> str:
    name = "clothes" if phrase.name == HEADLESS else phrase.name
    return " ".join((*phrase.qualities, singular(name)))
