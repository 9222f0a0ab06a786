"""What the service skills need of the rest of the stack."""

from collections.abc import Mapping
from typing import Protocol

from tandem_core.planar import Pose
from tandem_core.world import World


class Robot(Protocol):
    title: str

    def world(self) -> World: ...

    def pose(self, at: float | None = None) -> Pose | None:
        """In `map`, now or at the time of a scene. None until it is known."""

    async def located(self) -> None:
        """Wait, within a bound, for a pose and a scene."""

    async def drive(self, skill: str, arguments: Mapping[str, str]) -> None:
        """Run one of navigation's skills."""

    async def move(self, skill: str, arguments: Mapping[str, str]) -> None:
        """Run one of the motor's skills."""

    def face(self) -> str | None:
        """The name of the nearest face in view: empty if it is not enrolled, None with no face."""

    async def enrol(self, name: str) -> None:
        """Learn the nearest face. Raises `Refused` if there is none."""

    async def query(self, pattern: str) -> list[str]:
        """What the knowledge base has for the one variable of a pattern."""
