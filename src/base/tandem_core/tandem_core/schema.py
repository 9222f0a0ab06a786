"""YAML files checked against a schema, with errors that name the line."""

import difflib
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pydantic
import yaml
from pydantic_core import ErrorDetails

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, read_text

LARGEST_FILE = 4 * MEGABYTE
DEEPEST_NESTING = 40
MOST_VALUES = 200_000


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
    return yaml.dump(
        data,
        Dumper=_Dumper,
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
        width=100,
    )


def place_in(path: Path, location: Sequence[str | int]) -> str:
    """The line and the keys that lead to a value, for an error that is found after loading."""
    text = read_text(path, LARGEST_FILE)
    return _place(location, parse_yaml(text, path), text)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The end of an error message: the nearest known word, or else all of them."""
    choices = sorted(known)
    nearest = difflib.get_close_matches(word.casefold(), choices, n=1)
    return f"did you mean {nearest[0]!r}?" if nearest else f"known: {', '.join(choices) or 'none'}"


class _Loader(yaml.CSafeLoader):
    """YAML 1.2's scalars, in which `yes`, `no`, `on`, `12:30` and dates are text."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key {key.value!r} appears twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


class _Dumper(yaml.SafeDumper):
    """Quotes any text that either version of YAML would read as something else."""


_Loader.yaml_implicit_resolvers = {}
for _tag, _pattern, _first in (
    ("null", r"~|null|Null|NULL|", ["~", "n", "N", ""]),
    ("bool", r"true|True|TRUE|false|False|FALSE", "tTfF"),
    ("int", r"[-+]?(0|[1-9][0-9]{0,17})", "-+0123456789"),
    ("float", r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", "-+.0123456789"),
    ("float", r"[-+]?[0-9]+[eE][-+]?[0-9]+|[-+]?\.(inf|nan|Inf|NaN|INF|NAN)", "-+.0123456789"),
    ("merge", r"<<", "<"),
):
    for _class in (_Loader, _Dumper):
        _class.add_implicit_resolver(
            f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), list(_first)
        )


def parse_yaml(text: str, source: str | Path = "") -> Any:
    try:
        _check_size(text)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f"line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        cause = f"{error.problem} {error.context}" if error.context else str(error.problem)
        lines = text.split("\n")[max(0, mark.line - 1) : mark.line + 1] if mark else []
        for character, name in (("\t", "a tab"), ("\u00a0", "a no-break space")):
            if character in "".join(lines):
                cause += f" (there is {name} here, where YAML wants plain spaces)"
        raise BadInput(cause, source, place) from error
    except (yaml.YAMLError, ValueError) as error:
        raise BadInput(f"not YAML: {' '.join(str(error).split())}", source) from error


def _check_size(text: str) -> None:
    """Refuse deep nesting, and aliases that expand to too much, before anything is built."""
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    count = 0
    for event in yaml.parse(text, _Loader):
        count += 1
        if isinstance(event, yaml.AliasEvent):
            circular = any(anchor == event.anchor for anchor, _ in opened)
            count += MOST_VALUES if circular else sizes.get(event.anchor, 0)
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            sizes[anchor] = count - start
        if len(opened) > DEEPEST_NESTING or count > MOST_VALUES:
            problem = f"more than {DEEPEST_NESTING} levels deep or {MOST_VALUES} values long"
            mark: Any = event.start_mark
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=mark)


def _cause(problem: ErrorDetails) -> str:
    match problem["type"]:
        case "extra_forbidden":
            return "no such key here"
        case "missing":
            return "is required"
        case "value_error":
            return str(problem["ctx"]["error"])
    message = problem["msg"].replace("Input should", "should").replace("a valid tuple", "a list")
    message = re.sub(r"a valid dictionary( or instance of \w+)?", "`key: value` lines", message)
    return f"{message}, not {repr(problem['input'])[:60]}"


def _place(location: Sequence[str | int], data: Any, text: str) -> str:
    """Such as "line 7, steps[2].do". A location's tail may name a union's branch: that is cut."""
    node = yaml.compose(text, _Loader) if text else None
    line = None
    path = ""
    for part in location:
        if isinstance(data, list) and isinstance(part, int) and part < len(data):
            path, data = f"{path}[{part}]", data[part]
            node = node.value[part] if isinstance(node, yaml.SequenceNode) else None
            line = node.start_mark.line if node else line
        elif isinstance(data, dict):
            path, data = f"{path}.{part}", data.get(part)
            pairs = node.value if isinstance(node, yaml.MappingNode) else []
            key, node = next(((k, v) for k, v in pairs if k.value == str(part)), (None, None))
            line = key.start_mark.line if key else line
    return ", ".join(filter(None, ["" if line is None else f"line {line + 1}", path.lstrip(".")]))
