"""A scenario file: a scene, what people say and do in it, and what must come of that."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from tandem_core import schema
from tandem_core.documents import Name
from tandem_core.errors import BadInput
from tandem_core.names import ROBOT, plain
from tandem_core.schema import Schema, did_you_mean
from tandem_core.workspace import PERSON, Workspace
from tandem_sim import catalogue

_FORMS = ("say", "do", "expect", "expect_no", "check", "add", "narrate")


def _one_of(known: Any, what: str) -> AfterValidator:
    def check(word: str) -> str:
        try:
            return catalogue.one_of(known, word, what)
        except BadInput as error:
            raise ValueError(error.cause) from None

    return AfterValidator(check)


def _place(value: Any) -> str:
    """A place's name, or a spot as the text "u v"."""
    if isinstance(value, str):
        return plain(value)
    pair = isinstance(value, list) and len(value) == 2
    if not pair or not all(type(number) in (int, float) and abs(number) < 10 for number in value):
        raise ValueError(f"should be a place's name or two numbers [u, v], not {value!r}")
    return f"{value[0]} {value[1]}"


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


class Prop(Schema):
    id: Name
    name: Name | None = None
    shape: Annotated[str, _one_of(catalogue.SHAPES, "shape")] = "block"
    colour: Annotated[str, _one_of(catalogue.COLOURS, "colour")] = "red"
    size: Annotated[str, _one_of(catalogue.SIZES, "size")] = "usual"
    mass: float | None = Field(None, ge=catalogue.LIGHTEST, le=catalogue.HEAVIEST)
    at: Place = "middle"


class Deed(Schema):
    who: str = ""
    """By default, the first of the scenario's people."""
    action: Annotated[str, _one_of(catalogue.ACTIONS, "action")]
    object: str = ""
    other: str = Field("", alias="with")
    to: Place = ""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not self.object and self.action not in ("leave", "return", "release"):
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
    wait: Any = None
    """Seconds, alone. Beside `say` or `do`, false to go straight on."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        forms = [form for form in _FORMS if getattr(self, form) is not None]
        if len(forms) > 1 or (not forms and self.wait is None):
            raise ValueError(f"a step has exactly one of {', '.join(_FORMS)} and wait")
        if not forms and not (type(self.wait) in (int, float) and 0 <= self.wait <= 86_400):
            raise ValueError(f"`wait` takes seconds from 0 to 86400, not {self.wait!r}")
        flag = forms in (["say"], ["do"]) and str(self.wait).lower() in _FLAGS
        if forms and self.wait is not None and not flag:
            raise ValueError("`wait` stands alone, or is true or false beside `say` or `do`")
        return self

    @property
    def waits(self) -> bool:
        return _FLAGS.get(str(self.wait).lower(), True)


_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


class Scenario(Schema):
    format: Literal[1] = 1
    robot: str = ""
    things: tuple[Prop, ...] = Field((), max_length=100)
    people: tuple[Name, ...] = ()
    steps: tuple[Cue, ...] = ()
    then: "Scenario | None" = None
    """Played next, with the same knowledge folder."""

    def parts(self) -> Iterator["Scenario"]:
        yield self
        if self.then:
            yield from self.then.parts()

    def flaws(self, workspace: Workspace) -> Iterator[tuple[list[str | int], str]]:
        """Each name that stands for nothing, with its place in the file."""
        ids: list[str] = []
        for number, person in enumerate(self.people):
            if plain(person) in (ROBOT, *map(plain, self.people[:number])):
                yield ["people", number], f"the name {person!r} is taken"
        for number, prop in enumerate(self.things):
            yield from self._admit(prop, ["things", number], ids, workspace)
        for number, cue in enumerate(self.steps):
            here: list[str | int] = ["steps", number]
            if cue.add:
                yield from self._admit(cue.add, [*here, "add"], ids, workspace)
            for name in cue.check or ():
                yield from _unknown("thing", name, ids, [*here, "check", name])
            if deed := cue.do:
                here.append("do")
                if not self.people:
                    yield here, "nobody is there to do this; list someone under `people`"
                yield from _unknown("person", deed.who, self.people, [*here, "who"])
                yield from _unknown("thing", deed.object, ids, [*here, "object"])
                yield from _unknown("thing", deed.other, ids, [*here, "with"])
                if deed.to not in ids and workspace.spot_called(deed.to) is None:
                    yield from _unknown(
                        "place", deed.to, [*workspace.places, PERSON], [*here, "to"]
                    )

    def _admit(
        self, prop: Prop, here: list[str | int], ids: list[str], workspace: Workspace
    ) -> Iterator[tuple[list[str | int], str]]:
        if prop.id in ids:
            yield [*here, "id"], f"the id {prop.id!r} is taken"
        if workspace.spot_called(prop.at) is None:
            yield from _unknown("place", prop.at, [*workspace.places, PERSON], [*here, "at"])
        ids.append(prop.id)


def _unknown(
    what: str, name: str, known: Any, here: list[str | int]
) -> Iterator[tuple[list[str | int], str]]:
    if name and name not in known:
        yield here, f"no {what} is called {name!r}; {did_you_mean(name, known)}"


def load_scenario(path: Path) -> Scenario:
    return schema.load(Scenario, path)


def refuse_flaws(scenario: Scenario, workspace: Workspace, path: Path, depth: int = 0) -> None:
    """`depth` is the number of `then`s that lead to this part of the file."""
    for location, cause in scenario.flaws(workspace):
        raise BadInput(cause, path, schema.place_in(path, ["then"] * depth + location))
