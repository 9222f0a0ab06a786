"""Clauses that hang on another: "if there is a ball", "before touching it", "so that ..."."""

from dataclasses import replace

from tandem_core.meaning import LISTENER
from tandem_language import clauses
from tandem_language.lexicon import Kind
from tandem_language.nouns import noun_phrase
from tandem_language.parts import DIRECT, SPATIAL, Part, Tail
from tandem_language.phrases import Phrase
from tandem_language.predicates import Clause, Found, Link, Mood, predicate
from tandem_language.sentence import Sentence


def linked(s: Sentence, at: int) -> Found:
    found = s.find(s.lexicon.links, at)
    if not found:
        return None
    link, start = Link(found[0]), found[1]
    if link in (Link.IF, Link.UNLESS):
        inner = supposition(s, start)
    elif link is Link.SO_THAT:
        inner = outcome(s, start)
    else:
        inner = _deed(s, start, link)
    if not inner:
        return None
    clause, end = inner
    if clause.mood is Mood.EVENT:  # someone else's, which the robot can only wait for
        if link not in (Link.WHEN, Link.AFTER):
            return None
        link = Link.WHEN
    elif link is Link.WHEN:
        link = Link.AFTER
    negated = clause.negated != (link is Link.UNLESS)
    return replace(clause, link=Link.IF if link is Link.UNLESS else link, negated=negated), end


def supposition(s: Sentence, at: int) -> Found:
    """That there is such a thing, that it is somewhere, or that it has some quality."""
    there = s.past(at + 1, "copula") if s.word(at) == "there" else s.past(at, "existing", "seeing")
    if there:
        negated = s.word(there) in ("no", "not")
        tail = Tail(s, there + negated).read()
        if not tail.parts or tail.parts[0].relation != DIRECT:
            return None
        thing = replace(tail.parts[0].phrase, definite=False)
        return Clause(Mood.STATEMENT, tuple(tail.parts[1:]), thing, negated=negated), tail.at
    subject = noun_phrase(s, at)
    verb = subject and s.past(subject[1], "copula", "ending_up")
    if not subject or not verb:
        return None
    negated = s.word(verb) == "not"
    clause = Clause(Mood.STATEMENT, subject=subject[0], negated=negated)
    tail = Tail(s, verb + negated, parts=[Part(DIRECT, subject[0])]).read()
    if tail.parts[1:] and tail.parts[1].relation in SPATIAL:
        return replace(clause, parts=tuple(tail.parts[1:])), tail.at
    news = tail.parts[0].phrase.qualities[len(subject[0].qualities) :]
    return (replace(clause, quotation=" ".join(news)), tail.at) if news else None


def outcome(s: Sentence, at: int) -> Found:
    """Where a thing is to end up: "the white one (is) at the bottom"."""
    subject = noun_phrase(s, at)
    start = subject and (s.past(subject[1], "copula", "ending_up") or subject[1])
    level = s.find(s.lexicon.levels, start) if start else None
    if not subject or not level or s.word(level[1]) == "of":
        return supposition(s, at)
    where = Part("at", Phrase(level[0], Kind.SIDE))
    return Clause(Mood.STATEMENT, (where,), subject[0], link=Link.SO_THAT), level[1]


def _deed(s: Sentence, at: int, link: Link) -> Found:
    """ "Touching the ball", "you touch the ball", or another's doing."""
    if s.word(at).endswith("ing") and s.is_verb(s.base(at)) and link is not Link.WHEN:
        return predicate(s, at, Clause(Mood.COMMAND))
    found = clauses.event(s, at)
    if found and found[0].subject and found[0].subject.name == LISTENER:
        return replace(found[0], mood=Mood.COMMAND, subject=None), found[1]
    return found
