"""What the guide has of the rest of the robot."""

import asyncio
import math
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from tandem_core.clock import now
from tandem_core.names import ROBOT
from tandem_core.planar import Pose
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.site import Site
from tandem_core.skill import Request
from tandem_core.turns import Voice
from tandem_tour.policies import Localisation

GLANCE = 0.19
"""Seconds between the guide's decisions: two ticks of a simulated clock."""


class Drive(NamedTuple):
    """Navigation's status."""

    state: str = "idle"
    goal: str = ""
    cause: str = ""
    remaining: float = 0.0
    travelled: float = 0.0


@dataclass
class Robot:
    """Its node keeps the fields that have defaults up to date."""

    title: str
    site: Site
    voice: Voice
    run: Callable[[Request], Awaitable[None]]
    scene: Callable[[], Scene]
    search: Callable[[], Awaitable[None]]
    """Have the localisation forget where it thought the robot was, and search the whole map."""
    drive: Drive = Drive()  # noqa: RUF009 - it cannot change
    localisation: Localisation = Localisation.GOOD
    stopped: bool = False
    names: dict[str, tuple[float, Pose]] = field(default_factory=dict)
    """When and where, in the robot's frame, each face that has a name was last seen."""

    def people(self, within: float) -> list[Thing]:
        """Those in view, the nearest first."""
        bodies = (t for t in self.scene() if t.kind == Kind.BODY and t.visible and t.agent != ROBOT)
        ranged = sorted((math.hypot(*body.position[:2]), body.id, body) for body in bodies)
        return [body for distance, _, body in ranged if distance <= within]

    def name_of(self, person: Thing) -> str:
        near = [
            (spot.distance(person.position[:2]), name)
            for name, (time, spot) in self.names.items()
            if now() - time < 2.0
        ]
        return min(near)[1] if near and min(near)[0] < 0.7 else ""


async def end(task: "asyncio.Future[None] | None") -> None:
    """Cancel a task, and wait until whatever it ran has let go."""
    if task is not None:
        task.cancel()
        await asyncio.gather(task, return_exceptions=True)
