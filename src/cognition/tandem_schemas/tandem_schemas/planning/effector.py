"""The one resource that actions compete for: the body, which runs one skill at a time."""

import asyncio
from collections.abc import Callable, Mapping

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Request
from tandem_schemas.robot import Robot

REFLEX = 4.0
"""Seconds that the motor is left to finish backing away from a collision by itself."""


class Effector:
    def __init__(self, robot: Robot, on_end: Callable[[], None]) -> None:
        self.astray = False
        """Whether a skill was cut short, and so may have left an arm over the table."""
        self.recoiling = False
        self._robot = robot
        self._on_end = on_end
        self._running: asyncio.Task[None] | None = None

    @property
    def busy(self) -> bool:
        return self._running is not None

    def offers(self, skill: str, argument: str = "") -> bool:
        found = self._robot.repertoire().skills.get(skill)
        return found is not None and argument in ("", *(known.name for known in found.arguments))

    def start(
        self, skill: str, arguments: Mapping[str, str], manner: Mapping[str, str], urgency: int
    ) -> asyncio.Task[None]:
        """Of `manner`, the skill gets what it takes."""
        taken = {name: value for name, value in manner.items() if self.offers(skill, name)}
        request = Request(skill, taken | dict(arguments), urgency)
        self._running = asyncio.create_task(self._robot.run(request))
        self._running.add_done_callback(self._ended)
        return self._running

    def halt(self, task: asyncio.Task[None]) -> None:
        if self.recoiling:  # to cancel the skill now would halt the arm against what it has hit
            task.get_loop().call_later(REFLEX, task.cancel)
        elif not task.cancelling():
            task.cancel()

    def close(self) -> None:
        if self._running:
            self._running.cancel()

    def _ended(self, task: asyncio.Task[None]) -> None:
        self._running = None
        failed = None if task.cancelled() else task.exception()
        collided = isinstance(failed, SkillFailed) and failed.failure == Failure.COLLIDED
        self.astray = (task.cancelled() or collided) and not self._robot.stopped
        self._on_end()
