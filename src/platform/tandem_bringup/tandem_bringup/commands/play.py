"""`tandem play` and `tandem demo`."""

import functools
import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from tandem_bringup import player
from tandem_bringup.audience import Audience
from tandem_bringup.commands.options import Knowledge, Seed, Settings
from tandem_bringup.flaws import refuse_flaws
from tandem_bringup.layout import Layout, parse_settings
from tandem_bringup.narrator import Narrator
from tandem_bringup.scenario import load_scenario
from tandem_core.errors import BadInput
from tandem_core.files import shipped
from tandem_core.profile import load_profile
from tandem_core.schema import place_in

WATCHABLE = 2.0

Speed = Annotated[
    float, typer.Option(min=0, help="At most this many times real time; 0 for no limit.")
]


def play(
    file: Annotated[Path, typer.Argument(help="A scenario.")],
    robot: Annotated[str, typer.Option(help="A robot's name or profile, over the file's.")] = "",
    sim: Annotated[str, typer.Option(help="builtin, gazebo, or emulator.")] = "builtin",
    knowledge: Knowledge = None,
    seed: Seed = 0,
    as_json: Annotated[bool, typer.Option("--json", help="Print the outcome as JSON.")] = False,
    speed: Speed = 0.0,
    settings: Settings = None,
    console: Annotated[bool, typer.Option("--console", help="Serve the console too.")] = False,
) -> None:
    """Play a scenario in simulation. The exit status is 1 if it does not go as expected."""
    if sim == "none":
        raise BadInput("a scenario needs a simulator to stage it, and to judge it", "--sim none")
    parts = list(load_scenario(file).parts())
    narrator = Narrator(Console(stderr=as_json, highlight=False))
    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as fresh:
        layouts = []
        for depth, part in enumerate(parts):
            if not robot and not part.robot:
                raise BadInput("is required, here or as --robot", file, "robot")
            try:
                profile = load_profile(robot or part.robot)
            except BadInput as error:
                raise (error if robot else BadInput(str(error), file, "robot")) from None
            site = part.site_from(file)
            refuse_flaws(part, profile, profile.load_site(site), file, depth)
            layout = Layout(profile, sim, knowledge=knowledge or Path(fresh), site=site, seed=seed)
            layout = replace(player.headless(layout), settings=parse_settings(settings or ()))
            layouts.append(replace(layout, speed=speed, host=profile.own_host()))
            for host in layouts[-1].hosts_left():
                cause = "needs a `run`, since a scenario starts every process itself"
                raise BadInput(cause, profile.path, place_in(profile.path, ["hosts", host]))
        audience = Audience(narrator.caption) if console else None
        outcomes = [
            player.play(part, layout, narrator, audience)
            for part, layout in zip(parts, layouts, strict=True)
        ]
    outcome = functools.reduce(lambda earlier, later: later.after(earlier), outcomes)
    if as_json:
        print(json.dumps(outcome.as_json()))
    verdict = f"{len(outcome.failures)} failed" if outcome.failures else "All as expected"
    pace = outcome.simulated / outcome.elapsed
    print(f"\n{verdict}: {outcome.simulated:.0f} s at {pace:.1f}x real time.", file=sys.stderr)
    raise typer.Exit(bool(outcome.failures))


def demo(
    knowledge: Knowledge = None,
    seed: Seed = 0,
    speed: Annotated[
        float | None,
        typer.Option(
            min=0,
            help="At most this many times real time; 0 for no limit.",
            show_default=f"{WATCHABLE:g} on a terminal, else 0",
        ),
    ] = None,
    settings: Settings = None,
) -> None:
    """Teach BERT2 by showing and telling; then an iCub uses what it learned."""
    if speed is None:
        speed = WATCHABLE if sys.stdout.isatty() else 0.0
    file = shipped("config", "scenarios", "demo.yaml")
    play(file, knowledge=knowledge, seed=seed, speed=speed, settings=settings, console=True)
