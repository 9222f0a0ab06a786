"""One open page, and what is waiting to be sent to it."""

import asyncio
import contextlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass

MOST_WAITING = 500


class Visitor:
    """Made on the server's loop. `post` may be called from any thread."""

    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._waiting: dict[Hashable, str] = {}
        self._posted = asyncio.Event()

    def post(self, frames: Mapping[Hashable, str]) -> None:
        """A frame replaces an unsent one with the same key, so a slow page gets only the latest."""
        with contextlib.suppress(RuntimeError):  # the server has ended
            self._loop.call_soon_threadsafe(self._add, dict(frames))

    async def collect(self) -> list[str]:
        """Wait for frames. Raises `ConnectionError` if the page has stopped taking them."""
        await self._posted.wait()
        self._posted.clear()
        if len(self._waiting) > MOST_WAITING:
            raise ConnectionError
        frames, self._waiting = list(self._waiting.values()), {}
        return frames

    def _add(self, frames: Mapping[Hashable, str]) -> None:
        if len(self._waiting) <= MOST_WAITING:
            self._waiting |= frames
        self._posted.set()


@dataclass(frozen=True)
class Reception:
    """What the server calls, on its own thread, as pages come, send and go."""

    arrive: Callable[[Visitor], None]
    hear: Callable[[Visitor, str], None]
    leave: Callable[[Visitor], None]
