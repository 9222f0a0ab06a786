"""Running asyncio code that sleeps, without the waiting. For tests and benchmarks."""

import asyncio
import selectors
from collections.abc import Coroutine
from typing import Any, TypeVar

T = TypeVar("T")


class _Skipper(selectors.SelectSelector):
    now = 0.0

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if timeout is None:
            raise RuntimeError("deadlock: every task is waiting, and none for a time")
        self.now += timeout
        return []


class _VirtualLoop(asyncio.SelectorEventLoop):
    def __init__(self) -> None:
        self._skipper = _Skipper()
        super().__init__(self._skipper)

    def time(self) -> float:
        return self._skipper.now


def run(main: Coroutine[Any, Any, T]) -> T:
    """Like `asyncio.run`, on a clock that starts at zero and jumps to whatever is due next."""
    with asyncio.Runner(loop_factory=_VirtualLoop) as runner:
        return runner.run(main)
