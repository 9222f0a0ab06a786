"""What the robot may do unasked: needs that it can see, and ways to meet them."""

import itertools
import string
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Self

from pydantic import Field, model_validator

from tandem_core.documents import ConditionText, Name
from tandem_core.facts import Condition
from tandem_core.program import Program, Step
from tandem_core.schema import Schema
from tandem_core.skill import Priority, Request
from tandem_core.world import World

PERSON = "person"
MOST_BINDINGS = 1000

Things = dict[Name, tuple[Name, ...]]
"""For each `$name`, what a thing may be called to stand for it."""


class Way(Schema):
    goal: str = Field(min_length=1)
    """As in "I will ...", such as "give you the $drink"."""
    offer: str = ""
    """The question for someone it does not know. Without one, it never asks."""
    things: Things = Field(default_factory=dict)
    possible: tuple[ConditionText, ...] = Field((), alias="if")
    steps: tuple[Step, ...] = Field(min_length=1)
    achieved: tuple[ConditionText, ...] = ()
    undo: tuple[Step, ...] = ()
    """Tried when the goal is dropped half way."""


class Initiative(Schema):
    name: Name
    things: Things = Field(default_factory=dict)
    when: tuple[ConditionText, ...] = Field(min_length=1)
    lasting: float = Field(2.0, ge=0, le=3600)
    """Seconds for which the sign must last."""
    again_after: float = Field(120.0, ge=1, le=86_400)
    """Seconds before the same person is approached about it again."""
    ways: tuple[Way, ...] = Field(min_length=1)
    """The first that is possible is taken."""

    @model_validator(mode="after")
    def _is_closed(self) -> Self:
        for way in self.ways:
            names = (PERSON, *self.things, *way.things)
            Program(name=self.name, arguments=names, steps=way.steps + way.undo)
            texts = (*self.when, *way.possible, *way.achieved, way.goal, way.offer)
            for name in string.Template(" ".join(texts)).get_identifiers():
                if name not in names:
                    raise ValueError(f"${name} is not among the things of {self.name!r}")
        return self

    def signs(self, person: str, world: World) -> dict[str, str] | None:
        """What each name stands for, if the person shows this need."""
        return next(_bindings({PERSON: person}, self.things, self.when, world), None)

    def way(self, values: Mapping[str, str], world: World) -> "Undertaking | None":
        for way in self.ways:
            for bound in _bindings(values, way.things, way.possible, world):
                return Undertaking(self.name, way, bound)
        return None


class Initiatives(Schema):
    format: Literal[1] = 1
    initiatives: tuple[Initiative, ...] = Field((), max_length=1000)


@dataclass(frozen=True)
class Undertaking:
    """One way, for one person and these things."""

    need: str
    way: Way
    values: Mapping[str, str]

    def words(self, text: str, world: World) -> str:
        names = {key: world.name(value) for key, value in self.values.items()}
        return string.Template(text).safe_substitute(names)

    @property
    def subject(self) -> str:
        """The thing to point at, if any."""
        return next((self.values[name] for name in self.way.things), "")

    def request(self, steps: tuple[Step, ...], first_step: int = 0) -> Request:
        """It gives way to anything that a person asks for."""
        program = Program(name=self.need, arguments=tuple(self.values), steps=steps)
        return Request(self.need, self.values, Priority.IDLE, {}, first_step, program)

    def is_achieved(self, world: World) -> bool:
        return _hold(self.way.achieved, self.values, world)


def _bindings(
    given: Mapping[str, str], things: Things, conditions: Sequence[str], world: World
) -> Iterator[dict[str, str]]:
    choices = [
        [thing.id for name in names for thing in world.candidates(name)]
        for names in things.values()
    ]
    for chosen in itertools.islice(itertools.product(*choices), MOST_BINDINGS):
        values = {**given, **dict(zip(things, chosen, strict=True))}
        if _hold(conditions, values, world):
            yield values


def _hold(conditions: Sequence[str], values: Mapping[str, str], world: World) -> bool:
    return all(Condition.parse(text).bound(values).holds(world.facts) for text in conditions)
