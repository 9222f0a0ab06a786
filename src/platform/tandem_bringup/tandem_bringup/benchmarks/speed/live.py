"""A simulated robot that runs in real time, as it does for a user."""

import tempfile
from collections.abc import Awaitable, Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import Rehearsal
from tandem_bringup.scenario import Scenario
from tandem_bringup.stack import Stack
from tandem_core import schema
from tandem_ros import session

T = TypeVar("T")

TABLE = """
things:
  - {id: toy, name: toy, shape: ball, colour: red, at: left}
  - {id: die, name: die, shape: block, colour: green, at: right}
people: [Larry]
"""


def table() -> Scenario:
    return schema.parse(Scenario, TABLE)


def live(layout: Layout, main: Callable[[Rehearsal], Awaitable[T]]) -> T:
    async def whole(running: session.Session) -> T:
        robot = Rehearsal(running.probe("bench", None, **layout.parameters("bench")), stack)
        await robot.ready()
        return await main(robot)

    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as fresh:
        layout = replace(layout, speed=1.0, knowledge=layout.knowledge or Path(fresh))
        with session.private_domain() as domain, Stack(layout, domain) as stack:
            return session.run(whole, domain=domain)
