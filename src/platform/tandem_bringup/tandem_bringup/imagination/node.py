"""The node that answers "could you?". It is light: all that is heavy loads in a child process."""

import asyncio
import contextlib
from typing import Any

from tandem_bringup.imagination.child import try_out
from tandem_bringup.imagination.trial import Trial
from tandem_core.errors import Unavailable
from tandem_core.skill import Request, Skill
from tandem_ros.loop import running_loop, wall_timeout
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import PATIENCE, TandemNode
from tandem_ros.skills import Report, RequestServer, SkillsMirror

ACTION = "imagination/run"

LONGEST_HOLD = PATIENCE / 3
"""Seconds by the wall clock for which simulated time is held, before a tick is let through.

Nobody then takes the clock, or a sensor that follows it, for dead.
"""


class ImaginationNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("imagination", **options)
        self._patience = self.parameter(
            "patience", 240.0, "Seconds by the wall clock that one trial may take.", (0.1, 86_400)
        )
        self._world = WorldMirror(self)
        self._skills = SkillsMirror(self)
        self._turn = asyncio.Lock()
        RequestServer(self, ACTION, self._imagine)

    async def _imagine(self, request: Request, _: Report) -> None:
        async with self._turn:
            trying = asyncio.create_task(try_out(await self._trial(request), self._patience))
            try:
                await _holding_clock(trying)
            finally:
                trying.cancel()
                with running_loop().holding_clock():
                    await asyncio.wait([trying])
        trying.result().enforce()

    async def _trial(self, request: Request) -> Trial:
        await self._world.until_ready()
        await self._world.library.latest()  # what was taught a moment ago is then on disk
        if not self._skills.ready:
            raise Unavailable("the robot's skills have not all been declared yet")
        skills: dict[str, list[Skill]] = {}
        for name, action in self._skills.providers.items():
            skills.setdefault(action.removesuffix("/run"), []).append(self._skills.skills[name])
        domain = self.context.get_domain_id()
        return Trial(request, self._world(), self.profile.path, self.folder, skills, None, domain)


async def _holding_clock(work: asyncio.Task[Any]) -> None:
    """Until the work is over, a simulator in lockstep all but stands still."""
    while not work.done():
        with running_loop().holding_clock(), contextlib.suppress(TimeoutError):
            async with wall_timeout(LONGEST_HOLD):
                await asyncio.wait([work])
        if not work.done():
            with contextlib.suppress(TimeoutError):
                async with wall_timeout(1.0):
                    await asyncio.sleep(1e-3)  # ends at the next tick
