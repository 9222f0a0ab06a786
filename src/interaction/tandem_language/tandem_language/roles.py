"""Which of a clause's phrases plays which role, and which only describe another."""

from collections.abc import Sequence
from dataclasses import replace

from tandem_core.meaning import SPEAKER, Act, Entity
from tandem_language.lexicon import Kind, lexicon
from tandem_language.parts import BESIDE, DIRECT, GOALS, SPATIAL, Part
from tandem_language.phrases import SIDE_QUALITIES, Phrase

RELATIONS = {"into": "in", "onto": "on", "on_top_of": "on", DIRECT: "to"}
"""Prepositions that an act calls by another's name."""
_MOVING = ("bring", "guide", "follow", "pour", "release", "connect", "disconnect")
_WITH_A_TOOL = ("touch", "point", "open", "close", "switch", "pour", "connect")


def entity(phrase: Phrase | None) -> Entity | None:
    return phrase.entity() if phrase else None


def about(act: Act, phrase: Phrase, place: Phrase | None = None) -> Act:
    """People are in `person`, and all else is in `object`."""
    act = replace(act, source=entity(place) or act.source)
    if phrase.kind is Kind.PERSON:
        return replace(act, person=phrase.entity())
    return replace(act, object=phrase.entity())


def towards(act: Act, parts: Sequence[Part]) -> Act:
    relation = RELATIONS.get(parts[0].relation, parts[0].relation)
    return replace(act, destination=located(parts).entity(), relation=relation)


def for_person(act: Act, parts: Sequence[Part]) -> Act:
    """The person that something goes to. Where they are is the destination."""
    person, place = described(parts[0].phrase, parts[1:])
    act = replace(act, person=person.entity())
    return replace(act, destination=place.entity(), relation="at") if place else act


def described(phrase: Phrase, parts: Sequence[Part]) -> tuple[Phrase, Phrase | None]:
    """A phrase with what the parts after it say about it, and the place where it is."""
    place: Phrase | None = None
    for part in parts:
        relation, other = part.relation, part.phrase
        side = relation.removesuffix("_of")
        if (
            other.kind is Kind.SIDE
            and phrase.kind is not Kind.PERSON
            and relation != "from"
            and (part.relative or not place)
        ):
            phrase = _on_side(phrase, other)
        elif side in SIDE_QUALITIES and other.is_place and phrase.kind is Kind.GENERIC:
            phrase, place = phrase.having(SIDE_QUALITIES[side]), other  # "on the left of the shelf"
        elif _tells_apart(phrase, part):
            phrase = phrase.related("above" if relation == "on_top_of" else _quality(part), other)
        elif relation in (*SPATIAL, "from", "of", "to"):
            place = place.related(_quality(part), other) if place else other
    if phrase.owner and not phrase.owner.pronoun and phrase.is_thing and not phrase.anchor:
        phrase = phrase.related("of", phrase.owner)
    return phrase, place


def narrowed(phrase: Phrase, parts: Sequence[Part]) -> Phrase:
    """As `described`, where there is no role for the place: "the cup on the tray"."""
    phrase, place = described(phrase, parts)
    if not place:
        return phrase
    return phrase.related(next(_quality(p) for p in parts if p.phrase.name == place.name), place)


def located(parts: Sequence[Part]) -> Phrase:
    """The first part's phrase, narrowed by the others: "the table in the kitchen"."""
    phrase = parts[0].phrase
    if phrase.owner and not phrase.owner.pronoun and phrase.kind is not Kind.SIDE:
        phrase = phrase.related("of", phrase.owner)
    for part in parts[1:]:
        if part.phrase.kind is Kind.SIDE:
            phrase = _on_side(phrase, part.phrase)
        elif part.relation in (*SPATIAL, "of"):
            phrase = phrase.related(_quality(part), part.phrase)
    return phrase


def _on_side(phrase: Phrase, side: Phrase) -> Phrase:
    if side.owner and side.name in ("left", "right"):
        return phrase.related(f"{side.name}_of", side.owner)
    return phrase.having(SIDE_QUALITIES.get(side.name, side.name))


def _quality(part: Part) -> str:
    return "below" if part.relation == "under" else RELATIONS.get(part.relation, part.relation)


def _tells_apart(phrase: Phrase, part: Part) -> bool:
    """Whether a part picks a thing out by its neighbour, rather than saying where to look."""
    if part.relation in ("next_to", "left_of", "right_of") and phrase.kind is Kind.PERSON:
        return not part.phrase.is_place
    if part.relation in ("next_to", "on_top_of"):
        return not part.phrase.is_place and part.phrase.name != "it"
    return part.relation in BESIDE or (part.relation == "with" and not part.phrase.pronoun)


def receiver(parts: Sequence[Part]) -> int | None:
    """Which part is the person that a thing is for. A strange bare word may be a name."""
    direct = [n for n, part in enumerate(parts) if part.relation == DIRECT]
    offered = [n for n, part in enumerate(parts) if part.relation in ("to", "for")]
    for n in (*direct[:-1][:1], *(offered if direct else ())):
        phrase = parts[n].phrase
        if phrase.kind is Kind.PERSON or not (phrase.determined or phrase.familiar):
            return n
    return None


