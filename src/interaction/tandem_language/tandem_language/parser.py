"""From an utterance to its acts: cut it into clauses, and read each in the light of the others."""

import re
from dataclasses import dataclass, field, replace

from tandem_core.meaning import Act, Entity, Meaning, Talk, Vocabulary
from tandem_language import clauses
from tandem_language.clauses import Clause, Mood
from tandem_language.discourse import Discourse, NotUnderstood
from tandem_language.lexicon import Kind
from tandem_language.parts import DIRECT, Part, Tail
from tandem_language.phrases import starts_command, starts_object
from tandem_language.sentence import Sentence
from tandem_language.talk import INTERJECTIONS, QUOTES, bare_phrase, talk
from tandem_language.tokens import Pause

LONGEST_TEXT = 600
"""Characters. No one says more in one breath, and this bounds the work."""
NO_WORDS = Vocabulary()

_BEFORE_NAME = re.compile(
    r"""(?:(?:ok|okay|well|oh|um|yes|no|so)[,.!]?\s+(?=(?:it|this|that|a|an|the|i|we|call)\b))?
    (?:i\s+think\s+)?
    (?:(?:it|this|that|this\s+one|they|these|those)(?:['\u2019](?:s|re)|\s+is|\s+are)\s+(?:(?:called|named)\s+)?
      |(?:its|the|my|his|her)\s+name(?:['\u2019]s|\s+is)\s+|(?:its|thats)\s+(?:called\s+)?
      |(?:(?:i|we|you\s+can|let['\u2019]?s)\s+)?(?:call|name)\s+(?:it|this|that|me)\s+|i(?:['\u2019]m|\s+am)\s+)?
    (?:(?:a|an|the|my|some)\s+)?(?:(?:kind|type|sort)\s+of\s+(?:an?\s+)?)?(?=\S)""",
    re.IGNORECASE | re.VERBOSE,
)


def parse(text: str, vocabulary: Vocabulary = NO_WORDS) -> Meaning:
    """The meaning of an utterance. It has no acts unless all of the utterance is understood."""
    if len(text) > LONGEST_TEXT:
        return Meaning(text)
    s = Sentence(text, vocabulary)
    try:
        return Meaning(text, _acts(s, _Reader(s).read()))
    except NotUnderstood:
        return Meaning(text, (Act(Talk.STOP),) if _cries_stop(s) else ())


def parse_phrase(text: str, vocabulary: Vocabulary = NO_WORDS) -> Entity | None:
    """A bare answer, such as "the red one", "a cup" or "on the left"."""
    if len(text) > LONGEST_TEXT:
        return None
    s = Sentence(text, vocabulary)
    at = 0
    while not s.name(s.names.things, at) and (end := s.past(at, "opening", "answering")):
        at = end
    found = bare_phrase(s, at)
    return found[0] if found and found[1] == len(s) else None


def bare_name(text: str) -> str:
    """The name in an answer to "What is it called?", spelt as it was typed."""
    name = " ".join(text.split())
    if before := _BEFORE_NAME.match(name):
        name = name[before.end() :]
    name = re.sub(r",? please$", "", name.rstrip(".!?, "), flags=re.IGNORECASE) or name
    if len(name) > 2 and QUOTES.get(name[0]) == name[-1]:
        name = name[1:-1].strip().rstrip(".") or name
    return name


def _cries_stop(s: Sentence) -> bool:
    """Whatever else is said, a clause that begins or ends with "stop" stops the robot."""
    for at, word in enumerate(s.words):
        if word in ("stop", "halt"):
            before = at - 1
            while (
                before >= 0
                and not s.pause(before + 1)
                and (
                    s.past(before, "opening", "request", "address", "negation")
                    or s.is_strange(before)
                )
                and s.word(before) not in ("not", "never")
            ):
                before -= 1
            asked = any(s.past(n, "request") == at for n in range(at))
            if (before < 0 and at < 3) or s.pause(before + 1) or asked:
                return True
    return False


def _acts(s: Sentence, pieces: list[Act | Clause]) -> tuple[Act, ...]:
    discourse = Discourse(s.names)
    said = [piece for piece in pieces if isinstance(piece, Clause)]
    commanded = any(isinstance(p, Act) and p.action not in INTERJECTIONS for p in pieces) or any(
        clause.mood in (Mood.COMMAND, Mood.QUESTION) for clause in said
    )
    for n, piece in enumerate(pieces):
        if isinstance(piece, Clause):
            later = [other for other in pieces[n + 1 :] if isinstance(other, Clause)]
            discourse.add(piece, later, commanded)
        elif piece not in discourse.acts[-1:]:
            discourse.acts.append(piece)
    acts = discourse.acts
    # A greeting or thanks beside something else is only politeness.
    return tuple([act for act in acts if act.action not in (Talk.HELLO, Talk.THANKS)] or acts[:1])


