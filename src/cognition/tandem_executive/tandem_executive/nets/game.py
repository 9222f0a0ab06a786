"""The token game of one net. Activities and triggers are tasks that the interpreter supplies."""

import asyncio
import collections
from collections.abc import Callable, Coroutine, Iterable, Iterator, Mapping
from typing import Any

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import listed
from tandem_core.net import MOST_TOKENS, Net, Transition
from tandem_core.outcomes import branch_for

MOST_FIRINGS = 200
"""Of one transition in a second. Beyond it, a loop waits for nothing and would never end."""

Work = Coroutine[Any, Any, object]
Token = asyncio.Future[Any]
"""Its place's activity. Where there is none, a token is done from the start."""


class Game:
    def __init__(
        self,
        net: Net,
        activities: Mapping[str, Callable[[], Work]],
        trigger: Callable[[Transition], Work],
        moved: Callable[[Mapping[str, int], str], None],
    ) -> None:
        """`moved` is told each marking, with the transition that led to it."""
        self._net, self._activities, self._trigger, self._moved = net, activities, trigger, moved
        self._caught = {place: net.caught(place) for place in activities}
        self._tokens: dict[str, list[Token]] = {place: [] for place in net.places}
        self._armed: dict[str, asyncio.Task[object]] = {}
        self._firings: dict[str, collections.deque[float]] = {}

    async def play(self, patience: float) -> None:
        """Return when nothing more can happen. `patience` bounds a wait for the outside world."""
        try:
            self._give({name: place.tokens for name, place in self._net.places.items()}, "")
            while True:
                if (ready := self._ready()) is not None:
                    await self._fire(ready)
                elif not await self._wait(patience):
                    break
        finally:
            await _end([*self._armed.values(), *self._all_tokens()])
        if stuck := [self._net.label(name) for name in self._net.passages if self._tokens[name]]:
            raise SkillFailed(Failure.DEADLOCK, detail=f"a token stays in {listed(sorted(stuck))}")

    def _ready(self) -> str | None:
        """The first transition that can fire. Triggers run only while their tokens are there."""
        enabled = {n: way for n, way in self._net.transitions.items() if self._taken_by(way)}
        self._raise_uncaught(enabled.values())
        for name in self._armed.keys() - enabled.keys():
            self._armed.pop(name).cancel()
        for name, way in enabled.items():
            if way.waits and name not in self._armed:
                self._armed[name] = asyncio.create_task(self._trigger(way))
        return next(
            (n for n, way in enabled.items() if not way.waits or self._armed[n].done()), None
        )

    def _taken_by(self, way: Transition) -> dict[str, list[Token]]:
        """The oldest tokens that would do, or none if any place is short of them."""
        taken = {}
        for place, weight in way.takes.items():
            taken[place] = [t for t in self._tokens[place] if self._suits(t, place, way)][:weight]
            if len(taken[place]) < weight:
                return {}
        return taken

    def _suits(self, token: Token, place: str, way: Transition) -> bool:
        if place not in self._activities:
            return True
        if not token.done():
            return way.interrupts
        error = token.exception()
        if isinstance(error, SkillFailed):
            return way.outcome == branch_for(error.failure, self._caught[place])
        return error is None and not way.catches

    def _raise_uncaught(self, enabled: Iterable[Transition]) -> None:
        catching = [way for way in enabled if way.catches]
        for place in self._activities:
            for token in self._tokens[place]:
                ways = (way for way in catching if place in way.takes)
                failed = token.done() and token.exception()
                if failed and not any(self._suits(token, place, way) for way in ways):
                    token.result()

    async def _fire(self, name: str) -> None:
        way = self._net.transitions[name]
        self._refuse_spinning(name)
        if way.waits:
            self._armed.pop(name).result()
        taken = self._taken_by(way)
        for place, tokens in taken.items():
            self._tokens[place] = [token for token in self._tokens[place] if token not in tokens]
        # A timer starts afresh for the next token, even one that this very firing gives.
        for other in [n for n in self._armed if not self._taken_by(self._net.transitions[n])]:
            self._armed.pop(other).cancel()
        await _end([token for tokens in taken.values() for token in tokens])
        self._give(way.gives, name)
        await asyncio.sleep(0)

    def _refuse_spinning(self, name: str) -> None:
        times = self._firings.setdefault(name, collections.deque(maxlen=MOST_FIRINGS))
        if len(times) == MOST_FIRINGS and now() - times[0] < 1:
            cause = f"{self._net.label(name)} fires over {MOST_FIRINGS} times a second"
            raise SkillFailed(Failure.FAULT, detail=cause)
        times.append(now())

    def _give(self, counts: Mapping[str, int], fired: str) -> None:
        for place, count in counts.items():
            if len(self._tokens[place]) + count > MOST_TOKENS:
                cause = f"{self._net.label(place)} would hold over {MOST_TOKENS} tokens"
                raise SkillFailed(Failure.FAULT, detail=cause)
            self._tokens[place] += [self._token(place) for _ in range(count)]
        self._moved({place: len(tokens) for place, tokens in self._tokens.items()}, fired)

    def _token(self, place: str) -> Token:
        if place in self._activities:
            return asyncio.create_task(self._activities[place]())
        token = asyncio.get_running_loop().create_future()
        token.set_result(None)
        return token

    async def _wait(self, patience: float) -> bool:
        """Until something has happened; or False at once, if nothing can."""
        busy = [token for token in self._all_tokens() if not token.done()]
        if not busy and not self._armed:
            return False
        timed = any(self._net.transitions[name].after is not None for name in self._armed)
        happened, _ = await asyncio.wait(
            [*busy, *self._armed.values()],
            timeout=None if busy or timed else patience,
            return_when=asyncio.FIRST_COMPLETED,
        )
        if not happened:
            raise SkillFailed(
                Failure.TIMED_OUT, detail=listed([*map(self._net.label, self._armed)])
            )
        return True

    def _all_tokens(self) -> Iterator[Token]:
        return (token for tokens in self._tokens.values() for token in tokens)


async def _end(tasks: list[Token]) -> None:
    """Cancel them, and return only when they have let go of the robot."""
    running = [task for task in tasks if task.cancel()]
    try:
        if running:
            await asyncio.wait(running)
    except asyncio.CancelledError:
        await asyncio.wait(running)
        raise
    finally:
        for task in tasks:
            if task.done() and not task.cancelled():
                task.exception()  # a failure on the way out is not news
