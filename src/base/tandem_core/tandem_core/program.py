"""The one form of taught actions and shared plans."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, Self

from pydantic import Field, model_validator

from tandem_core.documents import ConditionText, Document, Name
from tandem_core.errors import BadInput, Failure
from tandem_core.names import plain
from tandem_core.net import Net
from tandem_core.outcomes import DONE, Outcome
from tandem_core.schema import Schema

_FORMS = ("do", "steps", "parallel", "wait", "until", "retry", "net")

OBSTACLE = "obstacle"
"""In a remedy, the argument that stands for the thing that was in the way."""


class Step(Schema):
    """Exactly one of `do`, `steps`, `parallel`, `wait`, `until`, `retry` and `net`."""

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
    """The bound on `until`, and on a net that has nothing to do but wait, in seconds."""
    retry: int | None = Field(None, ge=1, le=100)
    """At the end of a failure's branch: do the branch's step again, at most this many times."""
    net: Net | None = None
    activities: dict[str, "Step"] = Field(default_factory=dict)
    """What a token does in each place of the `net`."""
    says: str = ""
    """The step in words, where those of its parts would be clumsy."""
    shows: tuple[ConditionText, ...] = ()
    """What shows that a partner has done this step, if not the effects of its skills."""
    outcomes: dict[Outcome, tuple["Step", ...]] = Field(default_factory=dict)
    """Steps to take after `done`, after a named failure, or after any other (`failed`)."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        forms = [form for form in _FORMS if getattr(self, form) not in (None, "", ())]
        if len(forms) != 1:
            raise ValueError(f"a step needs exactly one of {', '.join(_FORMS)}")
        if self.arguments and not self.do:
            raise ValueError("`with` belongs to a `do` step")
        for outcome, branch in self.outcomes.items():
            _refuse_retry(branch if outcome == DONE else branch[:-1])
        _refuse_retry(self.parts)
        if self.retry and self.outcomes:
            raise ValueError("`retry` has no outcomes of its own")
        return self

    @model_validator(mode="after")
    def _activities_fit_the_net(self) -> Self:
        if self.net is None:
            if self.activities:
                raise ValueError("`activities` belong to a `net` step")
            return self
        for place in self.activities:
            self.net.need_place(place)
        for name, transition in self.net.transitions.items():
            if transition.catches and not transition.takes.keys() & self.activities.keys():
                raise ValueError(f"{name!r} waits for a failure, but its places do nothing")
        return self

    @property
    def parts(self) -> tuple["Step", ...]:
        """The steps directly within it, but for those of its outcomes."""
        return self.steps or self.parallel or tuple(self.activities.values())

    def retries(self, outcome: str) -> int | None:
        """How often an outcome's branch may do this step again, if it ends by doing so."""
        branch = self.outcomes.get(outcome)
        return branch[-1].retry if branch else None

    def walk(self) -> Iterator["Step"]:
        """This step and all those within it."""
        yield self
        for group in (self.parts, *self.outcomes.values()):
            for step in group:
                yield from step.walk()


def _refuse_retry(steps: Sequence[Step]) -> None:
    if any(step.retry for step in steps):
        raise ValueError("`retry` can only be the last step of a failure's branch")


class Remedy(Schema):
    """Makes a program the branch for one failure of one skill, wherever a step has none."""

    skill: Name
    failure: Failure
    then: Literal["retry", "go_on"] = "retry"


class Program(Document):
    """A composite action; with roles, a shared plan; or a remedy."""

    kind: Literal["program"] = "program"
    arguments: tuple[Name, ...] = ()
    roles: tuple[Name, ...] = ()
    remedy: Remedy | None = None
    steps: tuple[Step, ...] = ()

    @model_validator(mode="after")
    def _is_closed(self) -> Self:
        if not self.steps and not self.remedy:
            raise ValueError("a program needs at least one of `steps`")
        _refuse_retry(self.steps)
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
