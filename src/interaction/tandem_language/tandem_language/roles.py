"""From a clause to its act: which sense of the verb holds, and which phrase plays which role."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from tandem_core.meaning import SPEAKER, UNKNOWN, Act, Entity
from tandem_language.clauses import Clause
from tandem_language.inflection import singular
from tandem_language.lexicon import Kind, Sense, lexicon
from tandem_language.parts import BESIDE, DIRECT, GOALS, SPATIAL, Part
from tandem_language.phrases import HEADLESS, SIDE_QUALITIES, Phrase

RELATIONS = {"into": "in", "onto": "on", "on_top_of": "on"}
"""Prepositions that an act calls by another's name."""
_QUALITIES = {"under": "below", "on_top_of": "above"}
_MOVING = ("bring", "guide", "follow", "pour", "release", "connect")


def sense_of(clause: Clause, more: bool) -> tuple[str, list[Part]]:
    """The action, and the parts as that action reads them. `more`: a later clause moves a thing."""
    for sense in clause.senses:
        parts = _governed(clause.parts, sense)
        if parts is not None and all(_holds(test, parts, more) for test in sense.tests):
            return sense.action, parts
    parts = list(clause.parts)
    if parts and parts[0].relation in ("at", "for"):  # "wave at Ann", "reach for the toy"
        parts[0] = replace(parts[0], relation=DIRECT)
    return clause.lemma if clause.taught else UNKNOWN, parts


def _governed(parts: Sequence[Part], sense: Sense) -> list[Part] | None:
    """In "search the room for the toy", the toy is the object, and the room is where."""
    if not sense.preposition:
        return list(parts)
    marked = next(
        (
            p
            for p in parts
            if p.relation == sense.preposition and not (p.phrase.is_speaker and p is not parts[0])
        ),
        None,
    )
    if not marked:
        return None
    others = [p for p in parts if p is not marked]
    if sense.preposition in ("for", "with"):
        others = [replace(p, relation="in") if p.relation == DIRECT else p for p in others]
    elif parts[0] is not marked:
        return None
    return [replace(marked, relation=DIRECT), *others]


def _holds(test: str, parts: list[Part], more: bool) -> bool:
    direct = [part.phrase for part in parts if part.relation == DIRECT]
    last = direct[-1] if direct else Phrase("", Kind.SIDE)
    receiver = _receiver(parts)
    tests: dict[str, Callable[[], bool]] = {
        "alone": lambda: not direct or last.name in ("degrees", "steps", "metres", "meters"),
        "person": lambda: (
            bool(direct)
            and (
                last.kind is Kind.PERSON
                or (
                    last.name in ("way", "directions")
                    or (last.is_place and direct[0].is_third_person)
                )
            )
        ),
        "thing": lambda: last.is_thing,
        "place": lambda: last.is_place and not any(p.relation in GOALS for p in parts),
        "room": lambda: last.kind is Kind.ROOM,
        "goal": lambda: receiver is not None or _goal(parts, placing=False) is not None,
        "speaker": lambda: receiver is not None,
        "measure": lambda: last.kind is Kind.ATTRIBUTE or (last.is_superlative and not more),
        "number": lambda: last.kind is Kind.ATTRIBUTE and last.name == "number",
        "blind": lambda: singular(last.name.rpartition(" ")[2]) in lexicon().blinds,
        "more": lambda: more and receiver is None and _goal(parts, placing=False) is None,
    }
    return tests[test]()


def _receiver(parts: Sequence[Part]) -> int | None:
    """Which part is the person that a thing is for."""
    direct = [n for n, part in enumerate(parts) if part.relation == DIRECT]
    if len(direct) > 1 and (
        parts[direct[0]].phrase.kind is Kind.PERSON or not parts[direct[0]].phrase.marked
    ):
        return direct[0]
    for n, part in enumerate(parts):
        named = part.phrase.kind is Kind.PERSON or (not part.phrase.marked and part.phrase.is_thing)
        if direct and part.relation in ("to", "for") and named:
            return n
    return None


