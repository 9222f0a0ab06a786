"""The node that answers "could you?". It is light: all that is heavy loads in a child process."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from dataclasses import replace
from functools import partial
from typing import Any

from std_msgs.msg import Bool
from std_srvs.srv import Trigger

from tandem_bringup.imagination.child import Child
from tandem_bringup.imagination.trial import Trial, Verdict
from tandem_core.errors import Failure, SkillFailed, Unavailable
from tandem_core.skill import Request, Skill
from tandem_core.world import World
from tandem_ros import qos
from tandem_ros.loop import running_loop, wall_sleep
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import PATIENCE, TandemNode
from tandem_ros.skills import Report, RequestServer, SkillsMirror

RUN, RERUN, MARK = "imagination/run", "imagination/rerun", "imagination/mark"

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
        self._marked: World | None = None
        self._turn = asyncio.Lock()
        self._stops: set[asyncio.Timeout] = set()
        self.create_subscription(Bool, "stopped", self._stop, qos.LATCHED)
        self.serve(Trigger, MARK, self._mark)
        RequestServer(self, RUN, partial(self._imagine, False))
        RequestServer(self, RERUN, partial(self._imagine, True))

    async def _mark(self, _: Trigger.Request, response: Trigger.Response) -> None:
        self._marked = None
        try:
            await self._world.until_ready()
        except Unavailable as error:
            response.message = str(error)
        else:
            self._marked, response.success = self._world(), True

    async def _imagine(self, from_mark: bool, request: Request, _: Report) -> None:
        marked = self._marked if from_mark else None
        if from_mark and marked is None:
            raise Unavailable(f"no world has been kept with {MARK}")
        async with self._stoppable(), self._turn, _holding_clock():
            verdict = await self._try(await self._trial(request, marked))
        verdict.enforce()

    async def _trial(self, request: Request, marked: World | None) -> Trial:
        await self._world.until_ready()
        library = await self._world.library.latest()  # what was taught a moment ago counts too
        if not self._skills.ready:
            raise Unavailable("the robot's skills have not all been declared yet")
        skills: dict[str, list[Skill]] = {}
        for name, action in self._skills.providers.items():
            skills.setdefault(action.removesuffix("/run"), []).append(self._skills.skills[name])
        world = replace(marked or self._world(), library=library)
        domain = self.context.get_domain_id()
        return Trial(request, world, self.profile.path, self.folder, skills, None, domain)

    async def _try(self, trial: Trial) -> Verdict:
        child = Child()
        try:
            return await child.attempt(trial, self._patience)
        finally:
            child.dismiss()
            self.spawn(child.reap())  # the answer need not wait for its teardown

    @contextlib.asynccontextmanager
    async def _stoppable(self) -> AsyncIterator[None]:
        """The stop ends what is being tried. Since nothing moves, it refuses nothing new."""
        try:
            async with asyncio.timeout(None) as stop:
                self._stops.add(stop)
                try:
                    yield
                finally:
                    self._stops.discard(stop)
        except TimeoutError:
            raise SkillFailed(Failure.STOPPED) from None

    def _stop(self, stopped: Bool) -> None:
        while stopped.data and self._stops:
            self._stops.pop().reschedule(0)


@contextlib.asynccontextmanager
async def _holding_clock() -> AsyncIterator[None]:
    """During the block, a simulator in lockstep all but stands still."""

    async def hold() -> None:
        while True:
            with running_loop().holding_clock():
                await wall_sleep(LONGEST_HOLD)
            await asyncio.sleep(1e-3)  # ends at the next tick

    holding = asyncio.create_task(hold())
    try:
        yield
    finally:
        holding.cancel()
