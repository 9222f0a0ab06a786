"""From the names in a program to the things in the world, and what a step will bring about."""

import math
from collections.abc import Iterable, Mapping, Set

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import ANYTHING, TABLE, Condition, Fact, Relation, matching
from tandem_core.names import ROBOT, plain
from tandem_core.program import Step, fill
from tandem_core.repertoire import DEEPEST_CALL, Repertoire
from tandem_core.skill import Skill, Type
from tandem_core.workspace import PERSON
from tandem_core.world import World

NEAR_ENOUGH = 0.12
"""Metres from a bare spot within which a person has put a thing "there"."""


def ground(skill: Skill, arguments: Mapping[str, str], world: World) -> dict[str, str]:
    """A skill's arguments with each thing named by its id."""
    skill.check(arguments)
    types = {argument.name: argument.type for argument in skill.arguments}
    return {name: _ground(value, types[name], world) for name, value in arguments.items()}


def _ground(value: str, kind: Type, world: World) -> str:
    if kind == Type.THING:
        return world.find(value).id
    if kind != Type.PLACE or value in world.people:
        return value
    if world.site.map and world.site.pose_of(value) is not None:
        return world.site.names.get(plain(value), value)
    if plain(value) in (TABLE, PERSON) or world.workspace.spot_called(value) is not None:
        return plain(value)
    try:
        return world.find(value).id
    except SkillFailed as error:
        if error.failure == Failure.UNKNOWN_THING:
            raise SkillFailed(Failure.UNKNOWN_PLACE, value) from None
        raise


def conditions(texts: Iterable[str], values: Mapping[str, str], world: World) -> list[Condition]:
    """Conditions as a program writes them, with the names of things replaced by ids."""

    def term(text: str) -> str:
        fixed = text in (ANYTHING, TABLE, ROBOT, *world.workspace.places, *world.people)
        found = [] if fixed else world.candidates(text)
        return found[0].id if len(found) == 1 else text

    bound = (Condition.parse(text).bound(values) for text in texts)
    return [
        Condition(Fact(term(c.fact.subject), c.fact.predicate, term(c.fact.object)), c.wanted)
        for c in bound
    ]


def net_effects(
    step: Step, values: Mapping[str, str], repertoire: Repertoire, world: World, depth: int = 0
) -> list[Condition]:
    """What is true once a step is over. `$agent` matches anyone."""
    if step.shows:
        return conditions(step.shows, values, world)
    if depth > DEEPEST_CALL:
        raise SkillFailed(Failure.FAULT, step.do, "the program calls itself")
    parts = step.parts
    if step.do:
        called, values = repertoire.find(step.do), fill(step.arguments, values)
        if isinstance(called, Skill):
            return [effect.bound(ground(called, values, world)) for effect in called.effects]
        parts = called.steps
    effects: list[Condition] = []
    for part in parts:
        for effect in net_effects(part, values, repertoire, world, depth + 1):
            effects = [earlier for earlier in effects if not _undoes(effect, earlier)] + [effect]
    return effects


def _undoes(later: Condition, earlier: Condition) -> bool:
    new, old = later.fact, earlier.fact
    if old.predicate == Relation.IS_AT:
        lifted = later.wanted and new.predicate == Relation.HOLDS and new.object == old.subject
        return lifted or (new.predicate, new.subject) == (old.predicate, old.subject)
    if old.predicate == Relation.TOUCHES and new.predicate == Relation.HOLDS:
        return new.object == old.object
    return new.predicate == old.predicate and new.object in (old.object, ANYTHING)


def satisfied(condition: Condition, facts: Set[Fact], world: World) -> bool:
    """Like `Condition.holds`, but `isAt` takes everything that a destination can be."""
    thing, predicate, place = condition.fact
    if predicate != Relation.IS_AT or place in world.workspace.places:
        return condition.holds(facts)
    if thing == ANYTHING:
        return condition.wanted  # a release of whatever is held: its other effect tells
    if place == PERSON or place in world.people:
        there = bool(matching(facts, thing, Relation.IS_WITH))
    elif (spot := world.workspace.spot_called(place)) is not None:
        there = bool(matching(facts, thing, Relation.IS_ON)) and (
            math.dist(world.scene[thing].position[:2], world.workspace.point(spot)[:2])
            < NEAR_ENOUGH
        )
    else:
        resting = (Relation.IS_ON, Relation.IS_IN, Relation.COVERS)
        there = any(matching(facts, thing, relation, place) for relation in resting)
    return there == condition.wanted


def unmet(condition: Condition, world: World) -> SkillFailed:
    """The failure for a precondition that does not hold, by its cause where that has a name."""
    subject, predicate, thing = condition.fact
    spoiler = next(iter(matching(world.facts, *condition.fact)), condition.fact).subject
    match predicate, condition.wanted:
        case Relation.COVERS, False:
            return SkillFailed(Failure.COVERED, thing, spoiler)
        case Relation.HOLDS, False if spoiler != ROBOT:
            return SkillFailed(Failure.HELD_BY_OTHER, thing, spoiler)
        case Relation.HOLDS, True if subject == ROBOT:
            return SkillFailed(Failure.NOT_HOLDING, "" if thing == ANYTHING else thing)
        case Relation.CAN_REACH, True:
            return SkillFailed(Failure.OUT_OF_REACH, thing)
        case Relation.SEES, True:
            return SkillFailed(Failure.NOT_SEEN, thing)
    return SkillFailed(Failure.PRECONDITION, detail=str(condition))
