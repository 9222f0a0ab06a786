"""The interface reference, as Markdown, from what the nodes themselves declare."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from tandem_core.parameters import Declaration
from tandem_core.skill import Skill
from tandem_tools.wiring import Endpoint, Kind, Survey

_INTRODUCTION = """# Interface reference

`tandem reference` writes this page from the nodes' own declarations. Names are relative to the
robot's namespace. Set a parameter with `--set NODE.NAME=VALUE`, or under `parameters` in a profile.
A wrong name, type or value is refused at start-up. Where a node's topics depend on the body, those
of the first robot that is named for it are shown.
"""
_ON_EVERY_NODE = ("diagnostics", "clock")
_ROLES = {
    (Kind.TOPIC, True): "Publishes",
    (Kind.TOPIC, False): "Subscribes to",
    (Kind.SERVICE, True): "Serves",
    (Kind.SERVICE, False): "Calls",
    (Kind.ACTION, True): "Serves the action",
    (Kind.ACTION, False): "Calls the action",
}


def page(robots: Mapping[str, Sequence[Survey]]) -> str:
    nodes: dict[str, tuple[Survey, list[str]]] = {}
    skills: dict[tuple[str, str], tuple[Skill, list[str]]] = {}
    for robot, surveys in robots.items():
        for survey in surveys:
            nodes.setdefault(survey.node, (survey, []))[1].append(robot)
            for skill in survey.skills:
                skills.setdefault((skill.name, survey.node), (skill, []))[1].append(robot)
    first = next(iter(nodes.values()))[0].parameters
    shared = [name for name in first if all(name in each.parameters for each, _ in nodes.values())]
    lines = [_INTRODUCTION, "## Skills", ""]
    lines += _table(
        ("Skill", "Node", "Does", "Robots"),
        (
            (f"`{_signature(skill)}`", node, skill.summary, ", ".join(having))
            for (_, node), (skill, having) in sorted(skills.items())
        ),
    )
    lines += ["## Every node", "", *_parameters(first[name] for name in shared)]
    for name, (survey, having) in sorted(nodes.items()):
        lines += [f"## {name}", "", f"On {', '.join(having)}.", "", *_endpoints(survey.endpoints)]
        lines += _parameters(each for key, each in survey.parameters.items() if key not in shared)
    return "\n".join(lines).rstrip() + "\n"


def _signature(skill: Skill) -> str:
    names = (each.name if each.required else f"[{each.name}]" for each in skill.arguments)
    return " ".join([skill.name, *names])


def _endpoints(endpoints: Sequence[Endpoint]) -> Iterator[str]:
    rows = []
    for role, words in _ROLES.items():
        ends = {
            f"`{end.name}` ({re.sub('/(msg|srv|action)/', '/', end.type)})"
            for end in endpoints
            if (end.kind, end.provides) == role and end.name not in _ON_EVERY_NODE
        }
        rows += [f"- **{words}** {', '.join(sorted(ends))}"] if ends else []
    yield from [*rows, ""] if rows else ()


def _parameters(declared: Iterable[Declaration]) -> list[str]:
    def row(each: Declaration) -> tuple[str, ...]:
        within = "{:g} to {:g}".format(*each.within) if each.within else ", ".join(each.choices)
        default = json.dumps(each.default, default=list)
        return (
            f"`{each.name}`",
            type(each.default).__name__,
            f"`{default}`",
            within,
            each.description,
        )

    return _table(("Parameter", "Type", "Default", "Range", ""), map(row, declared))


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(' '.join(_escaped(cell).split()) for cell in cells)} |"

    body = [line(row) for row in rows]
    return [line(headings), "|---" * len(headings) + "|", *body, ""] if body else []


def _escaped(cell: str) -> str:
    return cell.replace("|", "\\|")
