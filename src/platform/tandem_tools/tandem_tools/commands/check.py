"""`tandem check`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from tandem_bringup.commands.options import Knowledge, Settings
from tandem_bringup.layout import Layout, parse_settings
from tandem_core.errors import BadInput
from tandem_core.profile import load_profile
from tandem_tools.faults import load_plan, stored_plans
from tandem_tools.ros.inspection import inspect
from tandem_tools.ros.survey import usual_sim


def check(
    robot: Annotated[str, typer.Option(help="A robot's name, or its profile.")] = "icub",
    sim: Annotated[
        str, typer.Option(help="As for `up`. By default builtin, or none for one with no body.")
    ] = "",
    knowledge: Knowledge = None,
    plan: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A program to check, beside those that it knows."),
    ] = None,
    site: Annotated[str, typer.Option(help="A site, or a map, over the profile's.")] = "",
    without: Annotated[list[str] | None, typer.Option(metavar="NODE", help="Leave it out.")] = None,
    settings: Settings = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Check a robot's wiring, parameters and plans, without starting it."""
    profile = load_profile(robot)
    layout = Layout(
        profile,
        sim=sim or usual_sim(profile),
        knowledge=knowledge,
        site=site,
        without=frozenset(without or ()),
        settings=parse_settings(settings or ()),
    )
    if knowledge and not knowledge.expanduser().is_dir():
        raise BadInput("there is no such knowledge folder", knowledge)
    plans, unreadable = stored_plans(knowledge or profile.folder)
    plans |= {path: load_plan(path) for path in plan or ()}
    found = inspect(layout, plans)
    faults = [*found.faults, *unreadable]
    if as_json:
        print(json.dumps({"ok": not faults, "faults": faults, "outside": found.outside}))
    else:
        for line in found.outside:
            print(f"note: the hardware must provide {line}")
        for line in faults:
            print(f"fault: {line}")
        verdict = f"has {_counted(len(faults), 'fault')}" if faults else "is sound"
        looked_at = f"{_counted(found.nodes, 'node')}, {_counted(len(plans), 'program')}"
        print(f"{profile.title} {verdict} with --sim {layout.sim}: {looked_at}.")
    if faults:
        raise typer.Exit(1)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
