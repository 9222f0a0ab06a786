"""Acts that steer the conversation, found by the wordings in `english/talk.yaml`."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from tandem_core.meaning import Act, Entity, Talk
from tandem_language import patterns, roles
from tandem_language.clauses import agent, is_name
from tandem_language.lexicon import Kind, english
from tandem_language.parts import DIRECT, SPATIAL, Part, Tail, prepositional
from tandem_language.patterns import Filled, Pattern
from tandem_language.phrases import LONGEST_NAME, noun_phrase, starts_command
from tandem_language.sentence import Sentence
from tandem_language.tokens import Pause

LONGEST_TOPIC = 12
QUOTES = {'"': '"', "'": "'", "\u201c": "\u201d", "\u2018": "\u2019", "\u00ab": "\u00bb"}
INTERJECTIONS = (Talk.YES, Talk.NO, Talk.HELLO, Talk.THANKS, Talk.STOP)
Ways = Iterator[tuple[Filled, int]]


def talk(s: Sentence, at: int, *, whole: bool) -> tuple[Act, int] | None:
    """The first wording that fits up to the end of the sentence, or else of a clause."""
    slots = _Slots(s)
    for action, pattern in _wordings().get(s.word(at)) or _wordings()[None]:
        best = None
        for filled, end in patterns.matches(pattern, s.words, at, slots.read):
            if end == at:
                continue
            open_ended = slots.open_ends.get(end) == filled.get("topic", ())
            after = past_courtesies(s, end, guarded=open_ended)
            if s.pause(after) is Pause.STOP:
                return Act(action, **filled), after
            if (
                not whole
                and _ends_clause(s, end, action)
                and (not best or (not filled and end > best[1]))
            ):
                best = Act(action, **filled), end
        if best:
            return best
    return None


def past_courtesies(s: Sentence, at: int, *, guarded: bool = False) -> int:
    """Past a closing "please" or the robot's name. `guarded`: these could be part of a name."""
    while s.pause(at) < Pause.STOP:
        end = s.past(at, "courtesy", "address") or (
            at + 1 if s.word(at) in ("now", "then", *s.lexicon.robots) else None
        )
        if s.pause(at) and s.pause(at + 1) is Pause.STOP and is_name(s, at):
            end = at + 1
        if s.words[at : at + 2] in (("right", "now"), ("this", "time"), ("for", "me")):
            end = at + 2
        if not end or (guarded and not s.pause(at) and s.word(at) != "please"):
            break
        at = end
    return at


def _ends_clause(s: Sentence, at: int, action: Talk) -> bool:
    if s.pause(at) or s.word(at) in ("and", "then"):
        return True
    if action is Talk.STOP:
        return False
    return action in INTERJECTIONS


@cache
def _wordings() -> dict[str | None, list[tuple[Talk, Pattern]]]:
    """The wordings that can start with each word, in the file's order. None is any other word."""
    data = english("talk")
    listed = [
        (Talk(action), pattern, patterns.first_words(pattern))
        for action, text in data["wordings"].items()
        for pattern in patterns.read(text, data["macros"])
    ]
    return {
        word: [
            (action, pattern) for action, pattern, first in listed if word in first or None in first
        ]
        for word in set().union(*(first for _, _, first in listed))
    }


