"""How far a stage direction has got."""

from dataclasses import dataclass

from tandem_core.staging import Direction


@dataclass(eq=False)
class Cue:
    """A direction that was given. Times are simulated, and None until they come."""

    direction: Direction
    started: float | None = None
    ended: float | None = None
    reason: str = ""
    """Why it was refused. Empty if it was not."""

    @property
    def done(self) -> bool:
        return self.ended is not None
