"""The robot, as a partner uses it; and how it chooses to address someone."""

import collections
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field

from tandem_core.clock import now
from tandem_core.errors import SkillFailed
from tandem_core.events import Progress
from tandem_core.skill import Priority, Request
from tandem_core.turns import Voice
from tandem_core.world import World
from tandem_partners.acquaintances import Acquaintances, Means
from tandem_partners.agents import Agent
from tandem_partners.signs import may_be_looking

NOISE_LASTS = 60.0
"""Seconds for which two utterances that it could not make out mean that the room is noisy."""


@dataclass
class Robot:
    world: Callable[[], World]
    voice: Voice
    run: Callable[[Request, Callable[[Progress], None]], Awaitable[None]]
    show: Callable[[str], None]
    has_screen: Callable[[], bool]
    acquaintances: Acquaintances
    must_be_quiet: bool = False
    misheard: collections.deque[float] = field(default_factory=lambda: collections.deque(maxlen=2))

    def means(self, agent: Agent) -> Means:
        """A screen or a gesture is lost on someone who is not looking."""
        noisy = sum(now() - time < NOISE_LASTS for time in self.misheard) > 1
        wanted = self.acquaintances[agent.name].prefers
        wanted = wanted or (Means.SCREEN if noisy or self.must_be_quiet else Means.SPEECH)
        if not may_be_looking(agent.name, self.world()):
            return Means.SPEECH
        return Means.GESTURE if wanted == Means.SCREEN and not self.has_screen() else wanted

    async def address(self, agent: Agent, text: str, because: str, thing: str = "") -> None:
        """Where a gesture cannot be made, it speaks after all."""
        means = self.means(agent)
        if means == Means.SCREEN:
            self.show(text)
        elif means == Means.SPEECH or not await self._gesture(agent, thing):
            self.voice.say(text, because)

    def announce(self, text: str, because: str) -> None:
        """How a goal ended must not be missed, so it is both said and shown."""
        self.voice.say(text, because)
        self.show(text)

    async def _gesture(self, agent: Agent, thing: str) -> bool:
        try:
            for skill, target in (("point", thing), ("orient", agent.name)):
                await self.run(Request(skill, {"object": target}, Priority.IDLE), lambda _: None)
        except SkillFailed:
            return False
        return True
