"""`tandem net`."""

import asyncio
import signal
import sys
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Annotated

import typer
from rclpy.duration import Duration

from tandem_core.errors import BadInput, SkillFailed
from tandem_core.files import read_text
from tandem_core.library import parse_item
from tandem_core.program import Program
from tandem_core.skill import Request
from tandem_executive.nets import deadlock, log, pnml
from tandem_executive.ros.nets import NETS, moment_to_msg
from tandem_msgs import msg
from tandem_ros import qos, session
from tandem_ros.mirror import LibraryMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import RequestClient

DISCOVERY = 2.0
"""Seconds for which a replay waits for a console to find it."""

File = Annotated[Path, typer.Argument(help="A net in PNML, or a program in YAML.")]
Namespace = Annotated[str, typer.Option(help="The robot's namespace, if it has one.")]

net = typer.Typer(help="Check, run, teach, export and replay Petri nets.", no_args_is_help=True)


@net.command()
def check(file: File) -> None:
    """Say whether a net, or one within it, can deadlock."""
    program = _read(file)
    print(f"{program.name} cannot deadlock: {_check(program, file)} markings checked.")


@net.command()
def run(
    file: File,
    values: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", help="Arguments and roles.")
    ] = None,
    namespace: Namespace = "",
) -> None:
    """Have the running robot do it, once. Ctrl-C cancels it."""
    program, given = _read(file), dict(map(_pair, values or []))
    cast = {role: given.pop(role) for role in program.roles if role in given}
    request = Request(program.name, given, cast=cast, program=program)
    try:
        _with_node(lambda node: RequestClient(node).run(request), namespace)
    except SkillFailed as failed:
        print(f"{program.name} failed: {failed}")
        raise typer.Exit(1) from None
    print(f"{program.name} is done.")


@net.command()
def teach(file: File, namespace: Namespace = "") -> None:
    """Add it to what the running robot knows, as a command or a shared plan of that name."""
    program = _read(file)
    _check(program, file)
    _with_node(lambda node: LibraryMirror(node).save([program]), namespace)
    print(f"The robot knows {program.name}.")


@net.command()
def export(file: File) -> None:
    """Write any program as PNML, on standard output."""
    sys.stdout.buffer.write(pnml.write(_read(file)).encode())


@net.command()
def replay(
    file: Annotated[Path, typer.Argument(help="A log in private/nets of the knowledge folder.")],
    speed: Annotated[float, typer.Option(min=0.01, help="Times as fast as it ran.")] = 1.0,
    namespace: Namespace = "",
) -> None:
    """Show a logged run again, here and in the console. Nothing moves."""
    moments = list(log.read(file))
    if not moments:
        raise BadInput("is empty", file)

    async def play(node: TandemNode) -> None:
        shown = node.create_publisher(msg.Net, NETS, qos.EVENTS)
        await asyncio.sleep(DISCOVERY)
        start = last = moments[0][0]
        for time, moment in moments:
            await asyncio.sleep((time - last) / speed)
            last = time
            shown.publish(moment_to_msg(moment, node.now()))
            print(f"{time - start:7.2f} s  {moment.in_words()}", flush=True)
        shown.wait_for_all_acked(Duration(seconds=DISCOVERY))

    _with_node(play, namespace)


def _read(file: Path) -> Program:
    text = read_text(file)
    item = pnml.parse(text, file) if text.lstrip().startswith("<") else parse_item(text, file)
    if not isinstance(item, Program):
        raise BadInput("is not a program", file)
    return item


def _check(program: Program, file: Path) -> int:
    try:
        return sum(asyncio.run(deadlock.check(step.net)) for step in program.walk() if step.net)
    except SkillFailed as failed:
        raise BadInput(f"can deadlock: {failed.detail}", file) from None


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise BadInput(f"{text!r} must be written as name=value")
    return name, value


def _with_node(work: Callable[[TandemNode], Awaitable[None]], namespace: str) -> None:
    async def main(ros: session.Session) -> None:
        ros.end_on(signal.SIGINT, signal.SIGTERM)
        await work(ros.probe("net", namespace or None))

    try:
        session.run(main)
    except asyncio.CancelledError:
        raise typer.Exit(130) from None
