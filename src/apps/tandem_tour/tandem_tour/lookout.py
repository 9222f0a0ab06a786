"""Looking for a visitor, while the guide has no mission."""

import asyncio
import contextlib
import itertools
import math
from collections.abc import Sequence

from tandem_core.clock import now
from tandem_core.errors import SkillFailed
from tandem_core.scene import Thing
from tandem_core.skill import Priority, Request
from tandem_tour.robot import GLANCE, Robot, end

HAILING = 3.0
"""Metres within which someone is a visitor."""

LINGERING = 1.0
"""Seconds for which they must stay that near, which also lets their face be recognised."""

AGAIN = 180.0
"""Seconds after which the same person may be made another offer."""


class Lookout:
    def __init__(self, robot: Robot, haunts: Sequence[str], roam_after: float) -> None:
        """Left alone for `roam_after` seconds, it looks round and tries the next of its haunts."""
        self.quiet_since = now()
        self._robot = robot
        self._haunts = itertools.cycle(haunts)
        self._roam_after = roam_after if haunts else math.inf
        self._met: dict[str, float] = {}

    def meet(self) -> None:
        """Whoever is near has heard what the guide can do."""
        self._met = {who: when for who, when in self._met.items() if now() - when < AGAIN}
        self._met |= {person.id: now() for person in self._robot.people(HAILING)}

    async def visitor(self) -> Thing:
        """The next person to come near who has not had an offer."""
        robot, since = self._robot, dict[str, float]()
        roaming: asyncio.Future[None] | None = None
        self.quiet_since = now()
        try:
            while True:
                await asyncio.sleep(2 * GLANCE)
                elsewhere = robot.stopped or (robot.drive.state != "idle" and roaming is None)
                near = [] if elsewhere else robot.people(HAILING)
                since = {person.id: since.get(person.id, now()) for person in near}
                for person in near:
                    new = now() - self._met.get(person.id, -math.inf) > AGAIN
                    if new and now() - since[person.id] >= LINGERING:
                        return person
                if near or elsewhere or (roaming and roaming.done()):
                    self.quiet_since = now()
                if now() - self.quiet_since <= self._roam_after:
                    await end(roaming)
                    roaming = None
                elif roaming is None:
                    roaming = asyncio.ensure_future(self._roam())
        finally:
            await end(roaming)

    async def _roam(self) -> None:
        """At the lowest priority, so that anyone else who wants the base gets it."""
        with contextlib.suppress(SkillFailed):
            await self._robot.run(Request("turn", {"angle": str(math.tau)}, Priority.IDLE))
            haunt = {"destination": next(self._haunts)}
            await self._robot.run(Request("go_to", haunt, Priority.IDLE))
