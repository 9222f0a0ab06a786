"""YAML files checked against a schema, with errors that name the line."""

import difflib
import functools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

import pydantic
import yaml
from pydantic_core import ErrorDetails

from tandem_core.errors import BadInput
from tandem_core.files import read_text, update_atomically
from tandem_core.names import plain
from tandem_core.yaml_text import LARGEST_FILE as LARGEST_FILE
from tandem_core.yaml_text import dump_yaml, outline
from tandem_core.yaml_text import parse_yaml as parse_yaml

FORMAT = 1


class Schema(pydantic.BaseModel):
    """A frozen value that is read from a file. A misspelt key is an error, not a silent default."""

    model_config = pydantic.ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        populate_by_name=True,
        defer_build=True,
    )

    @pydantic.model_validator(mode="before")
    @classmethod
    def _in_any_case(cls, data: Any) -> Any:
        """Keys, and values that are one of a few, may be written in any letter case."""
        if not isinstance(data, dict):
            return data
        known, respelt = _spellings(cls), {}
        for written, value in data.items():
            key = (
                written if written in known or plain(str(written)) not in known else plain(written)
            )
            if key in respelt:
                raise ValueError(f"the key {key!r} appears twice")
            respelt[key] = _chosen(value, choices) if (choices := known.get(key)) else value
        return respelt


S = TypeVar("S", bound=Schema)


def load(schema: type[S], path: Path) -> S:
    return parse(schema, read_text(path, LARGEST_FILE), path)


def parse(schema: type[S], text: str, source: str | Path = "") -> S:
    return validate(schema, parse_yaml(text, source), source, text)


def validate(schema: type[S], data: Any, source: str | Path = "", text: str = "") -> S:
    """Check plain data. Given the YAML `text` that it came from, an error names the line."""
    if not isinstance(data, dict):
        found = "is empty" if data is None else "must hold `key: value` lines"
        raise BadInput(found, source)
    if "format" in schema.model_fields:
        check_format(data, source)
    try:
        return schema.model_validate(data)
    except pydantic.ValidationError as error:
        problems = error.errors()
        # A misspelt key also shows up as a missing one; the misspelling is the cause.
        problem = next((p for p in problems if p["type"] == "extra_forbidden"), problems[0])
        raise BadInput(_cause(problem), source, _place(problem["loc"], data, text)) from error


def dump(value: Schema, always: Iterable[str] = ()) -> str:
    """Readable YAML that leaves out what has its default value, but for the fields in `always`."""
    data = {name: getattr(value, name) for name in always}
    data |= value.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    return dump_yaml(data)


def save(value: Schema, path: Path, mode: int | None = None) -> None:
    """Store a value with its format. A file that a later version wrote is left as it is."""

    def content() -> str:
        refuse_later_format(path)
        return dump(value, always=["format"])

    update_atomically(path, content, mode)


def refuse_later_format(path: Path) -> None:
    """Raise if there is a file, and it is in a format that this version does not know."""
    try:
        data = parse_yaml(read_text(path, LARGEST_FILE))
    except BadInput:
        return
    if isinstance(data, dict):
        check_format(data, path)


def entry(data: Mapping[Any, Any], key: str) -> Any:
    """The value for a key in any letter case, for a caller that must look before it validates."""
    return data.get(_as_in(data, key))


def place_in(path: Path, location: Sequence[str | int]) -> str:
    """The line and the keys that lead to a value, for an error that is found after loading."""
    text = read_text(path, LARGEST_FILE)
    return _place(location, parse_yaml(text, path), text)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The end of an error message: the nearest known word, or else all of them."""
    choices = sorted(known)
    nearest = difflib.get_close_matches(plain(word), choices, n=1)
    return f"did you mean {nearest[0]!r}?" if nearest else f"known: {', '.join(choices) or 'none'}"


def check_format(data: Mapping[Any, Any], source: str | Path) -> None:
    """It comes first, since a later format is sure to have keys that this one lacks."""
    version = entry(data, "format")
    if version is not None and str(version).strip().removesuffix(".0") != str(FORMAT):
        cause = f"has format {version!s:.40}, and this version of Tandem reads format {FORMAT}"
        raise BadInput(cause, source)


@functools.cache
def _spellings(schema: type[Schema]) -> dict[str, dict[str, Any]]:
    """For each key, the values that it is limited to, by their plain text."""
    return {
        key: {plain(str(choice)): choice for choice in _choices(field.annotation)}
        for name, field in schema.model_fields.items()
        for key in (name, field.alias or name)
    }


def _choices(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) is Literal:
        yield from get_args(annotation)
    elif isinstance(annotation, type) and issubclass(annotation, StrEnum):
        yield from annotation
    else:
        for part in get_args(annotation):
            yield from _choices(part)


def _chosen(value: Any, choices: Mapping[str, Any]) -> Any:
    if isinstance(value, list):
        return [_chosen(each, choices) for each in value]
    return choices.get(plain(value), value) if isinstance(value, str) else value


def _as_in(data: Mapping[Any, Any], key: str | int) -> Any:
    """A key as the file spells it."""
    return key if key in data else next((k for k in data if plain(str(k)) == key), key)


def _cause(problem: ErrorDetails) -> str:
    match problem["type"]:
        case "extra_forbidden":
            return "no such key here"
        case "missing":
            return "is required"
        case "value_error":
            return str(problem["ctx"]["error"])
        case "string_pattern_mismatch" if problem["ctx"]["pattern"] == "^[a-z][a-z0-9_]*$":
            return f"should be small letters, digits and _, not {problem['input']!r:.60}"
        case _ if problem["input"] is None:
            return "has no value"
    message = problem["msg"].replace("Input should", "should").replace("a valid tuple", "a list")
    message = re.sub(r"a valid dictionary( or instance of \w+)?", "`key: value` lines", message)
    return f"{message}, not {repr(problem['input'])[:60]}"


def _place(location: Sequence[str | int], data: Any, text: str) -> str:
    """Such as "line 7, steps[2].do". A location's tail may name a union's branch: that is cut."""
    node = outline(text) if text else None
    line = None
    path = ""
    for part in location:
        if isinstance(data, list) and isinstance(part, int) and part < len(data):
            path, data = f"{path}[{part}]", data[part]
            node = node.value[part] if isinstance(node, yaml.SequenceNode) else None
            line = node.start_mark.line if node else line
        elif isinstance(data, dict):
            part = _as_in(data, part)
            path, data = f"{path}.{part}", data.get(part)
            pairs = node.value if isinstance(node, yaml.MappingNode) else []
            key, node = next(((k, v) for k, v in pairs if k.value == str(part)), (None, None))
            line = key.start_mark.line if key else line
    return ", ".join(filter(None, ["" if line is None else f"line {line + 1}", path.lstrip(".")]))
