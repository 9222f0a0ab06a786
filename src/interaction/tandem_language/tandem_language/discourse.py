"""Clauses in the light of each other: pronouns, what is left unsaid, and what only adds detail."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from tandem_core.meaning import SPEAKER, UNKNOWN, Act, Entity
from tandem_language import roles, speech
from tandem_language.clauses import Clause, Mood
from tandem_language.lexicon import Kind
from tandem_language.parts import DIRECT, SPATIAL, Part
from tandem_language.phrases import HEADLESS, Phrase
from tandem_language.sentence import Names

INFORM = "inform"
_NEEDS_OBJECT = ("take", "bring", "find", "touch", "open", "close", "pour", "inspect", "switch")
_TO_A_PERSON = ("say", "answer", "greet", "follow", "guide")


class NotUnderstood(Exception):
    """Part of an utterance makes no sense, so none of it is acted on."""


@dataclass
class Discourse:
    """The acts of one utterance, gathered clause by clause."""

    names: Names
    acts: list[Act] = field(default_factory=list)
    _mentioned: list[tuple[Phrase, bool]] = field(default_factory=list)
    """Each phrase so far, and whether its clause was about it."""
    _places: dict[str, Entity] = field(default_factory=dict)
    """Where a statement put someone who has no act yet."""

    def add(self, clause: Clause, later: Sequence[Clause], commanded: bool) -> None:
        """`commanded`: whether any clause of the utterance is a command."""
        clause = self._resolved(clause)
        background = clause.mood in (Mood.REMARK, Mood.WISH) or (
            clause.mood is Mood.EVENT
            and not clause.senses
            and not clause.taught
            and clause.subject is not None
            and clause.subject.is_speaker
        )
        if clause.mood is Mood.STATEMENT:
            self._state(clause, commanded)
        elif not (background and commanded):
            more = any(sense.action == "bring" for other in later for sense in other.senses)
            for single in _one_object_each(clause):
                self._do(single, more)
        self._remember(clause)

    def _do(self, clause: Clause, more: bool) -> None:
        act = self._act(clause, more)
        if act is None:
            if self._only_asks_to_be_told(clause):
                return
            raise NotUnderstood
        if act.action in _TO_A_PERSON and not act.person and not act.object:
            act = replace(act, person=roles.entity(self._last("him")))
        if act.person and not act.source and not act.object:
            act = replace(act, source=self._places.get(act.person.name))
        if act.action in _NEEDS_OBJECT and not act.roles():
            if not (known := self._last("it")):
                raise NotUnderstood
            act = replace(act, object=known.entity())
        if (
            act.action == "bring"
            and not (act.person or act.destination or act.agent)
            and act.lemma.split()[0:1] in (["bring"], ["fetch"], ["retrieve"], ["go"])
        ):
            act = replace(act, person=Entity(SPEAKER))
        self.acts.append(act)
        self.acts.extend(self._news(clause))

    def _act(self, clause: Clause, more: bool) -> Act | None:
        if clause.mood is Mood.REMARK:
            return None
        if clause.mood is Mood.QUESTION:
            return self._answer(clause)
        action, parts = roles.sense_of(clause, more)
        act = Act(action, clause.verb, clause.lemma, roles.entity(clause.subject))
        if (
            not clause.senses
            or action in (UNKNOWN, clause.lemma)
            and action not in {s.action for s in clause.senses}
        ):
            return roles.handling(act, parts)
        if action in ("go", "turn"):
            return roles.journey(act, parts)
        if action in ("count", "report"):
            return (
                None if self._only_asks_to_be_told(clause) else speech.enquiry(act, clause, parts)
            )
        if action not in ("say", "answer", "greet"):
            handled = roles.handling(act, parts)
            return handled and replace(handled, topic=clause.quotation)
        others = any(
            p.phrase.is_third_person and p.relation in (DIRECT, "to") for p in parts[:1]
        ) or any(p.relation == "to" and p.phrase.is_third_person for p in parts)
        if action == "say" and not others:
            if self._only_asks_to_be_told(clause):
                return None
            if found := speech.enquiry(act, clause, parts):
                return found
            if clause.asked:
                return (
                    replace(act, person=Entity(SPEAKER), topic=clause.quotation)
                    if clause.quotation
                    else None
                )
        return speech.saying(act, clause, parts)

    def _answer(self, clause: Clause) -> Act | None:
        parts = list(clause.parts)
        if {"there", "where"} & set(clause.asked):
            searched = any(part.phrase.is_place for part in parts[1:])
            return roles.handling(Act("find"), parts) if searched else None
        return speech.enquiry(Act(""), clause, parts)

    def _only_asks_to_be_told(self, clause: Clause) -> bool:
        """Whether this is the "and tell me" that closes a count or a report."""
        if not self.acts or self.acts[-1].action not in ("count", "report"):
            return False
        if not {sense.action for sense in clause.senses} & {"say", "report"}:
            return False
        said = [phrase for phrase, _ in self._mentioned]
        return all(
            p.phrase.is_speaker
            or p.phrase.pronoun
            or p.phrase.kind is Kind.ATTRIBUTE
            or p.phrase.name == "answer"
            or (p.phrase.is_thing and any(p.phrase.name == s.name for s in said))
            for p in clause.parts
        ) and not any(p.relation == "to" and p.phrase.is_third_person for p in clause.parts)

    def _state(self, clause: Clause, commanded: bool) -> None:
        """Where a person is goes into the act about them. Where a thing is, is news in itself."""
        subject = clause.subject or Phrase(HEADLESS)
        where = [part for part in clause.parts if part.relation in (*SPATIAL, "to", "of")]
        if not where and not clause.quotation and not commanded:
            raise NotUnderstood
        _, place = roles.described(subject, where)
        if place:
            self._locate(subject.name, place.entity())
        if commanded and (subject.is_third_person or subject.kind is Kind.GENERIC):
            return
        if not commanded and where and not _is_at_hand(subject, where[0].phrase, self.names):
            raise NotUnderstood
        self.acts.append(_inform(subject, where, clause.quotation))

    def _locate(self, name: str, place: Entity) -> None:
        self._places[name] = place
        for n, act in enumerate(self.acts):
            about = act.object or act.person
            if about and about.name == name and not act.source and act.action != INFORM:
                self.acts[n] = replace(act, source=place)
                return
            if act.person and act.person.name == name and act.object and not act.destination:
                self.acts[n] = replace(act, destination=place, relation="at")
                return

    def _news(self, clause: Clause) -> Iterator[Act]:
        """ "The cushion, which is on the bed" also says where a named thing is kept."""
        for before, part in zip(clause.parts, clause.parts[1:], strict=False):
            named = before.relation == DIRECT and before.phrase.kind in (Kind.THING, Kind.FURNITURE)
            if (
                named
                and part.relative
                and part.relation in SPATIAL
                and part.phrase.is_place
                and not before.phrase.is_superlative
                and clause.mood is Mood.COMMAND
            ):
                yield _inform(before.phrase, [part], "")

    def _resolved(self, clause: Clause) -> Clause:
        people = all(sense.action in _TO_A_PERSON for sense in clause.senses) and bool(
            clause.senses
        )

        def resolve(phrase: Phrase, relation: str = DIRECT) -> Phrase:
            if phrase.owner and phrase.owner.name == "him":
                phrase = replace(phrase, owner=self._last("him") or phrase.owner)
            if phrase == Phrase(HEADLESS, Kind.GENERIC) and (kind := self._last("it")):
                return replace(kind, definite=False, count=1)
            if not phrase.pronoun or phrase.name not in ("it", "them", "him", "there"):
                return phrase
            wanted = "him" if phrase.name == "them" and people else phrase.name
            meant = self._last(wanted, place=relation in SPATIAL)
            return replace(meant, pronoun=True) if meant else phrase

        parts = tuple(
            replace(part, phrase=resolve(part.phrase, part.relation)) for part in clause.parts
        )
        return replace(clause, parts=parts, subject=clause.subject and resolve(clause.subject))

    def _last(self, pronoun: str, *, place: bool = False) -> Phrase | None:
        """What a pronoun stands for: the latest that fits, and first of all what a clause was about."""
        fitting = [
            (phrase, central)
            for phrase, central in reversed(self._mentioned)
            if {
                "him": phrase.is_third_person,
                "there": phrase.is_place or phrase.kind is Kind.SIDE,
                "it": phrase.is_thing or phrase.is_place or phrase.kind is Kind.SPEECH,
                "them": phrase.is_thing or phrase.is_third_person,
            }[pronoun]
        ]
        if place and pronoun == "it":
            fitting.sort(key=lambda found: not found[0].is_place)
        elif pronoun != "there":
            fitting.sort(key=lambda found: not found[1])
        return fitting[0][0] if fitting else None

    def _remember(self, clause: Clause) -> None:
        parts = list(clause.parts)
        if clause.subject:
            parts.insert(0, Part(DIRECT, clause.subject))
        for n, part in enumerate(parts):
            phrase = part.phrase
            if phrase.pronoun and phrase.name in ("it", "them", "him", "there", "here"):
                continue
            central = part.relation in (DIRECT, "for") or phrase.kind is Kind.PERSON
            if central and clause.mood in (Mood.STATEMENT, Mood.REMARK, Mood.WISH):
                phrase, place = roles.described(phrase, parts[n + 1 :])
                if place:
                    self._places.setdefault(phrase.name, place.entity())
            if phrase.owner and phrase.owner.is_third_person:
                self._mentioned.append((phrase.owner, True))
            self._mentioned.append((phrase, central and not phrase.is_place))


def _is_at_hand(subject: Phrase, place: Phrase, names: Names) -> bool:
    """Whether a statement is about the robot's world, unlike "my sister is on holiday"."""
    known = any(p.name in names.things or p.name in names.people for p in (subject, place))
    return (
        known
        or subject.is_place
        or place.is_place
        or place.kind is Kind.SIDE
        or (subject.is_thing and not subject.pronoun and place.is_thing and place.marked)
    )