def goal(parts: Sequence[Part], *, placing: bool) -> int | None:
    """Which part says where something goes. With `placing`, "on the table" can."""
    person = receiver(parts)
    free = [n for n, part in enumerate(parts) if not part.relative and n != person]
    source = next((n for n in free if parts[n].relation == "from"), None)
    for n in free:
        # In "give me the cup to the left", the side tells which cup.
        describes = parts[n].phrase.kind is Kind.SIDE and (person is not None or n + 1 == source)
        if parts[n].relation in GOALS and not describes:
            return n
    places = [n for n in free if parts[n].relation in SPATIAL]
    if not placing:
        return next((n for n in places if _cannot_describe(parts, n)), None)
    if source is not None:
        return next((n for n in places if n > source), places[0] if places else None)
    sided = len(places) > 1 and parts[places[0]].phrase.kind is Kind.SIDE
    return places[sided] if places else None


def before_goal(parts: Sequence[Part]) -> Sequence[Part]:
    return parts[: goal(parts, placing=False)]


def _cannot_describe(parts: Sequence[Part], n: int) -> bool:
    """A table is not on a couch, so in "the box on the table on the couch" that is the goal."""
    if not n:
        return False
    before, part = parts[n - 1], parts[n]
    if part.phrase.name == "here":
        return before.relation == DIRECT
    furniture = before.phrase.kind is part.phrase.kind is Kind.FURNITURE
    return furniture and before.relation == part.relation == "on" and part.phrase.name != "floor"


def journey(act: Act, parts: list[Part]) -> Act:
    """The roles of going and turning, where every phrase is about the way."""
    way = []
    for part in parts:
        if part.relation in ("from", "away_from"):
            act = replace(act, source=part.phrase.entity())
        elif part.phrase.count and part.phrase.name.rstrip("s") in lexicon().classes["unit"]:
            act = replace(act, topic=f"{part.phrase.count} {part.phrase.name}")
        elif part.relation not in ("via", "for", "with", "where"):
            way.append(part)
    way = way or [part for part in parts if part.relation == "via"]
    if way and way[0].phrase.kind is Kind.PERSON:
        return for_person(act, way)
    return towards(act, way) if way else act


def handling(act: Act, parts: list[Part], *, own_verb: bool) -> Act | None:
    """The roles of a verb that is done to a thing or a person. `own_verb`: not the lexicon's."""
    placing = own_verb or act.action == "pour" or act.lemma in lexicon().placing
    heads = _heads(act, parts, own_verb, placing or (act.action == "bring" and _is_put(act, parts)))
    if heads is None:
        return None
    groups: dict[str, list[Part]] = {}
    role = "object"
    for n, part in enumerate(parts):
        role = heads.get(n, "object" if part.relation == "from" else role)
        group = groups.setdefault(role, [])
        group.insert(0 if n in heads else len(group), part)
    if "object" in groups:
        act = _with_object(act, groups["object"])
    if "person" in groups:
        act = for_person(act, groups["person"])
    if "destination" in groups:
        to_speaker = groups["destination"][0].phrase.name == "here" and act.action == "bring"
        if to_speaker and not placing:
            return replace(act, person=act.person or Entity(SPEAKER))
        act = towards(act, groups["destination"])
    if "instrument" in groups:
        act = replace(act, instrument=located(groups["instrument"]).entity())
    return act


def _is_put(act: Act, parts: Sequence[Part]) -> bool:
    """Whether "bring it in the kitchen" or "bring the box near the bed" gives a goal."""
    if len(parts) < 2 or receiver(parts) is not None:
        return False
    thing, where = parts[:2]
    carried = act.lemma in ("bring", "carry") and thing.phrase.kind is Kind.THING
    return thing.phrase.pronoun or (carried and where.phrase.is_place and where.relation != "from")


def _heads(act: Act, parts: list[Part], own_verb: bool, placing: bool) -> dict[int, str] | None:
    """The parts that begin a role. The others describe the one before them."""
    heads: dict[int | None, str] = {receiver(parts): "person"}
    if own_verb or act.action in _MOVING:
        heads[goal(parts, placing=placing)] = "destination"
    for n, part in enumerate(parts):
        tool = part.relation == "with" and not (part.relative or part.phrase.kind is Kind.PERSON)
        if tool and (own_verb or act.action in _WITH_A_TOOL):
            heads[n] = "instrument"
        elif part.relation == DIRECT and n not in heads:
            if "object" in heads.values():
                return None
            heads[n] = "object"
    return {n: role for n, role in heads.items() if n is not None}


def _with_object(act: Act, group: list[Part]) -> Act:
    first = group[0]
    if first.relation != DIRECT:  # "look in the drawer", "search under the bed"
        place = located(group)
        return about(act, place) if act.action == "look" else replace(act, source=place.entity())
    if act.action == "guide" and first.phrase.kind is not Kind.PERSON:  # "show Ann the kitchen"
        return towards(act, group) if first.phrase.is_place else act
    return about(act, *described(first.phrase, group[1:]))
