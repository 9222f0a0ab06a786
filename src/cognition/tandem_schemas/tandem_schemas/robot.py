"""What the model needs from the rest of the stack."""

from collections.abc import Sequence
from typing import Protocol

from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene
from tandem_core.skill import Request
from tandem_core.world import World


class Robot(Protocol):
    """A request that is turned down raises `Refused`, and one that is ignored `Unavailable`."""

    name: str
    stopped: bool
    occupied: bool
    """Whether the conversation is taken up with something, be it the model's or another's."""

    def world(self) -> World: ...

    def repertoire(self) -> Repertoire: ...

    async def run(self, request: Request) -> None:
        """Run a skill through the arbiter."""

    def report(self, felt: Scene) -> None:
        """Tell the egosphere of the things that only touch can place."""

    async def query(self, patterns: Sequence[str]) -> list[dict[str, str]]: ...

    async def revise(self, add: Sequence[str], retract: Sequence[str]) -> None:
        """Change the long-term facts."""