def _inform(subject: Phrase, where: Sequence[Part], topic: str) -> Act:
    act = Act(INFORM, "is", "be", topic=topic)
    if where:
        relation = roles.RELATIONS.get(where[0].relation, where[0].relation)
        act = replace(act, destination=roles.located(where).entity(), relation=relation)
    if subject.kind is Kind.PERSON:
        return replace(act, person=subject.entity())
    return replace(act, object=subject.entity())


def _one_object_each(clause: Clause) -> Iterator[Clause]:
    """ "Put the cup and the ball in the box" is two clauses."""
    parts = clause.parts
    joined = [n for n, part in enumerate(parts) if part.relation == "and"]
    direct = [n for n, part in enumerate(parts) if part.relation == DIRECT]
    speaks = any(sense.action in ("say", "report", "count") for sense in clause.senses)
    if (
        not joined
        or speaks
        or clause.mood is Mood.QUESTION
        or not (clause.senses or parts[joined[0] - 1].relation != DIRECT or len(parts) > 2)
    ):
        yield (
            clause
            if speaks or not joined
            else replace(
                clause,
                parts=tuple(
                    replace(p, relation="with") if p.relation == "and" else p for p in parts
                ),
            )
        )
        return
    first = joined[0]
    if parts[first - 1].relation == "between":
        yield replace(
            clause,
            parts=(*parts[:first], replace(parts[first], relation="next_to"), *parts[first + 1 :]),
        )
        return
    start = max((n for n in direct if n < first), default=first - 1)
    second = replace(parts[first], relation=parts[start].relation)
    shared = parts[joined[-1] + 1 :] if start == first - 1 else ()
    yield replace(clause, parts=(*parts[:first], *shared))
    yield from _one_object_each(
        replace(clause, parts=(*parts[:start], second, *parts[first + 1 :]))
    )
