"""What a robot can do: a declaration, and the function that carries it out."""

import importlib.util
import inspect
import math
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from pathlib import Path

from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.facts import Condition
from tandem_core.program import Program


class Type(StrEnum):
    THING = "thing"
    PLACE = "place"
    """A named place, the numbers "u v", `table`, `person`, or a thing to put something on.

    On a site, also a room, or the numbers "x y" or "x y theta".
    """
    PERSON = "person"
    TEXT = "text"
    NUMBER = "number"


class Resource(StrEnum):
    ARM = "arm"
    BASE = "base"
    HEAD = "head"
    VOICE = "voice"


@dataclass(frozen=True)
class Argument:
    name: str
    type: Type
    required: bool = True


@dataclass(frozen=True)
class Skill:
    name: str
    summary: str = ""
    doing: str = ""
    verbs: tuple[str, ...] = ()
    arguments: tuple[Argument, ...] = ()
    preconditions: tuple[Condition, ...] = ()
    effects: tuple[Condition, ...] = ()
    resources: frozenset[Resource] = frozenset()

    def check(self, values: Mapping[str, str]) -> None:
        """Refuse arguments that are missing, undeclared or not numbers where they should be."""
        for name in values.keys() - {argument.name for argument in self.arguments}:
            raise SkillFailed(Failure.BAD_ARGUMENTS, name, f"{self.name} takes no {name}")
        for argument in self.arguments:
            value = values.get(argument.name)
            if value is None and argument.required:
                detail = f"{self.name} needs its {argument.name}"
                raise SkillFailed(Failure.BAD_ARGUMENTS, argument.name, detail)
            if value is not None and argument.type == Type.NUMBER and not _is_number(value):
                raise SkillFailed(Failure.BAD_ARGUMENTS, argument.name, f"{value!r} is no number")


class Priority(IntEnum):
    """Usual values. Any number will do, and a higher one takes the resources of a lower."""

    IDLE = -10
    COMMAND = 0
    URGENT = 10


@dataclass(frozen=True)
class Request:
    """An order to run a skill or a program."""

    name: str
    arguments: Mapping[str, str] = field(default_factory=dict)
    priority: int = Priority.COMMAND
    cast: Mapping[str, str] = field(default_factory=dict)
    """Who plays each role of a shared plan."""
    first_step: int = 0
    program: Program | None = None
    """The program that `name` stands for, if it is not in the library."""


@dataclass(frozen=True)
class Performer:
    """A skill with its function: `async def run(provider, **arguments: str)`."""

    skill: Skill
    run: Callable[..., Awaitable[None]]


def skill(
    *,
    doing: str = "",
    verbs: Sequence[str] = (),
    arguments: Mapping[str, Type] | None = None,
    preconditions: Sequence[str] = (),
    effects: Sequence[str] = (),
    resources: Iterable[Resource] = (),
) -> Callable[[Callable[..., Awaitable[None]]], Performer]:
    """Declare the function below as a skill. An argument with a default value is optional."""

    def declare(run: Callable[..., Awaitable[None]]) -> Performer:
        parameters = inspect.signature(run).parameters
        declared = Skill(
            name=run.__name__,
            summary=(inspect.getdoc(run) or "").split("\n")[0],
            doing=doing,
            verbs=tuple(dict.fromkeys([run.__name__.replace("_", " "), *verbs])),
            arguments=tuple(
                Argument(name, kind, parameters[name].default is inspect.Parameter.empty)
                for name, kind in (arguments or {}).items()
            ),
            preconditions=tuple(map(Condition.parse, preconditions)),
            effects=tuple(map(Condition.parse, effects)),
            resources=frozenset(resources),
        )
        return Performer(declared, run)

    return declare


def load_skills(files: Iterable[Path]) -> dict[str, Performer]:
    """The skills declared in these Python files. One that a file only imports is not offered."""
    found: dict[str, Performer] = {}
    for file in files:
        spec = importlib.util.spec_from_file_location(f"tandem_skill_{file.stem}", file)
        if spec is None or spec.loader is None:
            raise BadInput("a skill must be a Python file", file)
        module = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(module)
        except Exception as error:
            raise BadInput(f"cannot be loaded: {type(error).__name__}: {error}", file) from error
        performers = [
            value
            for value in vars(module).values()
            if isinstance(value, Performer) and value.run.__module__ == spec.name
        ]
        if not performers:
            raise BadInput("declares no skill", file)
        found |= {performer.skill.name: performer for performer in performers}
    return found


def _is_number(text: str) -> bool:
    try:
        return math.isfinite(float(text))
    except ValueError:
        return False