def _goal(parts: Sequence[Part], *, placing: bool) -> int | None:
    """Which part says where something goes."""
    start = next((n for n, part in enumerate(parts) if part.relation == DIRECT), -1)
    free = [n for n, part in enumerate(parts) if not part.relative and n != _receiver(parts)]
    sourced = [n for n in free if parts[n].relation == "from"]
    for n in free:
        describes = parts[n].phrase.kind is Kind.SIDE and (
            _receiver(parts) is not None or n + 1 in sourced
        )
        if parts[n].relation in GOALS and not describes:
            return n
    places = [n for n in free if parts[n].relation in SPATIAL and (n > start or placing)]
    if not places:
        return None
    first, *others = places
    if placing:
        if sourced and sourced[0] < places[-1]:
            return next(n for n in places if n > sourced[0])
        return others[0] if others and parts[first].phrase.kind is Kind.SIDE else first
    if parts[first].phrase.name in ("here", "there") and start >= 0 and parts[start].phrase.pronoun:
        return first
    # A table is not on a couch, so in "the box on the table on the couch" the couch is the goal.
    for n in places:
        stacked = n > 0 and parts[n].relation == parts[n - 1].relation == "on"
        if stacked and parts[n].phrase.kind is parts[n - 1].phrase.kind is Kind.FURNITURE:
            return n
    return None


def described(phrase: Phrase, parts: Sequence[Part]) -> tuple[Phrase, Phrase | None]:
    """A phrase with what the parts after it say about it, and the place where it is."""
    place: Phrase | None = None
    for part in parts:
        relation, other = part.relation, part.phrase
        side = other.name if other.kind is Kind.SIDE else relation.removesuffix("_of")
        if other.kind is Kind.SIDE and phrase.is_thing and side in SIDE_QUALITIES and not place:
            phrase = (
                phrase.related(f"{side}_of", other.owner)
                if other.owner and side != "middle"
                else phrase.having(SIDE_QUALITIES[side])
            )
        elif side in SIDE_QUALITIES and other.is_place and phrase.kind is Kind.GENERIC:
            phrase, place = phrase.having(SIDE_QUALITIES[side]), other
        elif other.name == HEADLESS and other.qualities:
            phrase = phrase.having(*other.qualities)
        elif _tells_apart(phrase, part):
            phrase = phrase.related(_QUALITIES.get(relation, relation), other)
        elif place:
            place = place.related(
                RELATIONS.get(relation, _QUALITIES.get(relation, relation)), other
            )
        elif relation in (*SPATIAL, "from", "of", "to"):
            place = other
    if phrase.owner and not phrase.owner.pronoun and phrase.is_thing and not phrase.anchor:
        phrase = phrase.related("of", phrase.owner)
    return phrase, place


def _tells_apart(phrase: Phrase, part: Part) -> bool:
    """Whether a part picks a thing out by its neighbour, rather than saying where to look."""
    if part.relation == "next_to":
        return not part.phrase.is_place
    if part.relation == "on_top_of":
        return part.phrase.is_thing and not part.phrase.pronoun
    return part.relation in BESIDE or (part.relation == "with" and phrase.kind is not Kind.SIDE)


def located(parts: Sequence[Part]) -> Phrase:
    """The first part's phrase, narrowed by the others: "the table in the kitchen"."""
    phrase = parts[0].phrase
    for part in parts[1:]:
        if part.phrase.kind is Kind.SIDE and part.phrase.name in SIDE_QUALITIES:
            phrase = phrase.having(SIDE_QUALITIES[part.phrase.name])
        elif part.relation in (*SPATIAL, "of"):
            phrase = phrase.related(
                RELATIONS.get(part.relation, _QUALITIES.get(part.relation, part.relation)),
                part.phrase,
            )
    return phrase


def entity(phrase: Phrase | None) -> Entity | None:
    return phrase.entity() if phrase else None


