"""A stage direction, and how far it has got."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Direction:
    """The fields of `Stage.srv`."""

    action: str
    who: str = ""
    object: str = ""
    other: str = ""
    place: str = ""
    shape: str = ""
    colour: str = ""
    size: str = ""
    mass: float = 0.0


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
