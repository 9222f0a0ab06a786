"""`tandem bench speed.perception`: poses through the egosphere and the primitives."""

import asyncio
import contextlib
import itertools
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from rclpy.publisher import Publisher

from tandem_bringup.benchmarks.speed import relay
from tandem_bringup.benchmarks.speed.usage import processor_seconds
from tandem_bringup.layout import Layout
from tandem_bringup.stack import Stack
from tandem_core.figures import Figure
from tandem_core.profile import load_profile
from tandem_core.scene import Scene, Thing
from tandem_msgs import msg
from tandem_ros import convert, qos, session
from tandem_ros.loop import wall_sleep, wall_timeout
from tandem_ros.node import TandemNode

NODES = {"egosphere", "primitives"}
FRAMES = 1000
MARKERS = 10
"""Things that take turns to come into view, so that each frame has a primitive of its own."""


@dataclass
class _Flow:
    sent: int
    answered: int
    load: float
    """Processor seconds a second."""
    cost: float
    """Processor seconds a frame."""


class _Source:
    """Each frame moves one of its things by a millimetre, and brings a marker into view."""

    def __init__(self, node: TandemNode, sent: str, answers: str) -> None:
        self.answered: dict[str, float] = {}
        self.count = 0
        self._node = node
        self._publisher: Publisher = node.create_publisher(msg.Things, sent, qos.EVENTS)
        self._arrived = asyncio.Event()
        self._turn = itertools.count()
        node.create_subscription(msg.Primitive, answers, self._note, qos.EVENTS)

    def lay_out(self, things: int) -> None:
        grid = [Thing(f"t{n}", (0.2 * (n % 50), 0.2 * (n // 50), 0.7)) for n in range(things - 1)]
        self._frame = convert.scene_to_msg(Scene.of([*grid, Thing("m", (-1, 0, 0.7))]), "bench")

    def send(self) -> float:
        turn = next(self._turn)
        self._frame.ids[-1] = f"marker{turn % MARKERS}"
        self._frame.positions[0] = 0.001 * (turn % 2)
        self._frame.positions[-2] = 0.3 * (turn % MARKERS)
        self._frame.header.stamp = convert.stamp(self._node.now())
        self._arrived.clear()
        begun = time.perf_counter()
        self._publisher.publish(self._frame)
        return begun

    async def delay(self, patience: float) -> float | None:
        begun = self.send()
        with contextlib.suppress(TimeoutError):
            async with wall_timeout(patience):
                await self._arrived.wait()
                return self.answered[self._frame.ids[-1]] - begun
        return None

    def _note(self, primitive: msg.Primitive) -> None:
        if primitive.kind == "visible" and primitive.value and primitive.subject[0] == "m":
            self.answered[primitive.subject] = time.perf_counter()
            self.count += 1
            if primitive.subject == self._frame.ids[-1]:
                self._arrived.set()

    async def flow(self, things: int, rate: float, seconds: float, pid: int) -> _Flow:
        async def stream(frames: int) -> float:
            start = time.perf_counter()
            for frame in range(frames):
                await wall_sleep(max(0.0, start + frame / rate - time.perf_counter()))
                self.send()
            return time.perf_counter() - start

        self.lay_out(things)
        await stream(2 * MARKERS)
        await wall_sleep(0.2)
        count, used, frames = self.count, processor_seconds([pid]), round(rate * seconds)
        elapsed = await stream(frames)
        await wall_sleep(0.2)
        used = processor_seconds([pid]) - used
        return _Flow(frames, self.count - count, used / elapsed, used / frames)


def figures() -> Iterator[Figure]:
    profile = load_profile("bert2")
    others = frozenset({*profile.nodes, *profile.drivers} - NODES)
    layout = Layout(profile, sim="none", without=others, settings={"primitives.dropout": 0.0})

    async def main(running: session.Session) -> tuple[list[list[float]], _Flow, _Flow]:
        node = running.probe()
        ours, bare = (
            _Source(node, "egosphere/detections", "primitives"),
            _Source(node, "relay", "relayed"),
        )
        pid = stack.processes["perception"].pid
        return (
            await _delays(ours, bare),
            await ours.flow(200, 100, 10, pid),
            await ours.flow(2000, 20, 10, pid),
        )

    with session.private_domain() as domain, Stack(layout, domain) as stack:
        env = os.environ | {"ROS_DOMAIN_ID": str(domain)}
        with subprocess.Popen([sys.executable, "-m", relay.__name__], env=env) as relaying:
            try:
                (ours, bare), small, large = session.run(main, domain=domain)
            finally:
                relaying.kill()
    for name, share in (("median", 50), ("p99", 99)):
        mine, theirs = (1000 * np.percentile(delays, share) for delays in (ours, bare))
        case = f"A pose in to its primitive out, 50 things: {name}"
        yield Figure(case, f"{mine:.2f} ms, {mine / theirs:.1f}x", f"{theirs:.2f} ms", "3x")
    measured = f"{small.answered} of {small.sent} frames, {small.load:.0%} of a core"
    yield Figure("200 things at 100 Hz", measured, target="all, under one core")
    measured = f"{1000 * large.cost:.1f} ms, {large.cost / small.cost:.1f}x"
    yield Figure("A frame of 2,000 things", measured, f"{1000 * small.cost:.1f} ms for 200", "12x")


async def _delays(*sources: _Source) -> list[list[float]]:
    """In turn, so that each meets the same machine. A frame with no answer took for ever."""
    async with wall_timeout(60):
        for source in sources:
            source.lay_out(50)
            for _ in range(2 * MARKERS):
                while await source.delay(0.5) is None:
                    pass
    delays: list[list[float]] = [[] for _ in sources]
    for _ in range(FRAMES):
        for source, found in zip(sources, delays, strict=True):
            await wall_sleep(0.005)
            found.append(await source.delay(1.0) or np.inf)
    return delays
