"""From the acts of linked clauses, in the order said, to acts in the order to be done."""

from dataclasses import dataclass, field, replace

from tandem_core.meaning import Act, Talk
from tandem_language.predicates import Link
from tandem_language.sentence import NotUnderstood


@dataclass
class Passage:
    """The acts of one clause."""

    acts: list[Act]
    link: Link = Link.NONE
    trailing: bool = False
    """Whether it hangs on the clause before it, rather than on the next."""
    opens: bool = False
    """Whether it starts a sentence."""


@dataclass
class _Sentence:
    """A condition or a trigger at its front holds for all of a sentence."""

    done: list[list[Act]] = field(default_factory=list)
    fronted: list[Passage] = field(default_factory=list)
    standing: list[Passage] = field(default_factory=list)


def in_order(passages: list[Passage]) -> list[Act]:
    acts: list[Act] = []
    sentence, condition = _Sentence(), None
    for passage in passages:
        if passage.opens and not passage.trailing and not sentence.fronted:
            acts += [act for group in sentence.done for act in group]
            sentence = _Sentence()
        if passage.link is Link.IF:
            condition = passage.acts[0]
        _add(sentence, passage, condition)
    if sentence.fronted:
        raise NotUnderstood
    return _corrected(acts + [act for group in sentence.done for act in group])


def _add(sentence: _Sentence, passage: Passage, condition: Act | None) -> None:
    if passage.link is Link.FIRST:
        sentence.done.insert(0, passage.acts)
    elif passage.link is Link.OTHERWISE:
        if condition is None:
            raise NotUnderstood
        sentence.standing = [Passage([replace(condition, negated=not condition.negated)], Link.IF)]
        _add(sentence, Passage(passage.acts), condition)
    elif passage.link and passage.trailing and sentence.done:
        sentence.done[-1] = _joined(sentence.done[-1], passage)
    elif passage.link:
        sentence.fronted.append(passage)
    else:
        lasting = [each for each in sentence.fronted if each.link is Link.IF]
        sentence.standing = lasting or sentence.standing
        acts = passage.acts
        for each in (*(p for p in sentence.fronted if p not in lasting), *sentence.standing):
            acts = _joined(acts, each)
        sentence.done.append(acts)
        sentence.fronted = []


def _joined(main: list[Act], other: Passage) -> list[Act]:
    if not main or not other.acts or any(act.action in tuple(Talk) for act in main):
        raise NotUnderstood
    match other.link:
        case Link.IF if len(other.acts) == 1 and not any(act.condition for act in main):
            return [replace(act, condition=other.acts[0]) for act in main]
        case Link.WHEN if len(other.acts) == 1:
            return [replace(main[0], trigger=other.acts[0]), *main[1:]]
        case Link.SO_THAT:
            return [*main[:-1], replace(main[-1], outcomes=(*main[-1].outcomes, *other.acts))]
        case Link.BEFORE:
            return main + other.acts
        case Link.AFTER:
            return other.acts + main
        case Link.WHILE:
            return other.acts + [replace(act, meanwhile=True) for act in main]
        case Link.INSTEAD:
            return main
    raise NotUnderstood


def _corrected(acts: list[Act]) -> list[Act]:
    """In "pick up the circle, no, the square", the square takes the circle's place."""
    kept: list[Act] = []
    for act in acts:
        before = kept[-1] if kept else Act(Talk.NO)
        if act.action != Talk.NO or not act.object or before.action in tuple(Talk):
            kept.append(act)
            continue
        role = next(reversed(before.roles()), "object")
        meant = act.object
        if meant.name == "one" and role in before.roles():
            meant = replace(meant, name=before.roles()[role].name)
        kept[-1] = replace(before, **{role: meant})  # type: ignore[arg-type]
    return kept
