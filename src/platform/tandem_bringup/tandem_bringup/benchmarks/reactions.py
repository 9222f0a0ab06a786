"""`tandem bench motor.reactions`: how soon the arm reacts, over real ROS and by the truth."""

import asyncio
import itertools
import math
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from std_msgs.msg import String

from tandem_bringup import player
from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import Rehearsal, rehearse
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import matching
from tandem_core.figures import Figure
from tandem_core.names import ROBOT
from tandem_core.profile import load_profile
from tandem_core.skill import Priority, Request
from tandem_ros import qos
from tandem_ros.skills import RequestClient

DISTURBANCES = ("intercept", "block", "shove")
ROUNDS = 8


@dataclass
class Delays:
    """In simulated seconds. A reaction that never came took for ever."""

    collisions: list[float] = field(default_factory=list)
    corrections: list[float] = field(default_factory=list)
    """From when the simulator heard the words that went with the request."""
    since_sent: list[float] = field(default_factory=list)
    """The same by the sender's clock, which in lockstep is up to two ticks behind."""


class _Trials:
    def __init__(self, robot: Rehearsal, seed: int) -> None:
        self.delays = Delays()
        self._robot, self._rng = robot, np.random.default_rng(seed)
        self._executive = RequestClient(robot.node)
        self._words = robot.node.create_publisher(String, "dialogue/heard", qos.EVENTS)

    async def lay_table(self, action: str) -> None:
        for name, side in (("a", -1), ("b", 1)):
            u, v = side * self._rng.uniform(0.2, 0.7), self._rng.uniform(0.1, 0.9)
            await self._robot.stagehand.stage(action=action, object=name, place=f"{u} {v}")
        await asyncio.sleep(0.6)

    async def collide(self, action: str) -> None:
        grasping = asyncio.create_task(self._run("grasp", "a"))
        if action == "shove":
            await self._under_way()
        begun = self._robot.node.now()
        await self._robot.stagehand.stage(action=action, object="a" * (action == "intercept"))
        await grasping
        await asyncio.sleep(1.0)
        bumped, backed = await self._times("bumpedAt", "backedAwayAt")
        if begun <= bumped < math.inf:  # a hand on a curve may miss the fist
            self.delays.collisions.append(backed - bumped)
        await self._run("rest")

    async def correct(self) -> None:
        first = asyncio.create_task(self._run("touch", "a"))
        await self._under_way()
        sent = self._robot.node.now()
        self._words.publish(String())  # they say nothing, and only start the simulator's stopwatch
        second = asyncio.create_task(self._run("touch", "b", Priority.URGENT))
        await asyncio.sleep(1.0)
        heard, changed = await self._times("heardAt", "changedCourseAt")
        changed = changed if changed > sent else math.inf
        self.delays.corrections.append(changed - (heard if sent <= heard < changed else sent))
        self.delays.since_sent.append(changed - sent)
        first.cancel()
        await asyncio.wait([first])
        await second

    async def _under_way(self) -> None:
        for _ in range(50):
            if matching((await self._robot.stagehand.truth()).facts, ROBOT, "moves"):
                break
            await asyncio.sleep(0.1)
        await asyncio.sleep(self._rng.uniform(0, 0.3))

    async def _run(self, skill: str, thing: str = "", priority: int = Priority.COMMAND) -> None:
        try:
            await self._executive.run(Request(skill, {"object": thing} if thing else {}, priority))
        except SkillFailed as failed:
            if failed.failure != Failure.COLLIDED:
                raise

    async def _times(self, *events: str) -> list[float]:
        facts = (await self._robot.stagehand.truth()).facts
        found = (matching(facts, ROBOT, event) for event in events)
        return [float(times[0].object) if times else math.inf for times in found]


def measure(rounds: int, seed: int = 0) -> Delays:
    """Each round has a collision of each kind, and two corrections."""
    layout = player.headless(Layout(load_profile("trisk"), seed=seed))
    # The Object Schema Model would go on with plans of its own after each collision.
    layout = replace(
        layout,
        without=layout.without | {"vision", "schemas"},
        settings={"simulator.sensors": "../sensors/trisk_tracker.yaml"},
    )

    async def main(robot: Rehearsal) -> Delays:
        trials = _Trials(robot, seed)
        await trials.lay_table("add")
        for _, action in itertools.product(range(rounds), DISTURBANCES):
            await trials.collide(action)
            await trials.lay_table("move")
            if action != "shove":
                await trials.correct()
        return trials.delays

    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as fresh:
        return rehearse(replace(layout, knowledge=Path(fresh)), main)


def figures() -> Iterator[Figure]:
    delays = measure(ROUNDS)
    for case, values, target in (
        ("from a collision to backing away", delays.collisions, "50 ms"),
        ("from a correction to a change of course", delays.corrections, "200 ms"),
        ("the same, by the sender's clock", delays.since_sent, ""),
    ):
        median, longest = 1000 * np.median(values), 1000 * max(values)
        measured = f"median {median:.0f} ms, longest {longest:.0f} ms, of {len(values)}"
        yield Figure(f"Trisk: {case}", measured, target=target)
