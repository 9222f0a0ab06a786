"""Who may use the arm, the base, the head and the voice, and the emergency stop."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Coroutine, Iterable
from typing import Any

from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Event
from tandem_core.skill import Resource


class Claim:
    """One request's right to its resources, from its first skill to its last."""

    def __init__(
        self,
        resources: frozenset[Resource],
        priority: int,
        notify: Callable[[Event], None],
        settle: Callable[[], None],
    ) -> None:
        self.resources = resources
        self.priority = priority
        self.running: set[asyncio.Task[None]] = set()
        self._notify = notify
        self._settle = settle
        self._granted = asyncio.Event()
        self._suspended = False
        self._locks = {resource: asyncio.Lock() for resource in resources}

    async def use(
        self, resources: Iterable[Resource], work: Callable[[], Coroutine[Any, Any, None]]
    ) -> None:
        """Run `work` while the claim is granted. If it is pre-empted, it starts again later."""
        async with contextlib.AsyncExitStack() as held:
            for resource in sorted(self.resources.intersection(resources)):
                await held.enter_async_context(self._locks[resource])  # against parallel steps
            while True:
                while not self._granted.is_set():
                    await self._granted.wait()
                task = asyncio.create_task(work())
                self.running.add(task)
                try:
                    await asyncio.wait([task])
                finally:
                    await self._wind_down(task)
                if not task.cancelled():
                    return task.result()

    def grant(self) -> None:
        self._granted.set()
        if self._suspended:
            self._suspended = False
            self._notify(Event.RESUMED)

    def suspend(self) -> None:
        self._granted.clear()
        for task in self.running:
            if not task.cancelling():
                task.cancel()
        if not self._suspended:
            self._suspended = True
            self._notify(Event.SUSPENDED)

    async def _wind_down(self, task: asyncio.Task[None]) -> None:
        """The resources pass on only when the skill has really let go of them."""
        try:
            if not task.done():
                if not task.cancelling():
                    task.cancel()
                await asyncio.wait([task])
            if not task.cancelled():
                task.exception()  # a failure on the way out is not news
        finally:
            self.running.discard(task)
            self._settle()


class Arbiter:
    """Grants by priority, and among equals in order of arrival."""

    def __init__(self) -> None:
        self.stopped = False
        self._claims: dict[Claim, asyncio.Timeout] = {}

    @contextlib.asynccontextmanager
    async def claim(
        self,
        resources: frozenset[Resource],
        priority: int,
        notify: Callable[[Event], None] = lambda _: None,
    ) -> AsyncIterator[Claim]:
        """The block fails with `STOPPED` as soon as the emergency stop is pressed."""
        if self.stopped and _may_move(resources):
            raise SkillFailed(Failure.STOPPED)
        claim = Claim(resources, priority, notify, self._settle)
        try:
            async with asyncio.timeout(None) as stop:
                self._claims[claim] = stop
                self._settle()
                yield claim
        except TimeoutError:
            if stop.expired():
                raise SkillFailed(Failure.STOPPED) from None
            raise
        finally:
            self._claims.pop(claim, None)
            self._settle()

    def stop(self) -> None:
        """End everything that moves or is queued to, and refuse more until `resume`."""
        self.stopped = True
        for claim, stop in self._claims.items():
            if _may_move(claim.resources) and not stop.expired():
                stop.reschedule(0)

    def resume(self) -> None:
        """Allow motion again. Nothing restarts by itself."""
        self.stopped = False

    def _settle(self) -> None:
        spoken_for: set[Resource] = set()
        for claim in sorted(self._claims, key=lambda claim: -claim.priority):
            others = (other for other in self._claims if other is not claim and other.running)
            if claim.resources & spoken_for:
                claim.suspend()
            elif not any(claim.resources & other.resources for other in others):
                claim.grant()
            spoken_for |= claim.resources


def _may_move(resources: frozenset[Resource]) -> bool:
    """A stopped robot may still speak."""
    return resources != {Resource.VOICE}
