"""`tandem bench speed.robot`: the whole iCub, with its console and its voice, in real time."""

import contextlib
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import median

from std_srvs.srv import Trigger
from trajectory_msgs.msg import JointTrajectory

from tandem_bringup.benchmarks.speed.live import live, table
from tandem_bringup.benchmarks.speed.usage import megabytes, processor_seconds
from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import Rehearsal
from tandem_core.figures import Figure
from tandem_core.profile import SIMULATOR, load_profile
from tandem_ros import qos
from tandem_ros.loop import wall_sleep, wall_timeout

ROUNDS = 12
CONTROLLERS = ("head", "torso", "left_arm", "right_arm", "left_hand", "right_hand")


class _Trials:
    def __init__(self, robot: Rehearsal) -> None:
        self._robot, node = robot, robot.node
        self._commands: list[float] = []
        self._stop, self._resume = (
            node.create_client(Trigger, name) for name in ("stop", "resume")
        )
        self._random = random.Random(0)
        for name in CONTROLLERS:
            topic = f"{name}/joint_trajectory"
            node.create_subscription(JointTrajectory, topic, self._note, qos.EVENTS, raw=True)

    def _note(self, _: bytes) -> None:
        self._commands.append(time.perf_counter())

    async def at_rest(self, case: str) -> Figure:
        await wall_sleep(10)
        pids = [each.pid for name, each in self._robot.stack.processes.items() if name != SIMULATOR]
        used, start = processor_seconds(pids), time.perf_counter()
        await wall_sleep(20)
        load = (processor_seconds(pids) - used) / (time.perf_counter() - start)
        return Figure(case, f"{load:.0%} of a core, {megabytes(pids):.0f} MB", target="10%, 500 MB")

    async def call(self) -> float:
        """The baseline: a service that has nothing to do."""
        await wall_sleep(0.1)
        start = time.perf_counter()
        await self._robot.node.call(self._resume, Trigger.Request())
        return time.perf_counter() - start

    async def command(self, turn: int) -> float:
        self._commands.clear()
        start = time.perf_counter()
        await self._robot.say(f"Touch the {('toy', 'die')[turn % 2]}.", wait=False)
        await _until(lambda: bool(self._commands))
        return self._commands[0] - start

    async def whole_command(self, turn: int) -> float:
        delay = await self.command(turn)
        await self._robot.settled()
        await wall_sleep(3)
        return delay

    async def stop(self, turn: int) -> float:
        """Until the last command of any kind, which is the one that halts the last controller."""
        await self.command(turn)
        await wall_sleep(self._random.uniform(0.2, 1.2))
        start = time.perf_counter()
        await self._robot.node.call(self._stop, Trigger.Request())
        await wall_sleep(1.5)
        last = self._commands[-1]
        await self._robot.node.call(self._resume, Trigger.Request())
        await wall_sleep(1)
        return max(0.0, last - start)


async def _until(check: Callable[[], bool]) -> None:
    async with wall_timeout(30):
        while not check():
            await wall_sleep(0.02)


@contextlib.contextmanager
def _every_core_busy() -> Iterator[None]:
    spin = "import os\nparent = os.getppid()\nwhile os.getppid() == parent: pass"
    with contextlib.ExitStack() as running:
        for _ in os.sched_getaffinity(0):
            process = running.enter_context(subprocess.Popen([sys.executable, "-S", "-c", spin]))
            running.callback(process.kill)
        yield


def _spread(seconds: list[float]) -> str:
    return f"median {1000 * median(seconds):.0f} ms, longest {1000 * max(seconds):.0f} ms"


async def _measure(robot: Rehearsal) -> list[Figure]:
    await robot.stagehand.set_scene(table())
    trials, rounds = _Trials(robot), range(ROUNDS)
    watching = await trials.at_rest("At rest, watching a simulated table")
    calls = [await trials.call() for _ in rounds]
    commands = [await trials.whole_command(turn) for turn in rounds]
    with _every_core_busy():
        busy_calls = [await trials.call() for _ in rounds]
        stops = [await trials.stop(turn) for turn in rounds]
    return [
        watching,
        Figure(
            "A typed command to the first joint command",
            _spread(commands),
            f"a service call: {_spread(calls)}",
            "100 ms",
        ),
        Figure(
            "The stop to the last motion command, every core busy",
            _spread(stops),
            f"a service call: {_spread(busy_calls)}",
            "20 ms",
        ),
    ]


def figures() -> Iterator[Figure]:
    layout = Layout(load_profile("icub"), settings={"console.port": 0})
    bodiless = replace(layout, sim="none", without=frozenset(layout.profile.drivers))
    yield live(bodiless, lambda robot: _Trials(robot).at_rest("At rest, with no simulator"))
    yield from live(layout, _measure)
