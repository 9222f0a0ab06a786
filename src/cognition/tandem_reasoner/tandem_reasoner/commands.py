"""From the clauses of a command to its goals."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from tandem_core.facts import Condition
from tandem_core.meaning import LISTENER, SPEAKER, UNKNOWN, Act, Entity
from tandem_core.names import ROBOT, plain
from tandem_core.skill import Skill, Type
from tandem_core.world import World
from tandem_language import singular
from tandem_language.kinds import ORDINALS
from tandem_reasoner import wording
from tandem_reasoner.goals import SLOT, Goal, GoalFile, Recipe
from tandem_reasoner.operators import Action
from tandem_reasoner.referents import HERE, Impossible, Referents

_SURVEYS = ("count", "report", "whether", "inspect")
"""Actions that are about whatever is at a place."""


@dataclass(frozen=True)
class Clause:
    act: Act
    means: Recipe | Skill


def clause(
    act: Act, goals: GoalFile, skills: Sequence[Skill], taught: Collection[str] = ()
) -> Clause | None:
    """What an act calls for: what its verb was taught to mean, a goal, or else a skill."""
    addressed = act.agent is None or act.agent.name in (LISTENER, ROBOT)
    if not addressed or not act.is_plain or act.action == UNKNOWN:
        return None
    if act.object and act.destination and act.destination.name == HERE and not act.person:
        act = replace(act, person=Entity(SPEAKER), destination=None)
    given = {*act.roles(), *(["topic"] if act.topic else [])}
    verb = plain(act.lemma)
    suited = [recipe for recipe in goals.goals if recipe.suits(act)]
    fitting = [recipe for recipe in suited if recipe.slots - {"source"} <= given]
    own = [skill for skill in skills if verb == plain(skill.name) and verb in taught]
    named = [skill for skill in skills if verb in skill.verbs and _takes_all(skill, act)]
    incomplete = sorted(suited, key=lambda r: (len(r.slots - given), "destination" not in r.slots))
    options: list[Recipe | Skill] = [*own, *fitting, *incomplete, *named]
    return Clause(act, options[0]) if options else None


def _takes_all(skill: Skill, act: Act) -> bool:
    """Whether no part of the clause would go unheeded, as "left" would in a bare `turn`."""
    names = {argument.name for argument in skill.arguments}
    locating = {"source", "destination"} if names & {"object", "person"} else set()
    return act.roles().keys() <= names | locating


async def compile_goals(
    clauses: Sequence[Clause], referents: Referents, world: World
) -> list[Goal]:
    goals: list[Goal] = []
    for each in clauses:
        means = each.means
        if isinstance(means, Skill):
            goals.append(await _by_name(each.act, means, referents, world))
            continue
        series = len(goals) + 1
        for act, is_spare in _repeats(each.act, means):
            values = await _values(act, means.slots, referents)
            words = SLOT.sub(lambda m, v=values: wording.spoken(v[m[1]], world), means.says)  # type: ignore[misc]
            confined = {values[means.each]} if is_spare and means.each else set()
            goal = Goal(
                words
                or " ".join([act.lemma, *(wording.spoken(v, world) for v in values.values())]),
                tuple(Condition.parse(text).bound(values) for text in means.state),
                dict(referents.said_to_be),
                frozenset(referents.nowhere_else | (confined & referents.said_to_be.keys())),
                means.prefers,
                series=series if is_spare else 0,
            )
            goals.append(goal)
        _note_moves(values, referents)
    return goals


def _repeats(act: Act, recipe: Recipe) -> list[tuple[Act, bool]]:
    """The act for each that is meant, and whether it is no failure to find no such one."""
    entity: Entity | None = getattr(act, recipe.each) if recipe.each else None
    if entity is None or not (entity.count or "all" in entity.qualities):
        return [(act, False)]
    if (entity.count or 0) > len(ORDINALS):
        raise Impossible(f"I can keep track of only {len(ORDINALS)} of a kind at a time")
    qualities = tuple(quality for quality in entity.qualities if quality != "all")
    one = replace(entity, name=singular(entity.name), count=None, plural=False, definite=True)
    ones = [replace(one, qualities=(nth, *qualities)) for nth in ORDINALS[: entity.count]]
    return [
        (replace(act, **{recipe.each: nth}), index > 0 and not entity.count)  # type: ignore[arg-type]
        for index, nth in enumerate(ones)
    ]


async def _values(act: Act, slots: set[str], referents: Referents) -> dict[str, str]:
    values = {"topic": act.topic} if "topic" in slots else {}
    source = await referents.place(act.source) if act.source else ""
    there = ""
    if "destination" in slots and act.destination:
        values["destination"] = await referents.place(act.destination)
    elif act.destination and slots & {"object", "person"}:  # where the thing or the person is
        there = await referents.place(act.destination)
    if "object" in slots:
        entity = act.object or await referents.missing(f"What should I {act.lemma}?")
        if referents.is_person(entity):
            values["object"] = await referents.person(entity, source)
        else:
            where = source or ("" if "person" in slots else there)
            values["object"] = await referents.thing(entity, where, act.action not in _SURVEYS)
    if "person" in slots:
        entity = act.person or await referents.missing(f"Who should I {act.lemma}?")
        values["person"] = await referents.person(entity, there if act.object else source or there)
    if "source" in slots:
        values["source"] = await _source(
            values.get("object") or values.get("person", ""), referents
        )
    if "destination" in slots and not act.destination:
        values["destination"] = await referents.missing_place("Where to?")
    if "topic" in slots and not act.topic:
        raise Impossible(f"you did not tell me what to {act.lemma}")
    return values


async def _source(term: str, referents: Referents) -> str:
    known = referents.said_to_be.get(term) or next(iter(referents.whereabouts.likely(term)), "")
    return known or await referents.missing_place("Where should I look?")


def _note_moves(values: Mapping[str, str], referents: Referents) -> None:
    """Whatever a clause takes somewhere is there for the clauses after it."""
    if "destination" in values:
        referents.here = values["destination"]
        for role in values.keys() & {"object", "person"}:
            referents.said_to_be[values[role]] = referents.here


async def _by_name(act: Act, skill: Skill, referents: Referents, world: World) -> Goal:
    given = act.roles()
    slots = {a.name for a in skill.arguments if a.name in given or a.required}
    values: dict[str, str] = {}
    for argument in skill.arguments:
        # These are the executive's to ground, or plain words, so they go as they were said.
        entity = given.get(argument.name)
        if argument.type in (Type.THING, Type.PERSON) and entity:
            values[argument.name] = entity.name
        elif argument.name in slots and argument.name not in (
            "object",
            "person",
            "source",
            "destination",
        ):
            spare = [role.name for name, role in given.items() if name not in slots]
            values[argument.name] = entity.name if entity else act.topic or next(iter(spare), "")
            if not values[argument.name]:
                values[argument.name] = (await referents.missing(f"What {argument.name}?")).name
    values |= await _values(act, slots - values.keys(), referents)
    action = Action(
        skill, tuple((a.name, values[a.name]) for a in skill.arguments if a.name in values)
    )
    return Goal(
        wording.command(action, world),
        (action.gives[-1],),
        dict(referents.said_to_be),
        frozenset(referents.nowhere_else),
        named=action,
    )
