"""YAML as Tandem reads and writes it: version 1.2's scalars, and bounds on what it expands to."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE
from tandem_core.names import composed

LARGEST_FILE = 4 * MEGABYTE
DEEPEST_NESTING = 40
MOST_VALUES = 200_000

_HINTS = {
    "\t": "there is a tab here, where YAML wants plain spaces",
    "\u00a0": "there is a no-break space here, where YAML wants plain spaces",
    "```": "remove the ``` lines around it",
}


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

    def construct_scalar(self, node: yaml.ScalarNode | yaml.MappingNode) -> str:
        return composed(super().construct_scalar(node))

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        try:
            return super().construct_object(node, deep)
        except (KeyError, IndexError, AttributeError, ValueError) as error:
            problem = f"is not what its tag says, {node.tag.rpartition(':')[2]}"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark) from error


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
        cause += "".join(f" ({hint})" for sign, hint in _HINTS.items() if sign in "".join(lines))
        raise BadInput(cause, source, place) from error
    except yaml.reader.ReaderError as error:
        line = text.encode(errors="replace").count(b"\n", 0, error.position) + 1
        raise BadInput(f"not YAML: {error.reason}", source, f"line {line}") from error
    except (yaml.YAMLError, ValueError) as error:
        raise BadInput(f"not YAML: {' '.join(str(error).split())}", source) from error


def outline(text: str) -> yaml.Node | None:
    """The nodes of a text that parses, each with its line."""
    node: yaml.Node | None = yaml.compose(text, _Loader)
    return node


def dump_yaml(data: Any) -> str:
    return yaml.dump(
        data,
        Dumper=_Dumper,
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
        width=100,
    )


def _check_size(text: str) -> None:
    """Refuse deep nesting, and aliases that expand to too much, before anything is built."""
    anchored: dict[str | None, _Extent] = {}
    opened: list[tuple[str | None, _Extent]] = []
    values = letters = 0
    for event in yaml.parse(text, _Loader):
        values += 1
        depth = 0
        if isinstance(event, yaml.ScalarEvent):
            letters += len(event.value)
            if event.anchor:
                anchored[event.anchor] = _Extent(0, len(event.value))
        elif isinstance(event, yaml.AliasEvent):
            circular = any(anchor == event.anchor for anchor, _ in opened)
            own = _Extent(MOST_VALUES, 0) if circular else anchored.get(event.anchor, _Extent(0, 0))
            values, letters, depth = values + own.values, letters + own.letters, own.depth
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, _Extent(values, letters)))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            depth = start.depth + 1
            anchored[anchor] = _Extent(values - start.values, letters - start.letters, depth)
        if depth and opened:
            opened[-1][1].depth = max(opened[-1][1].depth, depth)
        if len(opened) + depth > DEEPEST_NESTING or values > MOST_VALUES or letters > LARGEST_FILE:
            problem = (
                f"more than {DEEPEST_NESTING} levels deep or {MOST_VALUES} values long"
                if letters <= LARGEST_FILE
                else f"expands to more than the limit of {LARGEST_FILE // MEGABYTE} MB"
            )
            mark: Any = event.start_mark
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=mark)


@dataclass
class _Extent:
    values: int
    letters: int
    depth: int = 0
