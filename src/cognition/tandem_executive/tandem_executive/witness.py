"""What people have been doing to things, as far as a shared plan needs to know."""

import asyncio
import collections
import contextlib
from collections.abc import Callable

from tandem_core.clock import now
from tandem_core.events import Observation
from tandem_core.facts import Fact, Relation
from tandem_core.names import ROBOT
from tandem_core.world import World


class Witness:
    """Call `notice` whenever the facts change, so that even a brief touch is not missed."""

    def __init__(self, world: Callable[[], World]) -> None:
        self.world = world
        self.observations: collections.deque[Observation] = collections.deque(maxlen=32)
        self.in_hand: set[str] = set()
        self.let_go: dict[str, float] = {}
        """When a person's hand last left each thing."""
        self.only_touched: dict[str, float] = {}
        """The same, where the thing was not lifted."""
        self._lifted: set[str] = set()
        self._changed = asyncio.Event()

    @property
    def facts(self) -> frozenset[Fact]:
        """All but those about the robot's own hands."""
        return frozenset(fact for fact in self.world().facts if fact.subject != ROBOT)

    def notice(self) -> None:
        facts = self.facts
        held = {fact.object for fact in facts if fact.predicate == Relation.HOLDS}
        in_hand = held | {fact.object for fact in facts if fact.predicate == Relation.TOUCHES}
        for thing in self.in_hand - in_hand:
            self.let_go[thing] = now()
            if thing not in self._lifted:
                self.only_touched[thing] = now()
        self._lifted = (self._lifted | held) & in_hand
        self.in_hand = in_hand
        self._wake()

    def observe(self, observation: Observation) -> None:
        self.observations.append(observation)
        self._wake()

    async def until(self, check: Callable[[], object], timeout: float | None) -> bool:
        """Whether `check` came true within `timeout` seconds."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(timeout):
                while not check():
                    await self._changed.wait()
        return bool(check())

    def _wake(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()
