"""Clauses in the light of each other: what is left unsaid, and what only adds detail."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from tandem_core.meaning import SPEAKER, Act, Entity
from tandem_language import grouping, roles, senses, speech
from tandem_language.clauses import WEIGHTS
from tandem_language.lexicon import Kind, lexicon
from tandem_language.mentions import TO_A_PERSON, Mentions
from tandem_language.parts import DIRECT, SPATIAL, Part
from tandem_language.phrases import Phrase
from tandem_language.predicates import Clause, Mood
from tandem_language.sentence import Names, NotUnderstood

INFORM = "inform"
_TO_A_THING = ("take", "bring", "find", "touch", "open", "close", "pour", "inspect", "switch")
_TO_THE_SPEAKER = (
    "bring",
    "bring back",
    "bring over",
    "fetch",
    "retrieve",
    "go get",
    "go and get",
    "let me have",
)


@dataclass
class Discourse:
    """The acts of one utterance, gathered clause by clause."""

    names: Names
    purposeful: bool
    """Whether the utterance asks for something, so that the rest of it is background."""
    acts: list[Act] = field(default_factory=list)
    _mentions: Mentions = field(default_factory=Mentions)
    _whereabouts: dict[str, Entity] = field(default_factory=dict)

    def add(self, clause: Clause, later: Sequence[Clause]) -> None:
        clause = self._mentions.resolved(grouping.gathered(clause))
        if clause.mood is Mood.STATEMENT and clause.subject and clause.link:
            supposed = _inform(clause.subject, clause.parts, clause.quotation)
            self.acts.append(replace(supposed, negated=clause.negated))
        elif clause.mood is Mood.STATEMENT and clause.subject:
            self._state(clause.subject, clause)
        elif self.purposeful and _is_background(clause):
            things = [part for part in clause.parts if not part.phrase.is_speaker]
            if things:
                self._locate(things[0].phrase, things[1:])
        elif not self._only_asks_to_be_told(clause):
            more = any(other.may_mean("bring") for other in later)
            for single in grouping.one_object_each(clause):
                self.acts.append(_in_manner(self._completed(_act(single, more)), single))
                self.acts.extend(self._news(single))
        self._mentions.note(clause)

    def _completed(self, act: Act | None) -> Act:
        """With what went without saying."""
        if act is None:
            raise NotUnderstood
        if act.action in TO_A_PERSON and not (act.person or act.object):
            act = replace(act, person=roles.entity(self._mentions.last("him")))
        if act.action in _TO_A_THING and not act.object and not (act.person or act.source):
            if not (meant := self._mentions.last("it")):
                raise NotUnderstood
            act = replace(act, object=meant.entity())
        if (about := act.object or act.person) and not act.source:
            act = replace(act, source=self._whereabouts.pop(about.name, None))
        aimless = act.action == "bring" and not (act.person or act.destination or act.agent)
        if aimless and act.lemma in _TO_THE_SPEAKER:
            act = replace(act, person=Entity(SPEAKER))
        return act

    def _only_asks_to_be_told(self, clause: Clause) -> bool:
        """Whether this is the "and tell me" that closes a count or a report."""
        closing = self.acts and self.acts[-1].action in ("count", "report")
        if not closing or not all(s.action in ("say", "report") for s in clause.senses[-1:]):
            return False
        return bool(clause.senses) and all(map(self._adds_nothing, clause.parts))

    def _adds_nothing(self, part: Part) -> bool:
        phrase = part.phrase
        if phrase.is_third_person:
            return part.relation != "to" and phrase.name in self._mentions and not phrase.pronoun
        old = phrase.pronoun or phrase.name in self._mentions
        return old or phrase.kind is Kind.ATTRIBUTE or phrase.name == "answer"

    def _state(self, subject: Phrase, clause: Clause) -> None:
        """Where a person is goes into the act about them. Where a thing is, is news in itself."""
        where = [part for part in clause.parts if part.relation in (*SPATIAL, "to", "of")]
        self._locate(subject, where)
        vague = subject.kind is Kind.GENERIC or subject.name == "it"
        if self.purposeful and (vague or subject.is_third_person):
            return
        felt = subject.is_thing and clause.quotation in WEIGHTS
        if not (self.purposeful or felt or self._is_at_hand(subject, where)):
            raise NotUnderstood
        self.acts.append(replace(_inform(subject, where, clause.quotation), negated=clause.negated))

    def _is_at_hand(self, subject: Phrase, where: Sequence[Part]) -> bool:
        """Whether a statement is about the robot's world, unlike "my sister is on holiday"."""
        phrases = [subject, *(part.phrase for part in where)]
        if any(p.is_place or p.kind is Kind.SIDE or self.names.has(p.name) for p in phrases):
            return True
        return all(p.is_thing and (p.listed or p.qualities) for p in phrases)

    def _locate(self, subject: Phrase, parts: Sequence[Part]) -> None:
        """Tell an earlier act where its thing or person is, or keep that for a later one."""
        place = roles.entity(roles.described(subject, parts)[1])
        if not place:
            return
        for n, act in enumerate(self.acts):
            about = act.object or act.person
            if about and about.name == subject.name and act.action != INFORM:
                self.acts[n] = replace(act, source=act.source or place)
                return
            if act.person and act.person.name == subject.name and not act.destination:
                self.acts[n] = replace(act, destination=place, relation="at")
                return
        self._whereabouts[subject.name] = place

    def _news(self, clause: Clause) -> Iterator[Act]:
        """Of a thing that the robot does not know, "the cushion that is on the bed" is news."""
        for before, part in pairwise(() if clause.asked or clause.subject else clause.parts):
            thing = before.phrase
            known = self.names.has_thing(thing.name) or thing.name in self.names.nouns
            new = thing.kind in (Kind.THING, Kind.FURNITURE) and not (known or thing.is_superlative)
            placed = part.relative and part.relation in SPATIAL and part.phrase.is_place
            if before.relation == DIRECT and new and placed:
                yield _inform(thing, [part], "")


