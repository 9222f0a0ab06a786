"""An asyncio event loop that waits in rclpy's executor and keeps ROS time.

Logic is therefore ordinary asyncio with no ROS import, on one thread with the callbacks, and
`asyncio.sleep` and `asyncio.timeout` follow the simulator's clock when there is one.
"""

import asyncio
import contextlib
import selectors
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from typing import Any, TypeVar

from rclpy.clock import ROSClock
from rclpy.task import Future as RosFuture

from tandem_ros.executor import QuickExecutor

T = TypeVar("T")

# Python runs signal handlers only between waits.
LONGEST_WAIT = 0.25


class RosLoop(asyncio.SelectorEventLoop):
    def __init__(self, executor: QuickExecutor) -> None:
        self.executor = executor
        self.clock: ROSClock | None = None
        """The simulated clock to follow, if any."""
        self.on_idle: Callable[[], None] | None = None
        """Called once after the simulated clock has advanced and no work is left."""
        self._idle_at = -1.0
        self._alarms: dict[Callable[[], None], float] = {}
        super().__init__(_RosSelector(self._wait))

    def time(self) -> float:
        return float(self.clock.now().nanoseconds) / 1e9 if self.clock else time.monotonic()

    def call_soon_threadsafe(  # type: ignore[override]
        self, callback: Callable[..., object], *args: Any, context: Any = None
    ) -> asyncio.Handle:
        handle = super().call_soon_threadsafe(callback, *args, context=context)
        self.executor.wake()
        return handle

    @contextlib.contextmanager
    def alarm(self, seconds: float, ring: Callable[[], None]) -> Iterator[None]:
        """Call `ring` if the block lasts `seconds` by the wall clock."""
        self._alarms[ring] = time.monotonic() + seconds
        try:
            yield
        finally:
            self._alarms.pop(ring, None)

    def _wait(self, timeout: float | None) -> None:
        wait = LONGEST_WAIT
        if timeout == 0 or (timeout is not None and not self.clock):
            wait = min(wait, timeout)
        if self._alarms:
            wait = max(0.0, min(wait, min(self._alarms.values()) - time.monotonic()))
        if self.on_idle and timeout != 0 and (now := self.time()) != self._idle_at:
            if not self.executor.work(0):
                self._idle_at = now
                self.on_idle()
        else:
            self.executor.work(wait)
        for ring in [ring for ring, due in self._alarms.items() if due <= time.monotonic()]:
            del self._alarms[ring]
            ring()


class _RosSelector(selectors.DefaultSelector):
    def __init__(self, wait: Callable[[float | None], None]) -> None:
        super().__init__()
        self._wait = wait

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        self._wait(timeout)
        return super().select(0)


def running_loop() -> RosLoop:
    loop = asyncio.get_running_loop()
    assert isinstance(loop, RosLoop), "nodes run on a RosLoop: see tandem_ros.process"
    return loop


@contextlib.asynccontextmanager
async def wall_timeout(seconds: float) -> AsyncIterator[None]:
    """`asyncio.timeout` by the wall clock: for waits on other nodes, which may hold the clock."""
    async with asyncio.timeout(None) as timeout:
        with running_loop().alarm(seconds, lambda: timeout.reschedule(0)):
            yield


async def wall_sleep(seconds: float) -> None:
    rung = asyncio.Event()
    with running_loop().alarm(seconds, rung.set):
        await rung.wait()


def from_ros(future: RosFuture) -> "asyncio.Future[Any]":
    """An rclpy future as one that asyncio can await."""
    bridged = running_loop().create_future()

    def finish(done: RosFuture) -> None:
        if not bridged.done():
            bridged.set_result(done.result())

    future.add_done_callback(finish)
    return bridged


def to_ros(task: "asyncio.Future[T]") -> Awaitable[Any]:
    """What an rclpy callback awaits for `task` to end, however it ends."""
    executor = running_loop().executor
    bridged = RosFuture(executor=executor)

    def finish(_: object) -> None:
        bridged.set_result(None)
        executor.wake()

    task.add_done_callback(finish)
    awaitable: Awaitable[Any] = bridged
    return awaitable
