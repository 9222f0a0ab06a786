"""Goal files: for each verb, the state of the world that it asks for."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from tandem_core import schema
from tandem_core.documents import ConditionText, Name
from tandem_core.facts import Condition
from tandem_core.meaning import ROLES, Act
from tandem_core.names import plain
from tandem_core.schema import Schema, did_you_mean
from tandem_reasoner.operators import Action, variables

BUILT_IN = Path(__file__).with_name("goals.yaml")

SLOTS = (*ROLES, "topic")
SLOT = re.compile(r"\$(\w+)")


class Recipe(Schema):
    """How a clause becomes a goal."""

    verbs: tuple[Name, ...] = Field(min_length=1)
    """Base forms, or the parser's actions."""
    state: tuple[ConditionText, ...] = Field(min_length=1)
    """All must hold at once. The robot sees to the first that does not."""
    says: str = ""
    topics: tuple[Name, ...] = ()
    qualities: tuple[Name, ...] = ()
    """If given, a clause must have one of these topics, and its object one of these qualities."""
    each: Literal["object", "person"] | None = None
    """The role for which "two" and "all" mean the goal over again."""
    prefers: dict[str, tuple[Name, ...]] = Field(default_factory=dict, alias="with")
    """Values, best first, for the arguments of skills that the state leaves open."""

    @model_validator(mode="after")
    def _speaks_of_roles(self) -> Self:
        for slot in sorted(self.slots - set(SLOTS)):
            raise ValueError(f"${slot} is no part of a sentence; {did_you_mean(slot, SLOTS)}")
        for slot in sorted({*SLOT.findall(self.says), *filter(None, [self.each])} - self.slots):
            raise ValueError(f"${slot} is not in the state")
        return self

    @property
    def slots(self) -> set[str]:
        return {name for text in self.state for name in variables(Condition.parse(text))}

    def suits(self, act: Act) -> bool:
        qualities = act.object.qualities if act.object else ()
        return (
            bool({act.action, plain(act.lemma)} & set(map(plain, self.verbs)))
            and (not self.topics or plain(act.topic) in self.topics)
            and (not self.qualities or bool(set(qualities) & set(self.qualities)))
        )


class GoalFile(Schema):
    format: Literal[1]
    goals: tuple[Recipe, ...] = ()
    first: tuple[ConditionText, ...] = ()
    """Brought about as any errand starts."""
    after_failing: tuple[ConditionText, ...] = ()
    """Brought about, if it can be, before the robot explains why it gave up."""

    @property
    def verbs(self) -> frozenset[str]:
        return frozenset(plain(verb) for recipe in self.goals for verb in recipe.verbs)


@dataclass(frozen=True)
class Goal:
    words: str
    """As a command, such as "bring you a drink"."""
    state: tuple[Condition, ...]
    said_to_be: Mapping[str, str] = field(default_factory=dict)
    """Where the command puts each thing and person."""
    nowhere_else: frozenset[str] = frozenset()
    """Those that would be others, if they were found anywhere else."""
    prefers: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    named: Action | None = None
    """The skill or program that the command names itself."""
    series: int = 0
    """The same for the goals that "all" stands for. They end when no more is found."""


def load_goals(paths: Iterable[Path] = ()) -> GoalFile:
    """Those files, and then the built-in goals."""
    files = [schema.load(GoalFile, path) for path in (*paths, BUILT_IN)]
    return GoalFile(
        format=1,
        goals=tuple(recipe for file in files for recipe in file.goals),
        first=tuple(condition for file in reversed(files) for condition in file.first),
        after_failing=next(file.after_failing for file in files if file.after_failing),
    )
