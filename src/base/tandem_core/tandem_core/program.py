"""The one form of taught actions and shared plans."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, Self

from pydantic import Field, model_validator

from tandem_core.documents import ConditionText, Document, Name
from tandem_core.errors import BadInput, Failure
from tandem_core.names import plain
from tandem_core.schema import Schema, did_you_mean

DONE = "done"
FAILED = "failed"
"""The branch for every failure that has none of its own."""

_FORMS = ("do", "steps", "parallel", "wait", "until")


class Step(Schema):
    """Exactly one of `do`, `steps`, `parallel`, `wait` and `until`."""

    who: str = ""
    """The role that does this step. By default, whoever does the enclosing one."""
    do: str = ""
    """A skill or another program."""
    arguments: dict[str, str] = Field(default_factory=dict, alias="with")
    """Names of things and places, or `$name` for one of the program's own arguments."""
    steps: tuple["Step", ...] = ()
    parallel: tuple["Step", ...] = ()
    wait: float | None = Field(None, ge=0, le=86_400)
    until: tuple[ConditionText, ...] = ()
    timeout: float = Field(60.0, gt=0, le=86_400)
    """The bound on `until`, in seconds."""
    says: str = ""
    """The step in words, where those of its parts would be clumsy."""
    shows: tuple[ConditionText, ...] = ()
    """What shows that a partner has done this step, if not the effects of its skills."""
    outcomes: dict[str, tuple["Step", ...]] = Field(default_factory=dict)
    """Steps to take after `done`, after a named failure, or after any other (`failed`)."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        forms = [form for form in _FORMS if getattr(self, form) not in (None, "", ())]
        if len(forms) != 1:
            raise ValueError(f"a step needs exactly one of {', '.join(_FORMS)}")
        if self.arguments and not self.do:
            raise ValueError("`with` belongs to a `do` step")
        known = {DONE, FAILED, *(failure.value for failure in Failure)}
        for outcome in self.outcomes.keys() - known:
            raise ValueError(f"no outcome is called {outcome!r}; {did_you_mean(outcome, known)}")
        return self

    def walk(self) -> Iterator["Step"]:
        """This step and all those within it."""
        yield self
        for group in (self.steps, self.parallel, *self.outcomes.values()):
            for step in group:
                yield from step.walk()


class Program(Document):
    """A composite action or, when it has roles, a shared plan."""

    kind: Literal["program"] = "program"
    arguments: tuple[Name, ...] = ()
    roles: tuple[Name, ...] = ()
    steps: tuple[Step, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _is_closed(self) -> Self:
        for step in self.walk():
            if step.who and step.who not in self.roles:
                raise ValueError(f"{step.who!r} is not among the roles of {self.name!r}")
            for value in step.arguments.values():
                if value.startswith("$") and value[1:] not in self.arguments:
                    raise ValueError(f"{value} is not among the arguments of {self.name!r}")
        return self

    def walk(self) -> Iterator[Step]:
        for step in self.steps:
            yield from step.walk()

    @property
    def calls(self) -> list[str]:
        """The skills and programs that its steps name, in order."""
        return list(dict.fromkeys(plain(step.do) for step in self.walk() if step.do))


def fill(arguments: Mapping[str, str], values: Mapping[str, str]) -> dict[str, str]:
    """A step's arguments, with each `$name` replaced by the value that the program was given."""
    return {
        name: values.get(value[1:], value) if value.startswith("$") else value
        for name, value in arguments.items()
    }


def refuse_recursion(program: Program, others: Mapping[str, Program]) -> None:
    """Raise if `program`, among `others` (keyed by plain name), would end up calling itself."""
    start = plain(program.name)
    routes: list[Sequence[str]] = [[start]]
    seen = set()
    while routes:
        route = routes.pop()
        for name in (program if len(route) == 1 else others[route[-1]]).calls:
            if name == start:
                raise BadInput(f"{program.name!r} would call itself: {' -> '.join([*route, name])}")
            if name in others and name not in seen:
                seen.add(name)
                routes.append([*route, name])