@dataclass
class _Slots:
    """The ways of filling each slot, shortest first."""

    s: Sentence
    open_ends: dict[int, str] = field(default_factory=dict)
    """The last free topic that ended at each position."""
    _known: dict[tuple[str, int], list[tuple[Filled, int]]] = field(default_factory=dict)

    def read(self, slot: str, at: int) -> Ways:
        if (slot, at) not in self._known:
            self._known[slot, at] = list(getattr(self, f"_{slot}")(at)) if at < len(self.s) else []
        for filled, end in self._known[slot, at]:
            if slot in ("topic", "noun"):
                self.open_ends[end] = filled["topic"]
            yield filled, end

    def _topic(self, at: int) -> Ways:
        s = self.s
        if quoted := self._quoted(at):
            yield quoted
            return
        for end in range(at + 1, min(s.stop_after(at), at + LONGEST_TOPIC) + 1):
            if s.word(end) != "'s" or end == len(s):
                yield {"topic": s.typed(at, end)}, end

    def _quoted(self, at: int) -> tuple[Filled, int] | None:
        s = self.s
        gap = s.tokens[at - 1].end if at else 0
        opened = next((n for n in range(gap, s.tokens[at].start) if s.text[n] in QUOTES), None)
        closed = -1 if opened is None else s.text.rfind(QUOTES[s.text[opened]], s.tokens[at].end)
        if opened is None or closed < 0:
            return None
        end = next((n for n in range(at, len(s)) if s.tokens[n].start >= closed), len(s))
        return {"topic": s.text[opened + 1 : closed].strip().rstrip(".,")}, end

    def _unsaid(self, at: int) -> Ways:
        return (({}, end) for _, end in self._topic(at))

    def _old(self, at: int) -> Ways:
        return (({"object": Entity(filled["topic"])}, end) for filled, end in self._topic(at))

    def _noun(self, at: int) -> Ways:
        """What a thing is called. A room is described, not named, and so is a thing "with" parts."""
        s = self.s
        named = s.word(at - 1) in ("called", "named", "as")
        if (
            s.word(at) in ("a", "an", "the")
            and s.pause(at + 1) < Pause.STOP
            and not self._quoted(at)
        ):
            at += 1
        phrase = noun_phrase(s, at)
        if not named and phrase and phrase[0].kind is Kind.ROOM:
            return
        for filled, end in self._topic(at):
            inner = set(s.words[at:end]) - {"of", "and", "the", "'s", "can"}
            if (
                named
                or self._quoted(at)
                or (end - at <= LONGEST_NAME and inner.isdisjoint(s.lexicon.function_words))
            ):
                yield filled, end

    def _name(self, at: int) -> Ways:
        s = self.s
        if known := s.name(s.names.people, at):
            yield {"topic": s.typed(at, known[1])}, known[1]
        for end in range(at + 1, min(len(s), at + 3) + 1):
            word = s.word(end - 1)
            capital = s.is_capitalised(end - 1)
            plain = not capital and (
                end - at > 1
                or word.endswith(("ing", "ed"))
                and len(word) > 4
                or word in s.lexicon.classes["feeling"]
            )
            if plain or not is_name(s, end - 1):
                return
            yield {"topic": s.typed(at, end)}, end

    def _plan(self, at: int) -> Ways:
        if known := self.s.name(self.s.names.plans, at):
            yield {"topic": known[0]}, known[1]

    def _skill(self, at: int) -> Ways:
        yield from self._plan(at)
        known = self.s.name(self.s.names.verbs, at)
        if known and not self.s.name(self.s.names.things, at):
            yield {"topic": known[0]}, known[1]

    def _verb(self, at: int) -> Ways:
        s = self.s
        if s.word(at) in s.lexicon.function_words:
            return
        head, _, particle = s.spelt(at, at + 1).partition("-")
        lemma = f"{head} {particle}" if particle in s.lexicon.classes["particle"] else s.base(at)
        if known := s.name(s.names.verbs, at):
            yield {"topic": known[0]}, known[1]
        yield {"topic": s.spelt(at, at + 1) if lemma == s.word(at) else lemma}, at + 1
        if end := s.past(at + 1, "particle"):
            yield {"topic": f"{lemma} {s.spelt(at + 1, end)}"}, end

    def _deed(self, at: int) -> Ways:
        """A verb that is known to be one, and is not a thing's name."""
        s = self.s
        base = s.base(at)
        taught = base in s.names.verb_heads
        if taught or (
            s.is_verb(base)
            and base not in s.lexicon.stative
            and base not in s.lexicon.nouns
            and not s.name(s.names.things, at)
        ):
            yield from self._verb(at)

    def _quality(self, at: int) -> Ways:
        if found := self.s.find(self.s.lexicon.qualities, at):
            yield {"topic": found[0]}, found[1]

    def _agent(self, at: int) -> Ways:
        if found := agent(self.s, at):
            yield {"agent": found[0].entity()}, found[1]

    def _person(self, at: int) -> Ways:
        return (({"person": filled["agent"]}, end) for filled, end in self._agent(at))

    def _owner(self, at: int) -> Ways:
        if owner := {"my": "me", "your": "you"}.get(self.s.word(at)):
            yield {"agent": Entity(owner)}, at + 1
        yield from (
            (filled, end + 1) for filled, end in self._agent(at) if self.s.word(end) == "'s"
        )

    def _object(self, at: int) -> Ways:
        """A thing or a person. One that takes a search or a comparison makes a service command."""
        s = self.s
        found = None if starts_command(s, at) else noun_phrase(s, at)
        if not found or found[0].is_superlative or found[0].kind in (Kind.ATTRIBUTE, Kind.SPEECH):
            return
        phrase, end = found
        yield {"object": phrase.entity()}, end
        if (near := prepositional(s, end)) and near[0] in SPATIAL and not near[1].is_place:
            narrowed, place = roles.described(phrase, [Part(near[0], near[1])])
            yield (
                {"object": (narrowed.related(near[0], place) if place else narrowed).entity()},
                near[2],
            )

    def _place(self, at: int) -> Ways:
        found = prepositional(self.s, at)
        if not found or found[0] not in (*SPATIAL, "to", "with"):
            return
        relation, phrase, end = found
        if phrase.kind is Kind.ROOM and "there" in self.s.words[:at]:
            return  # "is there beer in the kitchen?" takes a search
        filled = {
            "relation": roles.RELATIONS.get(relation, relation),
            "destination": phrase.entity(),
        }
        if relation == "to":
            if phrase.kind is not Kind.SIDE:
                return
            filled["relation"] = "on"
        yield filled, end


def bare_phrase(s: Sentence, at: int) -> tuple[Entity, int] | None:
    """A noun phrase or a place that is all that is left of a sentence."""
    tail = Tail(s, at).read()
    if not tail.parts or s.pause(past_courtesies(s, tail.at)) < Pause.STOP:
        return None
    first, *rest = tail.parts
    if any(part.relation in (DIRECT, "and") for part in rest):
        return None
    if first.relation != DIRECT:
        return roles.located(tail.parts).entity(), past_courtesies(s, tail.at)
    phrase, place = roles.described(first.phrase, rest)
    if place:
        relation = next(part.relation for part in rest if part.phrase.name == place.name)
        phrase = phrase.related(roles.RELATIONS.get(relation, relation), place)
    return phrase.entity(), past_courtesies(s, tail.at)