def journey(act: Act, parts: list[Part]) -> Act:
    """The roles of going and turning, where every phrase is about the way."""
    parts = [part for part in parts if part.relation not in ("via", "for", "with")]
    source = next((part for part in parts if part.relation == "from"), None)
    parts = [part for part in parts if part is not source]
    act = replace(act, source=entity(source and source.phrase))
    if measure := next(
        (part for part in parts if part.phrase.count and not part.phrase.is_place), None
    ):
        act = replace(act, topic=measure.typed.removeprefix("by "))
        parts.remove(measure)
    if not parts:
        return act
    if parts[0].phrase.kind is Kind.PERSON:
        person, place = described(parts[0].phrase, parts[1:])
        return replace(
            act, person=person.entity(), destination=entity(place), relation="to" if place else ""
        )
    relation = RELATIONS.get(parts[0].relation, parts[0].relation) or "to"
    return replace(act, destination=located(parts).entity(), relation=relation)


def handling(act: Act, parts: list[Part]) -> Act | None:
    """The roles of a verb that is done to a thing or a person."""
    own = act.action not in lexicon().actions
    placing = own or act.lemma in lexicon().placing or (act.action == "bring" and _is_put(parts))
    heads = _heads(parts, moving=own or act.action in _MOVING, placing=placing)
    if heads is None:
        return None
    groups: dict[str, list[Part]] = {"object": []}
    role = "object"
    for n, part in enumerate(parts):
        role = heads.get(n, "object" if part.relation == "from" else role)
        group = groups.setdefault(role, [])
        group.insert(0 if n in heads else len(group), part)
    act = _with_object(act, groups["object"])
    if receiver := groups.get("person"):
        person, place = described(receiver[0].phrase, receiver[1:])
        act = replace(
            act, person=person.entity(), destination=entity(place), relation="at" if place else ""
        )
    if goal := groups.get("destination"):
        if goal[0].phrase.name == "here" and act.action == "bring" and not placing:
            return replace(act, person=act.person or Entity(SPEAKER))
        relation = RELATIONS.get(goal[0].relation, goal[0].relation)
        act = replace(act, destination=located(goal).entity(), relation=relation)
    if tool := groups.get("instrument"):
        act = replace(act, instrument=located(tool).entity())
    return act


def _is_put(parts: Sequence[Part]) -> bool:
    """Whether "bring it in the kitchen" or "bring the box near the bed" gives a goal."""
    if len(parts) < 2 or _receiver(parts) is not None or parts[1].phrase.pronoun:
        return False
    return parts[0].phrase.pronoun or (parts[1].relation == "next_to" and parts[1].phrase.is_place)


def _heads(parts: list[Part], *, moving: bool, placing: bool) -> dict[int, str] | None:
    """The parts that begin a role. The others describe the one before them."""
    heads: dict[int, str] = {}
    if (receiver := _receiver(parts)) is not None:
        heads[receiver] = "person"
    if moving and (goal := _goal(parts, placing=placing)) is not None:
        heads[goal] = "destination"
    for n, part in enumerate(parts):
        if n in heads:
            continue
        if part.relation == "with" and part.phrase.kind is not Kind.PERSON and not part.relative:
            heads[n] = "instrument"
        elif part.relation == DIRECT:
            if "object" not in heads.values():
                heads[n] = "object"
            elif part.phrase.name != "way":
                return None
    return heads


def _with_object(act: Act, group: list[Part]) -> Act:
    if not group:
        return act
    if group[0].relation != DIRECT:  # "look in the drawer"
        place = located(group).entity()
        return replace(act, object=place) if act.action == "look" else replace(act, source=place)
    rest = [part for part in group[1:] if part.relation != "with" or not part.phrase.pronoun]
    phrase, place = described(group[0].phrase, rest)
    if phrase.kind is Kind.PERSON:
        return replace(act, person=phrase.entity(), source=entity(place))
    if phrase.name == "way":
        return act
    return replace(act, object=phrase.entity(), source=entity(place))
