"""The executive and the library, as a session needs them."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any

from std_msgs.msg import Bool
from std_srvs.srv import Trigger

from tandem_core.errors import Refused, Unavailable
from tandem_core.program import Program
from tandem_core.repertoire import Repertoire
from tandem_core.skill import Request
from tandem_ros import qos
from tandem_ros.mirror import LibraryMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import Report, RequestClient, SkillsMirror
from tandem_therapy.ros.robot import until

IN_FLIGHT = 2.0
"""Seconds. The "go on" that released the stop may get here before the news that it did."""


class RosStack:
    def __init__(self, node: TandemNode) -> None:
        self.library = LibraryMirror(node)
        self._node = node
        self._skills = SkillsMirror(node)
        self._executive = RequestClient(node)
        self._stop = node.create_client(Trigger, "stop")
        self._stopped = False
        self.on_stopped: Callable[[bool], None] = lambda _: None
        node.create_subscription(Bool, "stopped", self._note, qos.LATCHED)

    async def repertoire(self) -> Repertoire:
        await until(lambda: self._skills.ready, "some of the robot's skills have not started")
        return Repertoire(dict(self._skills.skills), (await self.library.latest()).programs)

    async def save(self, program: Program) -> None:
        await self.library.save([program])

    async def forget(self, name: str) -> None:
        await self.library.forget(name, "program")

    async def run(self, request: Request, report: Report) -> None:
        await self._executive.run(request, report)

    async def stop(self) -> None:
        await self._node.call(self._stop, Trigger.Request())

    async def refuse_if_stopped(self) -> None:
        try:
            await until(lambda: not self._stopped, "stopped", IN_FLIGHT)
        except Unavailable:
            raise Refused("the emergency stop is on; release it first") from None

    def spawn(self, work: Coroutine[Any, Any, None]) -> "asyncio.Task[None]":
        return self._node.spawn(work)

    def _note(self, stopped: Bool) -> None:
        self._stopped = stopped.data
        self.on_stopped(stopped.data)
