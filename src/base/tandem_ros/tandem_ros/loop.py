"""An asyncio event loop that waits in rclpy's executor and keeps ROS time.

Logic is therefore ordinary asyncio with no ROS import, on one thread with the callbacks, and
`asyncio.sleep` and `asyncio.timeout` follow the simulator's clock when there is one.
"""

import asyncio
import contextlib
import select
import selectors
import threading
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from typing import Any, TypeVar

from rclpy.clock import ROSClock
from rclpy.exceptions import InvalidHandle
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
        self._last_time = 0.0
        self._alarms: dict[Callable[[], None], float] = {}
        self._holds = 0
        super().__init__(_RosSelector(self._wait, executor.wake))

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

    @contextlib.contextmanager
    def holding_clock(self) -> Iterator[None]:
        """In lockstep, keep the simulator waiting while work goes on outside the loop."""
        self._holds += 1
        try:
            yield
        finally:
            self._holds -= 1

    def _follow_jump_back(self) -> None:
        """As when a simulator restarts or a bag loops. A wait keeps the time that it had left."""
        before, self._last_time = self._last_time, self.time()
        if self._last_time < before:
            for timer in self._scheduled:  # type: ignore[attr-defined]
                timer._when -= before - self._last_time

    def _wait(self, timeout: float | None) -> None:
        wait = LONGEST_WAIT
        if timeout == 0 or (timeout is not None and not self.clock):
            wait = min(wait, timeout)
        if self._alarms:
            wait = max(0.0, min(wait, min(self._alarms.values()) - time.monotonic()))
        if (
            self.on_idle
            and timeout != 0
            and not self._holds
            and (now := self.time()) != self._idle_at
        ):
            if not self.executor.work(0):
                self._idle_at = now
                self.on_idle()
        else:
            self.executor.work(wait)
        if self.clock:
            self._follow_jump_back()
        for ring in [ring for ring, due in self._alarms.items() if due <= time.monotonic()]:
            del self._alarms[ring]
            ring()


class _RosSelector(selectors.DefaultSelector):
    """The executor cannot wait on a descriptor, so a thread does, and wakes it."""

    def __init__(self, wait: Callable[[float | None], None], wake: Callable[[], None]) -> None:
        super().__init__()
        self._wait, self._wake = wait, wake
        self._waiting = threading.Event()
        self._lookout: threading.Thread | None = None

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if timeout != 0 and len(keys := self.get_map()) > 1:  # the first is asyncio's own
            # Unlike epoll, poll sees what has only just been written to a pseudo-terminal.
            poll = select.poll()
            for key in keys.values():
                poll.register(key.fd, select.POLLIN if key.events & selectors.EVENT_READ else 0)
            if poll.poll(0):
                timeout = 0
            else:
                self._post_lookout()
        self._wait(timeout)
        return super().select(0)

    def close(self) -> None:
        super().close()
        self._waiting.set()

    def _post_lookout(self) -> None:
        self._waiting.set()
        if self._lookout is None:
            self._lookout = threading.Thread(target=self._look_out, name="lookout", daemon=True)
            self._lookout.start()

    def _look_out(self) -> None:
        with contextlib.suppress(ValueError, InvalidHandle):  # the loop has closed
            poll = select.poll()
            poll.register(self.fileno(), select.POLLIN)
            while self._waiting.wait() and self.fileno():
                if poll.poll(LONGEST_WAIT * 1000):
                    self._waiting.clear()
                    self._wake()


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
