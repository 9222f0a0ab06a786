"""What can fill each slot of a wording in `english/talk.yaml`."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from tandem_core.meaning import LISTENER, SPEAKER, Entity
from tandem_language import roles
from tandem_language.agents import LONGEST_FULL_NAME, agent, is_name
from tandem_language.lexicon import Kind
from tandem_language.nouns import noun_phrase, starts_command
from tandem_language.parts import SPATIAL, Part
from tandem_language.patterns import Filled
from tandem_language.phrases import LONGEST_NAME, Phrase
from tandem_language.sentence import Sentence
from tandem_language.spans import prepositional

LONGEST_TOPIC = 12
QUOTES = {'"': '"', "'": "'", "\u201c": "\u201d", "\u2018": "\u2019", "\u00ab": "\u00bb"}
Ways = Iterator[tuple[Filled, int]]


@dataclass
class Slots:
    """Each method gives the ways of filling one slot, shortest first, as fields of an act."""

    s: Sentence
    _known: dict[tuple[str, int], list[tuple[Filled, int]]] = field(default_factory=dict)

    def read(self, slot: str, at: int) -> Ways:
        if (slot, at) not in self._known:
            self._known[slot, at] = list(getattr(self, slot)(at)) if at < len(self.s) else []
        return iter(self._known[slot, at])

    def topic(self, at: int) -> Ways:
        s = self.s
        if quoted := self._quoted(at):
            yield quoted
            return
        for end in range(at + 1, min(s.stop_after(at), at + LONGEST_TOPIC) + 1):
            yield {"topic": self._with_symbols(at, end)}, end
            following = end + (s.word(end) == "and")
            if (s.pause(end) or following > end) and self._starts_clause(following):
                return

    def task(self, at: int) -> Ways:
        """Not the "me a favour" or "this" after "could you do"."""
        vague = self.s.word(at) in ("me", "us", "it", "this", "that", "something", "a")
        yield from self.plan(at)
        yield from () if vague else self.topic(at)

    def unsaid(self, at: int) -> Ways:
        return (({}, end) for _, end in self.topic(at))

    def old(self, at: int) -> Ways:
        """The name that something had. It may be a plan's, which is no noun phrase."""
        for filled, end in (*self.skill(at), *self.object(at), *self.topic(at)):
            yield {"object": filled.get("object") or Entity(filled["topic"])}, end

    def noun(self, at: int) -> Ways:
        """A room is described rather than named, and so is a thing "with" something."""
        s = self.s
        anything = s.word(at - 1) in ("called", "named", "as") or self._quoted(at)
        if s.word(at) in ("a", "an", "the") and not s.pause(at + 1) and not self._quoted(at):
            at += 1
        phrase = noun_phrase(s, at)
        if not anything and phrase and phrase[0].kind is Kind.ROOM:
            return
        for filled, end in self.topic(at):
            inner = set(s.words[at:end]) - {"of", "and", "'s", "can"}
            plain = inner.isdisjoint(s.lexicon.function_words) and end - at <= LONGEST_NAME
            if anything or (plain and inner.isdisjoint(s.lexicon.classes["opinion"].words())):
                yield filled, end

    def name(self, at: int) -> Ways:
        s = self.s
        if known := s.name(s.names.people, at):
            yield {"topic": s.typed(at, known[1])}, known[1]
        for last in range(at, min(len(s), at + LONGEST_FULL_NAME)):
            word = s.word(last)
            adjective = word.endswith(("ing", "ed", "ful", "ous", "less")) and len(word) > 4
            doubtful = last > at or adjective or s.past(last, "opinion")
            if not is_name(s, last) or (doubtful and not s.is_capitalised(last)):
                return
            yield {"topic": s.typed(at, last + 1)}, last + 1

    def plan(self, at: int) -> Ways:
        if known := self.s.name(self.s.names.plans, at):
            yield {"topic": known[0]}, known[1]

    def skill(self, at: int) -> Ways:
        yield from self.plan(at)
        known = self.s.name(self.s.names.verbs, at)
        if known and not self.s.name(self.s.names.things, at):
            yield {"topic": known[0]}, known[1]

    def verb(self, at: int) -> Ways:
        s = self.s
        if s.word(at) in s.lexicon.function_words or s.past(at, "opinion"):
            return
        if known := s.name(s.names.verbs, at):
            yield {"topic": known[0]}, known[1]
        head, _, particle = s.spelt(at, at + 1).partition("-")
        if particle in s.lexicon.classes["particle"]:  # "that was a pick-up"
            yield {"topic": f"{head} {particle}"}, at + 1
        lemma = s.base(at) if s.is_inflected(at) else s.spelt(at, at + 1)
        yield {"topic": lemma}, at + 1
        if end := s.past(at + 1, "particle"):
            yield {"topic": f"{lemma} {s.spelt(at + 1, end)}"}, end

    def deed(self, at: int) -> Ways:
        """A word that is known to be a verb, and is not also a thing's name."""
        s = self.s
        base = s.base(at)
        names = (s.lexicon.nouns, s.names.things, s.names.people)
        noun = any(s.name(terms, at) for terms in names)
        if base in s.names.verb_heads or (
            s.is_verb(base) and base not in s.lexicon.stative and not noun
        ):
            yield from self.verb(at)

    def quality(self, at: int) -> Ways:
        if found := self.s.find(self.s.lexicon.qualities, at):
            yield {"topic": found[0]}, found[1]

    def agent(self, at: int) -> Ways:
        if found := agent(self.s, at):
            yield {"agent": found[0].entity()}, found[1]
        elif end := self.s.address(at):
            yield {"agent": Entity(LISTENER)}, end

    def person(self, at: int) -> Ways:
        return (({"person": filled["agent"]}, end) for filled, end in self.agent(at))

    def owner(self, at: int) -> Ways:
        if owner := {"my": SPEAKER, "your": LISTENER}.get(self.s.word(at)):
            yield {"agent": Entity(owner)}, at + 1
        yield from ((filled, end + 1) for filled, end in self.agent(at) if self.s.word(end) == "'s")

    def object(self, at: int) -> Ways:
        s = self.s
        found = None if starts_command(s, at) else noun_phrase(s, at)
        if not found or not _is_here(found[0]):
            return
        phrase, end = found
        yield {"object": phrase.entity()}, end
        near = prepositional(s, end)
        if near and near[0] in (*SPATIAL, "to") and _is_here(near[1]) and not near[1].is_place:
            yield {"object": roles.narrowed(phrase, [Part(*near[:2])]).entity()}, near[2]

    def plain(self, at: int) -> Ways:
        """An object that takes no comparing. "What is the largest cup?" is an errand."""
        found = noun_phrase(self.s, at)
        return self.object(at) if found and not found[0].is_superlative else iter(())

    def place(self, at: int) -> Ways:
        found = prepositional(self.s, at)
        if not found:
            return
        relation, phrase, end = found
        if relation == "to" and phrase.kind is Kind.SIDE:
            relation = "on"
        # "Is there beer in the kitchen?" takes a search.
        searched = phrase.kind is Kind.ROOM and "there" in self.s.words[:at]
        if relation in (*SPATIAL, "with") and _is_here(phrase) and not searched:
            relation = roles.RELATIONS.get(relation, relation)
            yield {"relation": relation, "destination": phrase.entity()}, end

    def _with_symbols(self, start: int, end: int) -> str:
        """Words with the symbols that are typed against them: "50%", "C++", "#1"."""
        s = self.s
        first, last = s.tokens[start].start, s.tokens[end - 1].end
        before = s.text[s.tokens[start - 1].end if start else 0 : first]
        after = s.text[last : s.tokens[end].start if end < len(s) else None].partition(" ")[0]
        return before.lstrip(" ,:.!?-") + s.text[first:last] + after.rstrip(".,;:!?'\"\u201d \n")

    def _starts_clause(self, at: int) -> bool:
        s = self.s
        subject = s.word(at) in ("i", "you", "we", "me") or s.name(s.names.people, at)
        return bool(
            (subject and not s.pause(at + 1)) or s.past(at, "request") or s.word(at) == "then"
        )

    def _quoted(self, at: int) -> tuple[Filled, int] | None:
        s = self.s
        gap = range(s.tokens[at - 1].end if at else 0, s.tokens[at].start)
        opened = next((n for n in gap if s.text[n] in QUOTES), None)
        closed = -1 if opened is None else s.text.rfind(QUOTES[s.text[opened]], s.tokens[at].end)
        if opened is None or closed < 0:
            return None
        if s.text[opened] == '"':
            closed = s.text.find('"', s.tokens[at].end)
        end = next((n for n in range(at, len(s)) if s.tokens[n].start >= closed), len(s))
        return {"topic": s.text[opened + 1 : closed].strip().rstrip(".,")}, end


def _is_here(phrase: Phrase) -> bool:
    """Whether a phrase can name something that the robot already knows of."""
    return phrase.kind not in (Kind.ATTRIBUTE, Kind.SPEECH) and phrase.name != "there"
