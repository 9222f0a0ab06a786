"""Which sense of a verb a clause has: "take the cup", "take it to Ann", "take Ann to the door"."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from tandem_core.meaning import UNKNOWN
from tandem_language.inflection import singular
from tandem_language.lexicon import Kind, Sense, lexicon
from tandem_language.parts import DIRECT, GOALS, Part
from tandem_language.phrases import Phrase
from tandem_language.predicates import Clause
from tandem_language.roles import goal, receiver


def choose(clause: Clause, more: bool) -> tuple[str, list[Part]]:
    """The action, and the parts as that action reads them. `more`: a later clause moves a thing."""
    for sense in clause.senses:
        parts = _governed(clause.parts, sense)
        if parts is not None and all(TESTS[test](_Case(parts, more)) for test in sense.tests):
            return sense.action, parts
    parts = list(clause.parts)
    if parts and parts[0].relation in ("at", "for", "of"):  # "wave at Ann", "reach for the toy"
        parts[0] = replace(parts[0], relation=DIRECT)
    return clause.lemma if clause.taught else UNKNOWN, parts


def _governed(parts: Sequence[Part], sense: Sense) -> list[Part] | None:
    """In "search the room for the toy", the toy is the object, and the room is where."""
    if not sense.preposition:
        return list(parts)
    anywhere = sense.preposition in ("for", "with")
    marked = next((p for p in parts if p.relation == sense.preposition), None)
    if not marked or (marked is not parts[0] and not anywhere):
        return None
    # "Look at this for me" is no search, and "move the table with me" is no following.
    if (
        marked is not parts[0]
        and marked.phrase.is_speaker
        and (parts[0].relation == DIRECT or marked.relation == "for")
    ):
        return None
    others = (replace(p, relation=p.relation or "in") for p in parts if p is not marked)
    return [replace(marked, relation=DIRECT), *others]


@dataclass(frozen=True)
class _Case:
    parts: list[Part]
    more: bool

    @property
    def direct(self) -> list[Phrase]:
        return [part.phrase for part in self.parts if part.relation == DIRECT]

    @property
    def object(self) -> Phrase:
        return self.direct[-1] if self.direct else Phrase("", Kind.SIDE)

    def is_one_of(self, group: str, phrase: Phrase | None = None) -> bool:
        head = (phrase or self.object).name.rpartition(" ")[2]
        return singular(head) in lexicon().classes[group]

    def goes_somewhere(self) -> bool:
        return receiver(self.parts) is not None or goal(self.parts, placing=False) is not None

    def is_about_a_person(self) -> bool:
        """Also "show Ann the way" and "show her the kitchen"."""
        shown = self.is_one_of("way") or self.object.is_place
        return self.object.kind is Kind.PERSON or (shown and self.direct[0].is_third_person)

    def is_switched(self) -> bool:
        """As in "put the tv on" and "stop the tap", where nothing goes anywhere."""
        return len(self.parts) == 1 and self.is_one_of("appliance", self.parts[0].phrase)

    def is_poured(self) -> bool:
        """As "some milk in a bowl" is, unlike "the milk in the fridge"."""
        filled = any(
            p.relation in ("in", "into") and self.is_one_of("vessel", p.phrase) for p in self.parts
        )
        whole = self.object.determined and self.object.definite
        return filled and self.is_one_of("loose") and not whole


TESTS: dict[str, Callable[[_Case], bool]] = {
    "alone": lambda case: not case.direct or case.is_one_of("unit"),
    "person": _Case.is_about_a_person,
    "place": lambda case: case.object.is_place and all(p.relation not in GOALS for p in case.parts),
    "stranger": lambda case: not (case.object.determined or case.object.familiar),
    "side": lambda case: bool(case.parts) and case.parts[0].phrase.kind is Kind.SIDE,
    "room": lambda case: case.object.kind is Kind.ROOM,
    "source": lambda case: any(part.relation == "from" for part in case.parts),
    "goal": _Case.goes_somewhere,
    "receiver": lambda case: receiver(case.parts) is not None,
    "more": lambda case: case.more and not case.goes_somewhere(),
    "attribute": lambda case: case.object.kind is Kind.ATTRIBUTE,
    "superlative": lambda case: case.object.is_superlative and not case.more,
    "words": lambda case: case.object.kind is Kind.SPEECH,
    "message": lambda case: any(
        not (p.phrase.is_thing or p.phrase.is_place or p.phrase.kind is Kind.SIDE)
        for p in case.parts
    ),
    "answer": lambda case: case.is_one_of("answer"),
    "blind": lambda case: case.is_one_of("blind"),
    "appliance": _Case.is_switched,
    "device": lambda case: case.is_one_of("appliance"),
    "loose": _Case.is_poured,
}
