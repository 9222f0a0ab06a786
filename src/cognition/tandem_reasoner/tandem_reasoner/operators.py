"""From the declarations of skills and programs to the actions that bear on a goal."""

import itertools
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from tandem_core.facts import ANYTHING, Condition, Fact, Relation, matching
from tandem_core.names import ROBOT, plain
from tandem_core.program import Program, Step, fill
from tandem_core.repertoire import DEEPEST_CALL, Repertoire
from tandem_core.skill import Argument, Skill, Type

DID = "did"
"""`robot did NAME` is the goal of a command that names a skill or a program itself."""

MOST_ACTIONS = 2000

Choices = Callable[[Argument, Mapping[str, str]], Sequence[str]]
"""The values, best first, for an argument that the desired effect leaves open."""


@dataclass(frozen=True)
class Action:
    """A skill or a program, with values for its arguments."""

    skill: Skill
    arguments: tuple[tuple[str, str], ...] = ()

    @property
    def needs(self) -> list[Condition]:
        return self._bound(self.skill.preconditions)

    @property
    def gives(self) -> list[Condition]:
        done = Condition(Fact(ROBOT, DID, self.skill.name))
        return [*self._bound(self.skill.effects), done]

    def _bound(self, conditions: Sequence[Condition]) -> list[Condition]:
        """Those that speak of an optional argument which was left out do not apply."""
        values = {"agent": ROBOT, **dict(self.arguments)}
        return [c.bound(values) for c in conditions if variables(c) <= values.keys()]


@dataclass(frozen=True)
class Problem:
    """All that Soar is told for one choice. `actions` are in order of preference."""

    goal: tuple[Condition, ...]
    facts: frozenset[Fact]
    actions: tuple[Action, ...]
    needs: Mapping[Action, Sequence[Condition]]
    serves: Mapping[Action, Sequence[Condition]]

    @property
    def conditions(self) -> list[Condition]:
        needs = (need for needs in self.needs.values() for need in needs)
        return list(dict.fromkeys([*self.goal, *needs]))


def variables(condition: Condition) -> set[str]:
    return {term[1:] for term in condition.fact if term.startswith("$")}


def operators(repertoire: Repertoire, left_alone: Collection[str] = ()) -> list[Skill]:
    """Skills, the least demanding first, and then each program as if it were one."""
    usable = {name: skill for name, skill in repertoire.skills.items() if name not in left_alone}
    programs = [
        as_skill(program, repertoire, usable)
        for name, program in sorted(repertoire.programs.items())
        if not program.roles and name not in repertoire.skills and not repertoire.lacks(name)
    ]
    return sorted(usable.values(), key=lambda s: (len(s.preconditions), s.name)) + programs


def as_skill(program: Program, repertoire: Repertoire, usable: Collection[str]) -> Skill:
    """It needs what no earlier step brings about, and gives what no later step undoes."""
    needs: list[Condition] = []
    gives: list[Condition] = []
    types: dict[str, Type] = {}
    own = {name: f"${name}" for name in program.arguments}
    for skill, values in _unrolled(program.steps, own, repertoire):
        types |= {
            values[argument.name][1:]: argument.type
            for argument in skill.arguments
            if values.get(argument.name, "").startswith("$")
        }
        if skill.name in usable:
            step = Action(skill, tuple(values.items()))
            touched = {effect.fact[:2] for effect in gives}
            needs += [need for need in step.needs if need.fact[:2] not in touched]
            for effect in step.gives[:-1]:
                gives = [old for old in gives if not replaces(effect, old.fact)] + [effect]
    return Skill(
        name=program.name,
        verbs=(plain(program.name),),
        arguments=tuple(Argument(name, types.get(name, Type.TEXT)) for name in program.arguments),
        preconditions=tuple(dict.fromkeys(needs)),
        # Nobody would go through a whole routine for the sake of where it leaves them.
        effects=tuple(e for e in gives if e.fact[:2] != (ROBOT, Relation.IS_AT)),
        resources=repertoire.resources(program.name),
    )


def replaces(effect: Condition, fact: Fact) -> bool:
    """Whether an effect has the last word on a fact. Nothing is at two places at once."""
    moved = fact.predicate == Relation.IS_AT and effect.wanted and effect.fact[:2] == fact[:2]
    return moved or bool(matching([fact], *effect.fact))


def _unrolled(
    steps: Sequence[Step], values: Mapping[str, str], repertoire: Repertoire, depth: int = 0
) -> Iterator[tuple[Skill, dict[str, str]]]:
    for step in steps if depth < DEEPEST_CALL else ():
        if not step.do:
            yield from _unrolled(step.parts, values, repertoire, depth)
            continue
        called, given = repertoire.find(step.do), fill(step.arguments, values)
        if isinstance(called, Skill):
            yield called, given
        else:
            yield from _unrolled(called.steps, given, repertoire, depth + 1)


def ground(
    goal: Sequence[Condition],
    facts: Set[Fact],
    skills: Sequence[Skill],
    choices: Choices,
    named: Action | None = None,
) -> Problem:
    """Every action that could give something which the goal, or another of them, lacks."""
    wanted = spelt_out(goal, facts)
    desired = tuple(wanted)
    needs: dict[Action, list[Condition]] = {}
    serves: dict[Action, list[Condition]] = {}
    for condition in wanted:  # grows as it is read
        if condition.holds(facts) or len(needs) > MOST_ACTIONS:
            continue
        itself = [named] if named and condition in named.gives[-1:] else []
        for action in itself or [a for skill in skills for a in _ways(skill, condition, choices)]:
            serves.setdefault(action, []).append(condition)
            needs[action] = spelt_out(action.needs, facts)
            wanted += [need for need in needs[action] if need not in wanted]
    return Problem(desired, frozenset(facts), tuple(needs), needs, serves)


def spelt_out(conditions: Sequence[Condition], facts: Set[Fact]) -> list[Condition]:
    """That nothing is at a place becomes a condition for each thing that is, the robot aside."""
    spelt: list[Condition] = []
    for condition in conditions:
        if condition.wanted or ANYTHING not in condition.fact:
            spelt.append(condition)
        else:
            spelt += [
                Condition(fact, False)
                for fact in matching(facts, *condition.fact)
                if fact.subject != ROBOT or condition.fact.subject == ROBOT
            ]
    return spelt


def _ways(skill: Skill, desired: Condition, choices: Choices) -> Iterator[Action]:
    for effect in skill.effects:
        if (values := _unified(effect, desired)) is None:
            continue
        left = [a for a in skill.arguments if a.required and a.name not in values]
        for chosen in itertools.product(*(choices(argument, values) for argument in left)):
            full = values | {a.name: value for a, value in zip(left, chosen, strict=True)}
            yield Action(
                skill, tuple((a.name, full[a.name]) for a in skill.arguments if a.name in full)
            )


def _unified(effect: Condition, desired: Condition) -> dict[str, str] | None:
    """The arguments with which a skill has that effect, if any do."""
    if effect.wanted != desired.wanted:
        return None
    values: dict[str, str] = {}
    for declared, term in zip(effect.fact, desired.fact, strict=True):
        if term == ANYTHING or (declared == ANYTHING and not effect.wanted):
            continue
        if declared == "$agent" or not declared.startswith("$"):
            if term != (ROBOT if declared == "$agent" else declared):
                return None
        elif term == ROBOT or values.setdefault(declared[1:], term) != term:
            return None
    return values
