"""What each verb asks for: the plan fragments and conditions that it starts."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from tandem_core.colours import COLOURS
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import TABLE
from tandem_core.meaning import Act, Entity
from tandem_core.phrasing import sentence
from tandem_core.referring import SIDES, fixed_place
from tandem_core.workspace import PERSON
from tandem_schemas.beliefs import locations
from tandem_schemas.beliefs.locations import LocationSchema, impossible
from tandem_schemas.beliefs.schema import ObjectSchema
from tandem_schemas.language import wording
from tandem_schemas.language.discourse import Schemas
from tandem_schemas.language.scope import Scope
from tandem_schemas.planning import fragments
from tandem_schemas.planning.conditions import AtLocation, Done, IsPutDown
from tandem_schemas.planning.goals import Group, PickUp, Stack, steadiest_first
from tandem_schemas.planning.hierarchy import Fragment, Step

Roles = Mapping[str, Schemas]
Verb = Callable[[Scope, Act, Roles], Iterator[Step]]

LETTING_GO = frozenset({"release", "let go", "let go of"})
"""Verbs that are only said of what is held."""

GRASP_MANNERS = {"side": "side", "top": "top", "above": "top"}

RELATIONS = frozenset({"", "to", "at", "on", "above", "in", "under", "below", "between"})
RELATIONS |= {"away_from", *SIDES}


def touch(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    for target in roles["object"]:
        for instrument in roles.get("instrument", ()):
            if instrument is target:
                raise impossible("a thing cannot touch itself")
            yield (Done(scope.mind, fragments.TapWith, target, instrument),)
        if "instrument" not in roles:
            yield (Done(scope.mind, fragments.Tap, target),)


def take(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    """With more things than hands, each is put back to make way for the next."""
    manner = GRASP_MANNERS.get(act.source.name, "") if act.source else ""
    for target in roles["object"]:
        yield (PickUp(scope.mind, target, manner),)


def put(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    mind, held = scope.mind, list(scope.mind.beliefs.grips.values())
    targets, goal = roles.get("object", held[-1:]), act.destination or act.person
    if not targets or ((goal is None or act.lemma in LETTING_GO) and not {*targets} & {*held}):
        raise SkillFailed(Failure.NOT_HOLDING, targets[0].id if targets else "")
    marks = [*roles.get("destination", ()), *roles.get("opposite", ())]
    for target in sorted(targets, key=lambda target: not target.in_hand):
        if goal is None:
            yield (IsPutDown(mind, target),)
        elif marks:
            yield (AtLocation(mind, *_relative(scope, target, act.relation, marks)),)
            if act.relation == "on":  # the next goes on this one, rather than in its place
                marks = [target]
        else:
            yield (AtLocation(mind, target, _fixed(scope, goal)),)


def group(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    things = [
        thing for role in ("object", "instrument", "destination") for thing in roles.get(role, ())
    ]
    yield (Group(scope.mind, list(dict.fromkeys(things))),)


def stack(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    """Things that are named one by one go from the bottom up."""
    things = [*roles["object"], *roles.get("instrument", ())]
    assert act.object is not None
    stated = not act.object.plural or len(COLOURS.keys() & act.object.qualities) > 1
    order = things if stated else steadiest_first(things)
    ends: dict[str, Schemas] = {
        "bottom": list(roles.get("destination", ())),
        "middle": [],
        "top": [],
    }
    pairs: list[tuple[ObjectSchema, ObjectSchema]] = []
    for outcome in act.outcomes:
        if outcome.object is None or outcome.destination is None:
            raise impossible("I don't understand how it is to end up")
        named = yield from scope.refer(outcome.object, prefer=things)
        if outcome.destination.name in ends:
            ends[outcome.destination.name] += named
        else:
            other = yield from scope.refer(outcome.destination, named, things)
            below = outcome.relation in ("under", "below")
            pairs.append((named[0], other[0]) if below else (other[0], named[0]))
    yield (Stack(scope.mind, _arranged(order, ends, pairs)),)


def explore(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    """Also "weigh". It tells what it has found."""
    for target in roles.get("object") or scope.discourse.fitting(Entity("things", plural=True)):
        yield (fragments.Explore(scope.mind, target),)
        words = wording.weight(target, f"the {target.label}")
        scope.mind.voice.say(sentence(words), "Because I tried to lift it.")


def _gesture(kind: type[Fragment]) -> Verb:
    def verb(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
        for target in roles.get("object") or roles["destination"]:
            yield (Done(scope.mind, kind, target),)

    return verb


_GESTURES = {
    "point": _gesture(fragments.Point),
    "orient": _gesture(fragments.LookAt),
    "reach": _gesture(fragments.Reach),
}

OWN_VERBS: Mapping[str, Verb] = {
    **dict.fromkeys(("group", "gather", "pair", "join"), group),
    **dict.fromkeys(("stack", "pile", "pile up", "stack up"), stack),
    **dict.fromkeys(("explore", "weigh", "heft"), explore),
}


def verb_for(scope: Scope, act: Act) -> Verb | None:
    """None for a command that is the dialogue's: one that was taught, or is not about things."""
    repertoire, world = scope.discourse.robot.repertoire(), scope.mind.beliefs.world
    meant = repertoire.for_verb(act.lemma)
    skill = meant.name if meant else ""
    aim = act.object or (act.destination if skill in _GESTURES else None)
    if (meant and skill not in repertoire.skills) or act.relation not in RELATIONS:
        return None
    if aim is None or fixed_place(world, aim):
        return (
            explore if act.lemma == "explore" else put if skill == "release" and not aim else None
        )
    if verb := OWN_VERBS.get(act.lemma):
        on_one = verb is stack and act.destination and not (aim.plural or act.instrument)
        return put if on_one else verb
    if "stacked" in act.manner or act.outcomes:
        return stack
    if act.action == "touch" or skill == "touch":
        return None if act.destination or act.person else touch
    if act.instrument:
        return None
    if act.action == "point" or skill in _GESTURES:
        return _GESTURES.get(skill, _GESTURES["point"])
    if act.action in ("bring", "release"):
        goal = act.destination or act.person
        return put if goal or act.action == "release" or act.lemma == "put back" else None
    return take if act.action == "take" else None


