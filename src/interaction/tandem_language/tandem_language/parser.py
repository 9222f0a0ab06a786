"""From an utterance to its acts."""

import re

from tandem_core.meaning import UNKNOWN, Act, Entity, Meaning, Talk, Vocabulary
from tandem_language.discourse import Discourse
from tandem_language.ordering import Passage, in_order
from tandem_language.predicates import Clause, Mood
from tandem_language.reader import Reader
from tandem_language.sentence import NotUnderstood, Sentence
from tandem_language.slots import QUOTES
from tandem_language.talk import INTERJECTIONS, bare_phrase

LONGEST_TEXT = 600
"""Characters. No one says more in one breath, and this bounds the work."""
NO_WORDS = Vocabulary()

# A name is any text, so what comes before it is cut off without cutting the name into words.
_BEFORE_NAME = re.compile(
    r"""(?: (?:ok|okay|well|oh|um|yes|no|so) [,.!]?\s (?=(?:it|this|that|an?|the|i|we|call)\b) )?
    (?: i\sthink\s )?
    (?: (?:it|this|that|this\sone|they|these|those) (?:['\u2019](?:s|re)|\sis|\sare)\s
      | (?:its|the|my|his|her)\sname (?:['\u2019]s|\sis)\s
      | (?:its|thats)\s
      | (?:(?:i|we|you\scan|let['\u2019]?s)\s)? (?:call|name)\s (?:it|this|that|me)\s
      | i (?:['\u2019]m|\sam)\s )?
    (?: (?<=\s) (?:called|named)\s )?
    (?: (?:an?|the|my|some)\s )?
    (?: (?:kind|type|sort)\sof\s (?:an?\s)? )?
    (?=\S)""",
    re.IGNORECASE | re.VERBOSE,
)


def parse(text: str, vocabulary: Vocabulary = NO_WORDS) -> Meaning:
    """The meaning of an utterance. It has no acts unless all of the utterance is understood."""
    if len(text) > LONGEST_TEXT:
        return Meaning(text, (Act(Talk.STOP),) if _cries_stop(_opening_of(text)) else ())
    s = Sentence(text, vocabulary)
    try:
        acts = _acts(s, Reader(s).read())
    except NotUnderstood:
        acts = ()
    if any(act.action == UNKNOWN and act.lemma == "stop" for act in acts):
        acts = ()
    return Meaning(text, acts or ((Act(Talk.STOP),) if _cries_stop(s) else ()))


def parse_phrase(text: str, vocabulary: Vocabulary = NO_WORDS) -> Entity | None:
    """A bare answer, such as "the red one", "a cup" or "on the left"."""
    if len(text) > LONGEST_TEXT:
        return None
    s = Sentence(text, vocabulary)
    at = 0
    while not s.name(s.names.things, at) and (end := s.past(at, "opening", "answering")):
        at = end
    found = bare_phrase(s, at)
    if not found or found[1] < len(s) or (_cries_stop(s) and not s.names.has(found[0].name)):
        return None
    return found[0]


def bare_name(text: str) -> str:
    """The name in an answer to "What is it called?", spelt as it was typed."""
    name = " ".join(text.split())
    if before := _BEFORE_NAME.match(name):
        name = name[before.end() :]
    name = re.sub(r",? please$", "", name.rstrip(".!?, "), flags=re.IGNORECASE) or name
    if len(name) > 2 and QUOTES.get(name[0]) == name[-1]:
        name = name[1:-1].strip().rstrip(".") or name
    return name


def _acts(s: Sentence, pieces: list[Act | Clause]) -> tuple[Act, ...]:
    said = [piece for piece in pieces if isinstance(piece, Clause)]
    if said and _is_elsewhere(s, said):
        raise NotUnderstood
    discourse = Discourse(s.names, purposeful=any(map(_asks_for_something, pieces)))
    ends = []
    for n, piece in enumerate(pieces):
        if isinstance(piece, Clause):
            discourse.add(piece, [later for later in pieces[n + 1 :] if isinstance(later, Clause)])
        elif piece not in discourse.acts[-1:]:
            discourse.acts.append(piece)
        ends.append(len(discourse.acts))
    passages = [
        Passage(discourse.acts[start:end], piece.link, piece.trailing, piece.opens)
        if isinstance(piece, Clause)
        else Passage(discourse.acts[start:end])
        for piece, start, end in zip(pieces, [0, *ends], ends, strict=False)
    ]
    acts = in_order(passages)
    # A greeting or thanks beside something else is only politeness.
    return tuple([act for act in acts if act.action not in (Talk.HELLO, Talk.THANKS)] or acts[:1])


def _asks_for_something(piece: Act | Clause) -> bool:
    if isinstance(piece, Clause):
        return piece.mood in (Mood.COMMAND, Mood.QUESTION)
    return piece.action not in INTERJECTIONS


def _is_elsewhere(s: Sentence, said: list[Clause]) -> bool:
    """Whether some word shows that this is about another time, or in another language."""
    quoted = " ".join(clause.quotation.lower() for clause in said).split()
    if any(clause.mood is Mood.REMARK for clause in said):
        return False

    def english_before(at: int) -> bool:  # "the die" and "the red die" are not German
        return (
            s.word(at - 1) in ("the", "this", "that", "my") or s.word(at - 1) in s.lexicon.qualities
        )

    return any(
        s.past(at, "elsewhere") and word not in s.names.words and word not in quoted
        for at, word in enumerate(s.words)
        if not (at and (s.is_capitalised(at) or english_before(at)))
    )


def _opening_of(text: str) -> Sentence:
    return Sentence(text[: LONGEST_TEXT // 10], NO_WORDS)


def _cries_stop(s: Sentence) -> bool:
    """Whatever else is said, "stop" where a command could begin stops the robot."""
    for at, word in enumerate(s.words):
        before = s.word(at - 1)
        if word not in ("stop", "halt") or (before in ("not", "never") and not s.pause(at)):
            continue
        led_in = any(s.past(n, "opening", "request", "urging") == at for n in range(at))
        if at == 0 or s.pause(at) or led_in or s.address(at - 1) or (at == 1 and s.is_strange(0)):
            return True
    return False
