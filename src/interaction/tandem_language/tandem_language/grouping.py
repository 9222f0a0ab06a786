"""Several things in one clause: "A and B", "A or B", "all but A", "between A and B"."""

from collections.abc import Iterator
from dataclasses import replace

from tandem_language import roles
from tandem_language.inflection import singular
from tandem_language.lexicon import lexicon
from tandem_language.parts import DIRECT, GOALS, SPATIAL, Part
from tandem_language.phrases import HEADLESS, Phrase
from tandem_language.predicates import Clause, Mood
from tandem_language.sentence import NotUnderstood

TOGETHER = "together"
"""A manner that never reaches an act: it says how the acts of one clause go with each other."""


def gathered(clause: Clause) -> Clause:
    """With each phrase that only qualifies another folded into that one."""
    parts: list[Part] = []
    excepted: list[list[Part]] = []
    for part in clause.parts:
        last = parts[-1] if parts else None
        if part.relation == "except" or (excepted and part.relation in ("and", "or")):
            excepted.append([part])
        elif excepted and part.relative:
            excepted[-1].append(part)
        elif part.relation == "or" and last:
            others = (*last.phrase.alternatives, _like(part.phrase, last.phrase))
            parts[-1] = replace(last, phrase=replace(last.phrase, alternatives=others))
        elif part.relation == "and" and last and last.relation == "between":
            parts[-1] = replace(last, phrase=replace(last.phrase, opposite=part.phrase))
        elif part.relation != "instead_of":
            _place(parts, part, clause)
    if excepted:
        whole = next((n for n, part in enumerate(parts) if part.phrase.plural), None)
        if whole is None:
            raise NotUnderstood
        every = parts[whole].phrase
        but = tuple(roles.narrowed(_like(first.phrase, every), rest) for first, *rest in excepted)
        parts[whole] = replace(parts[whole], phrase=replace(every, excepted=but))
    return replace(clause, parts=tuple(parts))


def _place(parts: list[Part], part: Part, clause: Clause) -> None:
    """After "put", "before" and "away from" say where. Elsewhere they say when, and whence."""
    aimless = not any(
        p.relation in (*GOALS, *SPATIAL) and not p.relative for p in clause.parts if p is not part
    )
    placing = clause.lemma in lexicon().placing and aimless
    if part.relation == "away_from" and not placing:
        parts.append(replace(part, relation="from"))
    elif part.relation == "before":
        parts.append(replace(part, relation="in_front_of" if placing else "and"))
    elif part.relation == "after" and len(parts) == 1:
        parts[:] = [replace(parts[0], phrase=part.phrase), replace(parts[0], relation="and")]
    elif part.relation == "after":
        raise NotUnderstood
    else:
        parts.append(part)


def _like(phrase: Phrase, other: Phrase) -> Phrase:
    """ "The yellow one" is of the other's kind."""
    if singular(phrase.name) != HEADLESS:
        return phrase
    return replace(phrase, name=singular(other.name), kind=other.kind)


def one_object_each(clause: Clause) -> Iterator[Clause]:
    """Two clauses for "put the cup and the ball in the box"."""
    parts = clause.parts
    joined = [n for n, part in enumerate(parts) if part.relation == "and"]
    if not joined or clause.mood is Mood.QUESTION or clause.may_mean("count") or clause.quotation:
        yield clause
        return
    first = joined[0]
    before, rest = parts[:first], parts[first + 1 :]
    if not before:
        raise NotUnderstood
    one_on_another = clause.lemma == "stack" and any(part.relation == "on" for part in before)
    if clause.lemma in lexicon().pairing and len(joined) == 1 and not one_on_another:
        yield replace(clause, parts=(*before, replace(parts[first], relation="with"), *rest))
        return
    together = TOGETHER in (*clause.manner, *parts[joined[-1]].manner)
    if together and len(parts) == 2 and clause.lemma in lexicon().placing:
        yield replace(clause, parts=(*before, replace(parts[first], relation="next_to")))
        return
    start = max((n for n in range(first) if parts[n].relation == DIRECT), default=first - 1)
    second = replace(parts[first], relation=parts[start].relation)
    shared = parts[joined[-1] + 1 :] if start == first - 1 else ()
    manner = parts[start].manner or parts[joined[-1]].manner
    yield replace(clause, parts=(*before, *shared), manner=clause.manner or manner)
    at_once = together and clause.may_mean("touch", "take")
    yield from one_object_each(
        replace(clause, parts=(*parts[:start], second, *rest), meanwhile=at_once)
    )