def _fixed(scope: Scope, entity: Entity) -> LocationSchema:
    beliefs = scope.mind.beliefs
    place = fixed_place(beliefs.world, entity)
    if place is None:
        raise SkillFailed(Failure.UNKNOWN_PLACE, entity.name)
    if place in beliefs.world.workspace.places:
        return locations.Place(beliefs, place)
    if place == TABLE:
        return locations.Table(beliefs)
    speaker = scope.discourse.speaker
    known = place == PERSON and speaker in beliefs.world.people
    return LocationSchema(beliefs, speaker if known else place)


def _relative(
    scope: Scope, target: ObjectSchema, relation: str, marks: Schemas
) -> tuple[ObjectSchema, LocationSchema]:
    """What is to move, and where. To get under a thing, or into a box, is to be covered by it."""
    beliefs, mark = scope.mind.beliefs, marks[0]
    if target in marks:
        raise impossible("that takes two things")
    if relation in ("under", "below") or (relation == "in" and mark.shape == "box"):
        return mark, locations.Onto(beliefs, target)
    if relation == "between":
        if len(marks) != 2:
            raise impossible('"between" takes two things')
        return target, locations.Between(beliefs, *marks)
    if relation == "away_from":
        return target, locations.AwayFrom(beliefs, mark, target.distance(mark))
    if relation in ("on", "above", "in"):
        return target, (locations.Into if relation == "in" else locations.Onto)(beliefs, mark)
    if any(SIDES.get(relation, ())):
        words, direction = wording.preposition(relation), scope.discourse.direction(relation)
        return target, locations.Side(beliefs, words, mark, direction)
    return target, locations.Beside(beliefs, mark)


def _arranged(
    order: Schemas, ends: Roles, pairs: Sequence[tuple[ObjectSchema, ObjectSchema]]
) -> Schemas:
    """From the bottom up. Of each pair, the second goes straight on the first."""
    placed = [thing for things in ends.values() for thing in things]
    rest = [thing for thing in order if thing not in placed]
    below = min(max((len(order) - 1) // 2 - len(ends["bottom"]), 0), len(rest))
    tower = [*ends["bottom"], *rest[:below], *ends["middle"], *rest[below:], *ends["top"]]
    for lower, upper in [*pairs] * len(pairs):
        if lower in tower and upper in tower and lower is not upper:
            moved = lower if upper in placed else upper
            tower.remove(moved)
            tower.insert(tower.index(lower) + 1 if moved is upper else tower.index(upper), moved)
    met = all(
        lower in tower[:-1] and tower[tower.index(lower) + 1] is upper for lower, upper in pairs
    )
    if not met or len(set(tower)) < len(tower) or max(len(ends["top"]), len(ends["bottom"])) > 1:
        raise impossible("I see no order that is as you say")
    return tower
