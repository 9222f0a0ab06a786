"""`tandem up`."""

import asyncio
import collections
import contextlib
import signal
import sys
import termios
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from tandem_bringup.audience import on_address
from tandem_bringup.commands.options import Knowledge, Seed, Settings
from tandem_bringup.flaws import refuse_flaws
from tandem_bringup.layout import Layout, parse_settings, usual_scene
from tandem_bringup.prompt import Prompt
from tandem_bringup.scenario import Scenario, load_scenario
from tandem_bringup.stack import Stack
from tandem_bringup.stagehand import Stagehand
from tandem_core import extras
from tandem_core.errors import BadInput
from tandem_core.profile import load_profile
from tandem_ros import session
from tandem_ros.links import Links
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode
from tandem_ros.session import Session

RESTARTS = 3


def up(
    robot: Annotated[str, typer.Option(help="A robot's name, or its profile.")] = "icub",
    sim: Annotated[str, typer.Option(help="builtin, gazebo, emulator, or none.")] = "builtin",
    namespace: Annotated[str, typer.Option(help="To run several robots side by side.")] = "",
    knowledge: Knowledge = None,
    scene: Annotated[
        Path | None, typer.Option(help="A scenario whose things and people to start with.")
    ] = None,
    site: Annotated[str, typer.Option(help="A site, or a map, over the profile's.")] = "",
    seed: Seed = 0,
    without: Annotated[list[str] | None, typer.Option(metavar="NODE", help="Leave it out.")] = None,
    settings: Settings = None,
    host: Annotated[
        str, typer.Option(metavar="NAME", help="Start only this host's share of the profile.")
    ] = "",
    open_dds: Annotated[
        bool, typer.Option("--open-dds", help="Let other machines find, and command, the robot.")
    ] = False,
    open_console: Annotated[
        bool,
        typer.Option("--open-console", help="Serve the console to the network, with a token."),
    ] = False,
) -> None:
    """Run a robot until interrupted, with a prompt to talk to it."""
    profile = load_profile(robot)
    if "speech" in set(profile.nodes) - set(without or ()) and not extras.is_installed("speech"):
        print(f"tandem: the robot will not hear or speak, since {extras.advice('speech')}")
        without = [*(without or ()), "speech"]
    scenario = Scenario()
    if scene := scene or usual_scene(profile, site):
        scenario = load_scenario(scene)
        site = site or scenario.site_from(scene)
        refuse_flaws(scenario, profile, profile.load_site(site), scene)
    layout = Layout(
        profile,
        sim=sim,
        namespace=namespace,
        knowledge=knowledge,
        scene=scene,
        site=site,
        seed=seed,
        without=frozenset(without or ()),
        settings=parse_settings(settings or ()),
        open_dds=open_dds,
        open_console=open_console,
        host=profile.own_host(host),
        alone=bool(host),
    )

    async def attend(running: Session) -> None:
        running.end_on(signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
        node = running.probe(
            "prompt", layout.absolute_namespace, robot=str(profile.path), site=site
        )
        stagehand = Stagehand(node) if layout.simulated else None
        if stagehand:
            stagehand.people = scenario.names
        prompt = Prompt(node, layout.profile.title, stagehand)
        on_address(node, lambda address: prompt.show(f"The console is at {address}"))
        if layout.host:
            _tell_of_hosts(layout, node, prompt)
        node.spawn(prompt.listen())
        await _supervise(stack, prompt)

    with _terminal_restored(), Stack(layout) as stack, contextlib.suppress(asyncio.CancelledError):
        session.run(attend)


def _tell_of_hosts(layout: Layout, node: TandemNode, prompt: Prompt) -> None:
    address = layout.profile.hosts[layout.host].address
    prompt.show(f"This is {layout.host}. Whoever can reach {address} can command the robot.")
    for other in layout.hosts_left():
        prompt.show(f"On {other}, run the same command with --host {other}.")
    links = Links([node], layout.host, layout.profile.link_timeout)
    links.on_cut.append(lambda host: prompt.show(f"tandem: the link to {host} is cut"))
    links.on_return.append(lambda host: prompt.show(f"tandem: the link to {host} is back"))


async def _supervise(stack: Stack, prompt: Prompt) -> None:
    """Report each process that dies, and start it again unless that is no use."""
    restarts: collections.Counter[str] = collections.Counter()
    while True:
        await wall_sleep(0.25)
        for name, death in stack.deaths().items():
            restarts[name] += 1
            if isinstance(death, BadInput) or restarts[name] > RESTARTS:
                raise death
            prompt.show(f"tandem: {death}; starting it again")
            stack.start(name)


@contextlib.contextmanager
def _terminal_restored() -> Iterator[None]:
    """The prompt's thread is left in readline, which has turned the terminal's echo off."""
    if not sys.stdin.isatty():
        yield
        return
    modes = termios.tcgetattr(sys.stdin)
    try:
        yield
    finally:
        with contextlib.suppress(termios.error):
            termios.tcsetattr(sys.stdin, termios.TCSANOW, modes)
            print()
