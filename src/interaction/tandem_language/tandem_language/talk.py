"""Acts that steer the conversation, found by the wordings in `english/talk.yaml`."""

from functools import cache

from tandem_core.meaning import Act, Entity, Talk
from tandem_language import patterns, roles
from tandem_language.agents import is_name
from tandem_language.lexicon import english
from tandem_language.parts import DIRECT, Tail
from tandem_language.patterns import Pattern
from tandem_language.sentence import Sentence
from tandem_language.slots import Slots
from tandem_language.tokens import Pause

INTERJECTIONS = (Talk.YES, Talk.NO, Talk.HELLO, Talk.THANKS)


def talk(s: Sentence, at: int, *, whole: bool) -> tuple[Act, int] | None:
    """The first wording that fits up to the end of the sentence or, unless `whole`, of a clause."""
    slots = Slots(s)
    for action, pattern in _wordings().get(s.word(at)) or _wordings()[None]:
        fits = []
        for filled, end in patterns.matches(pattern, s.words, at, slots.read):
            named = end > at and filled.get("topic", "").endswith(s.typed(end - 1, end))
            after = past_courtesies(s, end, after_name=named)
            if end > at and s.pause(after) is Pause.STOP:
                return Act(action, **filled), after
            if end > at and not whole and _ends_clause(s, at, end, action):
                fits.append((Act(action, **filled), end))
        if fits:
            # Slots take as little as they can, and fixed words as much.
            return fits[0] if fits[0][0] != Act(action) else max(fits, key=lambda fit: fit[1])
    return None


def past_courtesies(s: Sentence, at: int, *, after_name: bool = False) -> int:
    """Past a closing "please" or the robot's name. Without a comma, these may be part of a name."""
    while s.pause(at) < Pause.STOP:
        called = s.pause(at) and s.pause(at + 1) is Pause.STOP and is_name(s, at)
        end = s.past(at, "courtesy", "closing") or s.address(at) or (at + 1 if called else None)
        if not end or (after_name and not s.pause(at) and s.word(at) != "please"):
            break
        at = end
    return at


def bare_phrase(s: Sentence, at: int) -> tuple[Entity, int] | None:
    """A noun phrase or a place that is all that is left of a sentence."""
    tail = Tail(s, at, opening=at).read()
    end = past_courtesies(s, tail.at)
    if not tail.parts or s.pause(end) < Pause.STOP:
        return None
    first, *rest = tail.parts
    if any(part.relation in (DIRECT, "and") for part in rest):
        return None
    if first.relation != DIRECT:
        return roles.located(tail.parts).entity(), end
    return roles.narrowed(first.phrase, rest).entity(), end


def _ends_clause(s: Sentence, start: int, end: int, action: Talk) -> bool:
    if s.pause(end) or s.word(end) in ("and", "then"):
        # "Go ahead and ..." and "go on and ..." only lead into a command.
        return not (s.word(start) == "go" and s.word(end) == "and")
    return action in INTERJECTIONS and bool(s.past(start, "interjection"))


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
        word: [(action, pattern) for action, pattern, first in listed if {word, None} & first]
        for word in set().union(*(first for _, _, first in listed))
    }
