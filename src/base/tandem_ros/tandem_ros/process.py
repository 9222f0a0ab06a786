"""`ros2 run tandem_ros process NAME NODE...`: some of the stack's nodes, in one process."""

import argparse
import asyncio
import gc
import json
import signal
import sys
from collections.abc import Sequence
from importlib.metadata import entry_points
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.utilities import remove_ros_args

from tandem_core import extras
from tandem_core.errors import BadInput, TandemError
from tandem_core.schema import did_you_mean
from tandem_ros import lifeline, lockstep, qos, session
from tandem_ros.links import Links
from tandem_ros.loop import wall_sleep
from tandem_ros.session import Session
from tandem_ros.siblings import Siblings

HEARTBEAT = 1.0


def node_class(name: str) -> Any:
    """A package offers a node as an entry point in the group `tandem.nodes`."""
    offered = entry_points(group="tandem.nodes")
    if name not in offered.names:
        raise BadInput(f"no node is called {name!r}; {did_you_mean(name, offered.names)}")
    return offered[name].load()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="process", description=__doc__)
    parser.add_argument("name", help="what to call this process in diagnostics")
    parser.add_argument("nodes", nargs="+")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NODE.PARAMETER=VALUE",
        help="the value is JSON, or else plain text",
    )
    parser.add_argument("--lockstep", action="store_true", help="have the simulator wait for us")
    parser.add_argument("--parent", type=int, metavar="PID", help="end when this process does")
    parser.add_argument("--lifeline", action="store_true", help="end when standard input does")
    parser.add_argument("--host", help="where this runs: skills then halt if another host is lost")
    parser.add_argument("--link-timeout", type=float, default=0.5, metavar="SECONDS")
    return parser


def _parameters(settings: Sequence[str], node: str) -> dict[str, Any]:
    parameters = {}
    for setting in settings:
        key, _, text = setting.partition("=")
        if key.startswith(f"{node}."):
            try:
                value = json.loads(text)
            except json.JSONDecodeError:
                value = text
            parameters[key.removeprefix(f"{node}.")] = value
    return parameters


async def _serve(running: Session, options: argparse.Namespace) -> None:
    running.end_on(signal.SIGINT, signal.SIGTERM)
    for name in options.nodes:
        with extras.named_if_missing():
            running.add(node_class(name), _parameters(options.set, name))
    gc.freeze()  # what was imported and built so far need never be searched for garbage again
    first = running.nodes[0]
    if options.lockstep:
        lockstep.follow(first, options.name)
    Siblings(running.nodes, options.name)
    links = Links(running.nodes, options.host, options.link_timeout) if options.host else None
    diagnostics = first.create_publisher(DiagnosticArray, "diagnostics", qos.LATCHED)
    while True:
        report = DiagnosticArray()
        report.header.stamp = first.get_clock().now().to_msg()
        report.status = [node.diagnosis() for node in running.nodes]
        report.status += links.diagnoses() if links else []
        for status in report.status:
            status.hardware_id = options.name
        diagnostics.publish(report)
        running.loop.executor.wake()  # for the QoS events that its short path leaves out
        await wall_sleep(HEARTBEAT)


async def _serve_and_leave(running: Session, options: argparse.Namespace) -> None:
    try:
        await _serve(running, options)
    finally:
        lifeline.bound_teardown()


def main() -> int:
    options = _parser().parse_args(remove_ros_args(sys.argv)[1:])
    if options.parent:
        lifeline.end_with_parent(options.parent)
    if options.lifeline:
        lifeline.end_with_input()
    try:
        session.run(lambda running: _serve_and_leave(running, options), arguments=sys.argv)
    except (asyncio.CancelledError, KeyboardInterrupt):
        pass
    except TandemError as error:
        print(f"{options.name}: {error}", file=sys.stderr)
        return 2
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a second Ctrl-C must not cut the teardown short
    return 0


if __name__ == "__main__":
    sys.exit(main())
