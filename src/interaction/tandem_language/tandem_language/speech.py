"""The roles of acts whose object is words: saying, answering, counting and reporting."""

from collections.abc import Sequence
from dataclasses import replace

from tandem_core.meaning import Act
from tandem_language.clauses import Clause
from tandem_language.lexicon import Kind
from tandem_language.parts import DIRECT, SPATIAL, Part
from tandem_language.phrases import HEADLESS, Phrase
from tandem_language.roles import described, entity


def saying(act: Act, clause: Clause, parts: Sequence[Part]) -> Act:
    """Something said to someone. The topic is what to say, in the speaker's words."""
    if (
        parts
        and parts[0].phrase.kind is Kind.ATTRIBUTE
        and len(parts) > 2
        and parts[1].relation == "of"
    ):
        told = next(
            (
                n
                for n, part in enumerate(parts)
                if part.relation == "to" and part.phrase.is_third_person
            ),
            None,
        )
        if told:  # "tell the pose of the person at the door to Ann"
            about, source = described(parts[1].phrase, parts[2:told])
            person, place = described(parts[told].phrase, parts[told + 1 :])
            return replace(
                act,
                topic=parts[0].phrase.name,
                object=about.entity(),
                source=entity(source),
                person=person.entity(),
                destination=entity(place),
            )
    listener = next(filter(None, map(_listener, parts)), None)
    where = [
        part
        for part in parts
        if part.relation in (*SPATIAL, "from") and part.phrase.kind is not Kind.PERSON
    ]
    words = [
        part.typed
        for part in parts
        if part.relation in (DIRECT, "about", "of", "and")
        and (part.relation == "about" or _listener(part) is not part.phrase)
    ]
    act = replace(act, topic=clause.quotation or " ".join(words))
    person, place = described(listener or Phrase("", Kind.PERSON), where)
    return replace(act, person=entity(listener and person), source=entity(place))


def _listener(part: Part) -> Phrase | None:
    phrase = part.phrase
    if part.relation == "about":
        return None
    if phrase.is_third_person or phrase.is_speaker or (part.relation == "to" and not phrase.marked):
        return phrase
    owner = phrase.owner
    return owner if owner and phrase.kind is Kind.SPEECH and owner.name != "you" else None


def enquiry(act: Act, clause: Clause, parts: Sequence[Part]) -> Act | None:
    """Something to find out: a number, a superlative or an attribute. None if it is no such thing."""
    parts = [part for part in parts if not part.phrase.is_speaker]
    attribute = next((part.phrase for part in parts if part.phrase.kind is Kind.ATTRIBUTE), None)
    topic = attribute.name if attribute else "name" if "who" in clause.asked else ""
    counting = (
        topic == "number"
        or act.action == "count"
        or any(w.startswith("how m") for w in clause.asked)
    )
    parts = [part for part in parts if part.phrase.kind is not Kind.ATTRIBUTE]
    subject = _subject(parts) or (attribute.owner if attribute else None)
    if subject is None and "who" in clause.asked and parts:
        subject = Phrase("person", Kind.PERSON, definite=False)
    if subject is None or subject.kind is Kind.SPEECH or subject.name == "you":
        return None
    subject, place = described(
        subject,
        [
            p
            for p in parts
            if p.relation in (*SPATIAL, "from") or (p.relation == "of" and p.phrase.is_place)
        ],
    )
    if not (counting or topic or subject.is_superlative or act.action == "report"):
        return None
    act = replace(act, action="count" if counting else "report", source=entity(place))
    act = replace(act, topic="" if topic in ("number", "result") else topic)
    if subject.kind is Kind.PERSON:
        return replace(act, person=subject.entity())
    return replace(act, object=subject.entity())


def _subject(parts: Sequence[Part]) -> Phrase | None:
    """What is asked about. In "which cups are the largest", both phrases describe it."""
    phrases = [
        part.phrase
        for part in parts
        if part.relation in (DIRECT, "of", "about", "for")
        and not (part.relation == "of" and part.phrase.is_place)
    ]
    if not phrases:
        return None
    subject = next(
        (phrase for phrase in phrases if phrase.name != HEADLESS and not phrase.pronoun), phrases[0]
    )
    for other in phrases:
        subject = replace(subject.having(*other.qualities), count=subject.count or other.count)
    return subject
