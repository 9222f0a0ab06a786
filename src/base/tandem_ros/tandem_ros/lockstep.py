"""Simulated time that runs as fast as the stack can follow, and no faster.

Each process reports the time up to which it has done all its work, and the simulator stays a
little ahead of the slowest. A scenario then plays the same on a busy machine as on an idle one.
"""

import asyncio
import contextlib
import time
from collections.abc import Callable, Iterable

from rosgraph_msgs.msg import Clock
from std_msgs.msg import Header

from tandem_ros import convert, discovery, qos
from tandem_ros.loop import running_loop, wall_sleep, wall_timeout
from tandem_ros.node import TandemNode

TOPIC = "clock/handled"

TICK = 0.1
"""Seconds between clock messages. Each one wakes every node, so they are few."""

LEAD = 0.1
"""How far the clock may be ahead of the slowest follower when the next tick starts."""

GIVE_UP = 60.0
"""Seconds by the wall clock after which a silent follower is left behind."""


def follow(node: TandemNode, name: str) -> None:
    """Report this process's progress, as `name`."""
    discovery.report(node, name)
    publisher = node.create_publisher(Header, TOPIC, qos.LATCHED)
    loop = running_loop()
    loop.on_idle = lambda: publisher.publish(
        Header(stamp=convert.stamp(loop.time()), frame_id=name)
    )


class Pacer:
    """The simulator's side: publishes the clock, and waits until the next tick may start."""

    def __init__(
        self,
        node: TandemNode,
        speed: float,
        followers: Iterable[str] = (),
        abreast: Iterable[str] = (),
    ) -> None:
        """`speed` is the most simulated seconds for each real one; 0 sets no limit.

        The clock takes no lead over the followers in `abreast`. They stand between a sensor and
        the stack, so a lead would make their reports seem late beside those of other sensors.
        """
        self._leads = dict.fromkeys(abreast, 0.0)
        self._speed = speed
        self._announced = 0.0
        self._handled = dict.fromkeys(followers, -float("inf"))
        self._heard = asyncio.Event()
        self._due = time.monotonic()
        self._clock = node.create_publisher(Clock, "clock", qos.STREAM)
        self._census = discovery.Census(node) if self._handled else None
        if self._handled:
            node.create_subscription(Header, TOPIC, self._hear, qos.LATCHED_FROM_MANY)

    async def tick(
        self, now: float, publish: Callable[[], None] = lambda: None, brief: float = 0.0
    ) -> None:
        """Once the followers have caught up, `publish` what was sensed, and announce `now`.

        The caller works out each tick while the followers are still busy with the last.
        If the next is `brief`, in seconds, the stack is reacting to something. The clock then takes
        no lead, and goes no faster than the wall's, so that messages cost the time that they take.
        """
        await self._caught_up()
        if census := self._census:  # or a scenario could be half over before two nodes had met
            self._census = None
            await census.agreement()
        publish()
        self._announced = now
        self._clock.publish(Clock(clock=convert.stamp(now)))
        # After a delay, do not rush to make up for it.
        period = TICK / self._speed if self._speed else 0.0
        if brief:
            self._due, period = time.monotonic(), brief / min(self._speed or 1.0, 1.0)
            await self._caught_up(abreast=True)
        self._due = max(self._due + period, time.monotonic())
        await wall_sleep(self._due - time.monotonic())

    async def _caught_up(self, abreast: bool = False) -> None:
        now, give_up = self._announced, time.monotonic() + GIVE_UP

        def wanted(follower: str) -> float:
            return now - (0.0 if abreast else self._leads.get(follower, LEAD)) - 1e-6

        while behind := [n for n, at in self._handled.items() if at < wanted(n)]:
            self._heard.clear()
            with contextlib.suppress(TimeoutError):
                async with wall_timeout(0.2):
                    await self._heard.wait()
                continue
            self._clock.publish(Clock(clock=convert.stamp(now)))  # it is heard by best effort
            if time.monotonic() > give_up:
                self._handled = {n: at for n, at in self._handled.items() if n not in behind}

    def _hear(self, message: Header) -> None:
        if message.frame_id in self._handled:
            self._handled[message.frame_id] = convert.seconds(message.stamp)
            self._heard.set()