@dataclass
class _Reader:
    s: Sentence
    pieces: list[Act | Clause] = field(default_factory=list)
    _fronted: tuple[Part, ...] = ()
    """The "on the table" of "on the table, which cup is largest?"."""
    _requested: bool = False
    _addressed: clauses.Phrase | None = None

    def read(self) -> list[Act | Clause]:
        s = self.s
        at = 0
        while at < len(s):
            at = self._step(at)
        if (
            self._fronted
            or any(map(self._is_elsewhere, range(len(s))))
            and any(isinstance(p, Clause) for p in self.pieces)
        ):
            raise NotUnderstood
        return self.pieces

    def _is_elsewhere(self, at: int) -> bool:
        s = self.s
        quoted = any(
            isinstance(p, Clause) and s.word(at) in p.quotation.lower() for p in self.pieces
        )
        return bool(s.past(at, "elsewhere")) and s.word(at) not in s.names.words and not quoted

    def _step(self, at: int) -> int:
        s = self.s
        if found := talk(s, at, whole=True):
            return self._keep(*found)
        if (idiom := s.past(at, "idiom")) and s.pause(idiom) is Pause.STOP:
            raise NotUnderstood
        if end := self._opening(at):
            return end
        if (found := talk(s, at, whole=False)) and not self._is_command(at, found):
            return self._keep(*found)
        if clause := self._clause(at):
            return self._keep(*clause)
        if end := self._correction(at) or self._lead_in(at):
            return end
        if clause := clauses.remark(s, at):
            return self._keep(*clause)
        raise NotUnderstood

    def _is_command(self, at: int, found: tuple[Act, int]) -> bool:
        """ "Go ahead and ...", "right of the box ...": these are not talk when more follows."""
        s, (act, end) = self.s, found
        return (
            act.action in (Talk.YES, Talk.THANKS, Talk.NO)
            and not s.pause(end)
            and s.word(at) not in ("yes", "yeah", "yep", "no", "nope", "sure", "thanks", "thank")
        )

    def _opening(self, at: int) -> int | None:
        """Past words that only lead into a clause."""
        s = self.s
        word = s.word(at)
        if (
            s.name(s.names.verbs, at)
            and word not in ("go", "come")
            or (
                clauses.event(s, at)
                and not s.past(at, "request", "opening")
                or s.name(s.names.people, at)
                and clauses.event(s, at)
            )
        ):
            return None
        if (end := s.past(at, "request")) and not (
            s.word(end - 1) == "to" and word == "proceed" and not starts_command(s, end)
        ):
            self._requested = True
            return end
        if end := s.past(at, "opening", "address", "adverb", "courtesy"):
            return end
        if word in s.lexicon.robots:
            return at + 1
        if word in ("go", "come") and starts_command(
            s, following := at + 1 + (s.word(at + 1) in ("and", "to"))
        ):
            fetches = (
                word == "go" and s.word(following) in ("get", "grab") and s.word(at + 1) != "to"
            )
            return (
                None
                if fetches or (s.word(at + 1) == "to" and not starts_object(s, following + 1))
                else following
            )
        if self.pieces and (end := s.past(at, "purpose")) and starts_command(s, end):
            return end
        return None

    def _clause(self, at: int) -> clauses.Found:
        s = self.s
        last = self.pieces[-1] if self.pieces else None
        if (
            isinstance(last, Clause)
            and last.mood is Mood.EVENT
            and not self._requested
            and s.pause(at) < Pause.STOP
        ):
            # "Larry grasps the toy and puts it on the left"
            joined = s.word(at - 1) in ("and", "then") or s.base(at) != s.word(at)
            if (
                joined
                and not clauses.event(s, at)
                and (found := clauses.predicate(s, at, Clause(Mood.EVENT, subject=last.subject)))
            ):
                return found
        if found := clauses.wish(s, at) or clauses.event(s, at) or clauses.question(s, at):
            return found
        stated = None if starts_command(s, at) else clauses.statement(s, at)
        return stated or clauses.command(s, at, gerund=s.word(at - 1) == "mind")

    def _correction(self, at: int) -> int | None:
        """The rest of "no, the red one"."""
        s = self.s
        if self.pieces[-1:] != [Act(Talk.NO)]:
            return None
        found = bare_phrase(s, s.past(at, "answering") or at)
        if not found or (s.is_strange(at) and not s.pause(at)):
            return None
        self.pieces[-1] = Act(Talk.NO, object=found[0])
        return found[1]

    def _lead_in(self, at: int) -> int | None:
        """Someone's name, or phrases that were moved to the front of their clause."""
        s = self.s
        named = clauses.agent(s, at)
        if named and not named[0].pronoun and s.word(at) not in s.lexicon.function_words:
            end = named[1]
            if (
                s.pause(end)
                or starts_command(s, end)
                or s.past(end, "request")
                or talk(s, end, whole=True)
            ):
                self._addressed = named[0] if s.name(s.names.people, at) else None
                if s.pause(end) < Pause.STOP or self.pieces or end < len(s):
                    return end
        tail = Tail(s, at).read()
        if self._fronted or not tail.parts or s.pause(tail.at) is Pause.STOP:
            return None
        if tail.parts[0].relation != DIRECT:
            self._fronted = tuple(tail.parts)
        elif tail.parts[0].phrase.marked and (
            s.pause(tail.at)
            or s.past(tail.at, "request")
            or tail.parts[0].phrase.kind is Kind.PERSON
            and starts_command(s, tail.at)
        ):
            self.pieces.append(Clause(Mood.REMARK, tuple(tail.parts)))
        else:
            return None
        return tail.at

    def _keep(self, piece: Act | Clause, end: int) -> int:
        if isinstance(piece, Clause):
            piece = replace(piece, parts=(*piece.parts, *self._fronted))
            if piece.mood is Mood.COMMAND and self._addressed:
                piece = replace(piece, subject=self._addressed)
            self._fronted = ()
        self.pieces.append(piece)
        self._requested = False
        return end
