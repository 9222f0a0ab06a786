"""Things, people, actions and failures in words."""

from collections.abc import Sequence

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import matching
from tandem_core.meaning import SPEAKER, Entity
from tandem_core.names import listed
from tandem_core.phrasing import cause, indefinite
from tandem_core.skill import Type
from tandem_core.world import World
from tandem_reasoner.operators import Action

IS_A = "isA"

NOT_FOUND = (Failure.NOT_SEEN, Failure.NOBODY_THERE)

_GESTURES = {
    "raising_left_arm": "raising their left arm",
    "raising_right_arm": "raising their right arm",
    "pointing_left": "pointing to the left",
    "pointing_right": "pointing to the right",
}
RELATIONS = {
    "left_of": "left of",
    "right_of": "right of",
    "in_front_of": "in front of",
    **dict.fromkeys(("next_to", "between"), "next to"),
    **{word: word for word in ("above", "below", "behind", "in", "on", "at", "of", "with")},
}
_PARTICLES = (" at", " for", " to", " up")
_BEFORE = {"source": "at", "destination": "to", "person": "to", "instrument": "with"}


def phrase(entity: Entity, is_person: bool = False, is_name: bool = False) -> str:
    """A noun phrase that the parser reads back as this entity. Skills are given these."""
    if entity.name == SPEAKER or (is_name and not entity.qualities):
        return entity.name
    before = [str(entity.count)] if entity.count and entity.qualities else []
    after = []
    for quality in entity.qualities:
        if quality in RELATIONS:
            after += [f"{RELATIONS[quality]} {phrase(entity.anchor)}"] if entity.anchor else []
        elif quality in _GESTURES:
            after.append(_GESTURES[quality])
        elif is_person and " " in quality:
            after.append(f"wearing {indefinite(quality)}")
        elif quality != "all":
            before.append(quality.replace("_", " "))
    words = " ".join([*before, entity.name, *after])
    return f"the {words}" if entity.definite or is_person or entity.count else indefinite(words)


def spoken(term: str, world: World) -> str:
    """A term of a goal, as the robot says it."""
    if term == SPEAKER:
        return "you"
    labels = [fact.object for fact in matching(world.facts, term, IS_A)]
    is_place = term in world.site.places or term in world.site.rooms
    return f"the {labels[0]}" if labels else f"the {term}" if is_place else term


def at(place: str, world: World) -> str:
    return f"{'in' if place in world.site.rooms else 'at'} {spoken(place, world)}"


def command(action: Action, world: World) -> str:
    """Such as "search for a drink at the desk"."""
    verbs = action.skill.verbs or (action.skill.name,)
    verb = next((verb for verb in verbs if verb.endswith(_PARTICLES)), verbs[0])
    return _with_arguments(verb, action, world)


def doing(action: Action, world: World) -> str:
    """Such as "searching for a drink at the desk"."""
    if not action.skill.doing:
        return f"about to {command(action, world)}"
    return _with_arguments(action.skill.doing.lower(), action, world)


def _with_arguments(verb: str, action: Action, world: World) -> str:
    words = [verb]
    types = {argument.name: argument.type for argument in action.skill.arguments}
    for role, value in action.arguments:
        if role == "source" and not verb.endswith(" at"):
            words.append(at(value, world))
        elif role in ("object", *_BEFORE) or types[role] != Type.TEXT:
            bare = len(words) == 1 and (role != "destination" or verb.endswith(_PARTICLES))
            words += (
                [spoken(value, world)] if bare else [_BEFORE.get(role, ""), spoken(value, world)]
            )
    return " ".join(filter(None, words))


def setback(failures: Sequence[tuple[Action, SkillFailed]], world: World) -> str:
    """What the last of these failures came to, as a clause."""
    action, failed = failures[-1]
    values = dict(action.arguments)
    sought = values.get("object") or values.get("person")
    if failed.failure in NOT_FOUND and sought and "source" in values:
        places = [
            at(dict(other.arguments)["source"], world)
            for other, miss in failures
            if other.skill == action.skill and miss.failure in NOT_FOUND
        ]
        places[2:] = places[2:] if len(places) < 4 else ["anywhere else that I looked"]
        there = listed(places, "or")
        said = spoken(sought, world)
        return f"I did not find {said.removesuffix(' ' + places[0])} {there}"
    task = command(action, world)
    # A skill that can say what went wrong does so in a whole clause.
    is_clause = failed.detail.startswith(("I ", "it ", "they ", "there ", "nobody "))
    if is_clause:
        return f"I tried to {task}, and {failed.detail}"
    # With no subject, and a definite task, the thing that it is about is spoken of as "it".
    unnamed = SkillFailed(failed.failure, detail=failed.detail)
    return f"I tried to {task}, and {cause(unnamed, 'do the task', world).removesuffix(' ()')}"