def _is_background(clause: Clause) -> bool:
    """As "I am hungry" and "I lost my ring" are, beside a command."""
    own_doing = clause.mood is Mood.EVENT and clause.subject and clause.subject.is_speaker
    pastimes = lexicon().classes["pastime"]
    handled = any(p.relation == DIRECT and p.phrase.name not in pastimes for p in clause.parts)
    step = (clause.senses or clause.taught) and handled and clause.verb == clause.lemma
    return clause.mood in (Mood.REMARK, Mood.WISH) or bool(own_doing and not (step or clause.link))


def _act(clause: Clause, more: bool) -> Act | None:
    if clause.mood is Mood.REMARK:
        return None
    if clause.mood is Mood.QUESTION:
        return speech.enquiry(Act(""), clause, clause.parts)
    action, parts = senses.choose(clause, more)
    act = Act(action, clause.verb, clause.lemma, roles.entity(clause.subject))
    if not clause.may_mean(action):
        return roles.handling(act, parts, own_verb=True)
    if action in ("go", "turn"):
        return roles.journey(act, parts)
    if action in ("count", "report"):
        return speech.enquiry(act, clause, parts)
    if action in ("say", "answer", "greet"):
        return speech.saying(act, clause, parts)
    handled = roles.handling(act, parts, own_verb=False)
    return handled and replace(handled, topic=clause.quotation)


def _in_manner(act: Act, clause: Clause) -> Act:
    manner = (*clause.manner, *(how for part in clause.parts for how in part.manner))
    kept = tuple(how for how in dict.fromkeys(manner) if how != grouping.TOGETHER)
    return replace(act, manner=kept, meanwhile=clause.meanwhile)


def _inform(subject: Phrase, where: Sequence[Part], topic: str) -> Act:
    act = roles.about(Act(INFORM, "is", "be", topic=topic), subject)
    return roles.towards(act, where) if where else act
