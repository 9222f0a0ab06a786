"""What the reasoner needs of the rest of the stack."""

from typing import Protocol

from tandem_core.repertoire import Repertoire
from tandem_core.skill import Request
from tandem_core.world import World


class Robot(Protocol):
    def world(self) -> World: ...

    def repertoire(self) -> Repertoire: ...

    async def ready(self) -> None:
        """Wait, within a bound, until the skills have been declared."""

    async def run(self, request: Request) -> None:
        """Have the executive run a skill or a program. Raises `SkillFailed`."""

    async def query(self, pattern: str) -> list[str]:
        """What the knowledge base has for the one variable of a pattern."""
