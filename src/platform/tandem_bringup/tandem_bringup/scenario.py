"""A scenario file: a scene, what people say and do in it, and what must come of that."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from tandem_core import schema
from tandem_core.documents import ConditionText, Name
from tandem_core.errors import BadInput
from tandem_core.names import plain
from tandem_core.schema import Schema
from tandem_core.site import site_file
from tandem_sim import catalogue

_FORMS = (
    "say",
    "do",
    "expect",
    "expect_no",
    "check",
    "add",
    "narrate",
    "stage",
    "operate",
    "holds",
    "until",
)


def _one_of(known: Any, what: str) -> AfterValidator:
    def check(word: str) -> str:
        try:
            return catalogue.one_of(known, word, what)
        except BadInput as error:
            raise ValueError(error.cause) from None

    return AfterValidator(check)


def _place(value: Any) -> str:
    """A place's name, or its numbers as text."""
    if isinstance(value, str):
        return plain(value)
    few = isinstance(value, list) and len(value) in (2, 3)
    if not few or not all(type(number) in (int, float) and abs(number) < 1e4 for number in value):
        raise ValueError(f"should be a place's name or two numbers [u, v], not {value!r}")
    return " ".join(map(str, value))


def _named(value: Any) -> Any:
    return value if isinstance(value, dict | Person) else {"name": value}


def _several(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _pattern(text: str) -> str:
    try:
        re.compile(text)
    except re.error as error:
        raise ValueError(f"{text!r} is not a regular expression: {error}") from None
    return text


def _spoken(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


Place = Annotated[str, PlainValidator(_place)]
Pattern = Annotated[str, AfterValidator(_pattern)]
Conditions = Annotated[tuple[ConditionText, ...], BeforeValidator(_several), Field(min_length=1)]


class Prop(Schema):
    id: Name
    name: Name | None = None
    label: str = ""
    """What a detector of household things takes it for. By default, its name."""
    shape: Annotated[str, _one_of(catalogue.SHAPES, "shape")] = "block"
    colour: Annotated[str, _one_of(catalogue.COLOURS, "colour")] = "red"
    size: Annotated[str, _one_of(catalogue.SIZES, "size")] = "usual"
    mass: float | None = Field(None, ge=catalogue.LIGHTEST, le=catalogue.HEAVIEST)
    at: Place = "middle"


class Person(Schema):
    name: Name
    at: Place = ""
    qualities: tuple[Name, ...] = ()


class Direction(Schema):
    """For the simulator, as it is: the fields of `Stage.srv`."""

    action: Name
    who: str = ""
    object: str = ""
    other: str = ""
    place: Place = ""
    shape: str = ""
    colour: str = ""
    size: str = ""
    mass: float = 0.0
    label: str = ""
    qualities: tuple[str, ...] = ()


class Operation(Schema):
    node: str = Field(pattern=r"^[a-z][a-z0-9_]*$")
    command: Name
    arguments: Annotated[tuple[str, ...], BeforeValidator(_several)] = ()


class Deed(Schema):
    who: str = ""
    """By default, the first of the scenario's people."""
    action: Annotated[str, _one_of(catalogue.ACTIONS, "action")]
    object: str = ""
    other: str = Field("", alias="with")
    to: Place = ""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not self.object and self.action not in (*catalogue.EMPTY_HANDED, "release"):
            raise ValueError(f"`{self.action}` needs an `object`")
        if self.action == "cover" and not self.other:
            raise ValueError("`cover` needs `with`")
        return self


class Whereabouts(Schema):
    """What must be true of a thing. Only the keys that are given are checked."""

    place: str | None = None
    held_by: str | None = None
    on: str | None = None
    covered_by: str | None = None


class Cue(Schema):
    say: Annotated[str, BeforeValidator(_spoken)] | None = None
    do: Deed | None = None
    expect: Pattern | None = None
    expect_no: Pattern | None = None
    check: dict[str, Whereabouts] | None = None
    add: Prop | None = None
    narrate: str | None = None
    stage: Direction | None = None
    operate: Operation | None = None
    holds: Conditions | None = None
    until: Conditions | None = None
    timeout: float = Field(120.0, gt=0, le=86_400)
    wait: Any = None
    """Seconds, alone. Beside `say`, `do` or `stage`, false to go straight on."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        forms = [form for form in _FORMS if getattr(self, form) is not None]
        if len(forms) > 1 or (not forms and self.wait is None):
            raise ValueError(f"a step has exactly one of {', '.join(_FORMS)} and wait")
        if not forms and not (type(self.wait) in (int, float) and 0 <= self.wait <= 86_400):
            raise ValueError(f"`wait` takes seconds from 0 to 86400, not {self.wait!r}")
        flag = forms in (["say"], ["do"], ["stage"]) and str(self.wait).lower() in _FLAGS
        if forms and self.wait is not None and not flag:
            raise ValueError(
                "`wait` stands alone, or is true or false beside `say`, `do` or `stage`"
            )
        if "timeout" in self.model_fields_set and not self.until:
            raise ValueError("`timeout` belongs beside `until`")
        return self

    @property
    def waits(self) -> bool:
        return _FLAGS.get(str(self.wait).lower(), True)


_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


class Scenario(Schema):
    format: Literal[1] = 1
    robot: str = ""
    site: str = ""
    things: tuple[Prop, ...] = Field((), max_length=100)
    people: tuple[Annotated[Person, BeforeValidator(_named)], ...] = ()
    steps: tuple[Cue, ...] = ()
    then: "Scenario | None" = None
    """Played next, with the same knowledge folder."""

    @property
    def names(self) -> list[str]:
        return [person.name for person in self.people]

    def site_from(self, file: Path) -> str:
        """Its site, if it names one, for a scenario that was read from `file`."""
        try:
            return self.site and str(site_file(self.site, file.parent))
        except BadInput as error:
            raise BadInput(error.cause, file, "site") from None

    def parts(self) -> Iterator["Scenario"]:
        yield self
        if self.then:
            yield from self.then.parts()


def load_scenario(path: Path) -> Scenario:
    return schema.load(Scenario, path)
