"""The roles of acts whose object is words: saying, answering, counting and reporting."""

from collections.abc import Sequence
from dataclasses import replace

from tandem_core.meaning import LISTENER, SPEAKER, Act, Entity
from tandem_language import roles
from tandem_language.lexicon import Kind
from tandem_language.parts import DIRECT, SPATIAL, Part
from tandem_language.phrases import HEADLESS, Phrase
from tandem_language.predicates import Clause

_SOMEONE = Phrase("person", Kind.PERSON, definite=False)
_OF_PEOPLE = ("name", "gender", "pose", "gesture", "age")


def saying(act: Act, clause: Clause, parts: Sequence[Part]) -> Act | None:
    """Something said to someone. The topic is what to say, in the speaker's words."""
    told = next((n for n, part in enumerate(parts) if _is_told(part, first=not n)), None)
    if act.action == "say" and (told is None or clause.asked):
        if found := enquiry(act, clause, parts):
            return found
        if clause.asked:  # "tell me what time it is"
            known = any(part.phrase.kind is Kind.SPEECH for part in parts)
            return replace(act, person=Entity(SPEAKER), topic=clause.quotation) if known else None
    if told and (found := enquiry(act, clause, parts[:told])) and found.topic:
        # "Tell the pose of the person at the door to Ann": whoever is described is the object.
        passed_on = replace(found, action=act.action, object=found.object or found.person)
        return roles.for_person(passed_on, parts[told:])
    listener = parts[told].phrase if told else next(filter(None, map(_listener, parts)), None)
    words = [part.typed for part in parts if _is_words(part)]
    where = [part for part in parts if part.relation in (*SPATIAL, "from")]
    person, place = roles.described(listener or _SOMEONE, where)
    return replace(
        act,
        person=person.entity() if listener else None,
        source=roles.entity(place),
        topic=clause.quotation or " ".join(words),
    )


def _is_told(part: Part, *, first: bool) -> bool:
    """Whether a part is someone, other than the speaker, who is to hear."""
    return part.phrase.is_third_person and (part.relation == "to" or (first and not part.relation))


def _listener(part: Part) -> Phrase | None:
    phrase = part.phrase
    if part.relation == "about":
        return None
    strange = part.relation == "to" and not (phrase.determined or phrase.familiar)
    if phrase.is_third_person or phrase.is_speaker or strange:
        return phrase
    owner = phrase.owner
    return owner if owner and phrase.kind is Kind.SPEECH and owner.name != LISTENER else None


def _is_words(part: Part) -> bool:
    if part.relation == "about":
        return True
    return part.relation in (DIRECT, "of") and _listener(part) is not part.phrase


def enquiry(act: Act, clause: Clause, parts: Sequence[Part]) -> Act | None:
    """Something to find out: a place, a number, a superlative or an attribute. Else None."""
    attribute = next((part.phrase for part in parts if part.phrase.kind is Kind.ATTRIBUTE), None)
    parts = [p for p in parts if not p.phrase.is_speaker and p.phrase.kind is not Kind.ATTRIBUTE]
    topic = attribute.name if attribute else "name" if "who" in clause.asked else ""
    subject = _subject(parts) or (attribute.owner if attribute else None)
    nameless = subject is None or subject.name == HEADLESS
    if nameless and topic in _OF_PEOPLE and any(part.phrase.is_place for part in parts):
        subject = _SOMEONE.having(*subject.qualities if subject else ())
    if subject is None or subject.kind is Kind.SPEECH or subject.name == LISTENER:
        return None
    subject, place = roles.described(subject, [part for part in parts if _says_where(part)])
    if "where" in clause.asked:
        sought = place or act.action == "report"
        return roles.about(replace(act, action="find"), subject, place) if sought else None
    counting = any(words in ("how many", "how much") for words in clause.asked)
    if counting or topic == "number" or act.action == "count":
        return roles.about(replace(act, action="count"), subject, place)
    pointed_out = subject.determined or subject.pronoun
    listing = place and (topic or clause.asked or act.action == "report")
    if not (subject.is_superlative or listing or (topic and pointed_out)):
        return None
    return roles.about(replace(act, action="report", topic=topic), subject, place)


def _says_where(part: Part) -> bool:
    return part.relation in (*SPATIAL, "from") or (part.relation == "of" and part.phrase.is_place)


def _subject(parts: Sequence[Part]) -> Phrase | None:
    """What is asked about. In "which cups are the largest", both phrases describe it."""
    phrases = [
        part.phrase
        for part in parts
        if part.relation in (DIRECT, "of", "about", "for") and not _says_where(part)
    ]
    if not phrases:
        return None
    subject = next((p for p in phrases if p.name != HEADLESS and not p.pronoun), phrases[0])
    for other in phrases:
        subject = replace(subject.having(*other.qualities), count=subject.count or other.count)
    return subject
