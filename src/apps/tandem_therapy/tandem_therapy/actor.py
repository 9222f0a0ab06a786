"""What the skills of a session act through."""

import asyncio
import contextlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass, field
from typing import Protocol, TypeAlias, TypeVar

from tandem_core.colours import Rgb
from tandem_core.planar import Point, Pose
from tandem_core.profile import Base
from tandem_therapy.components import Components
from tandem_therapy.limits import Trajectory
from tandem_therapy.sessions import HUES, LIGHTS
from tandem_therapy.store import Store
from tandem_therapy.tunes import Samples

T = TypeVar("T")

Sensing: TypeAlias = AbstractAsyncContextManager[Callable[[], T]]
"""Turns a sense on, waits for its first reading, and gives the function that has the latest."""

REHEARSED_WAIT = 1.5
"""Seconds for which a preview shows a wait, before it goes on by itself."""


class Robot(Protocol):
    def joints(self) -> Sensing[Mapping[str, float]]: ...

    def odometry(self) -> Sensing[Pose]: ...

    def people(self) -> Sensing[Mapping[str, Point]]:
        """Where each person in view is, from the robot."""

    async def follow(self, trajectories: Mapping[str, Trajectory]) -> None:
        """Returns once the controllers have been sent them."""

    def hold_still(self) -> None: ...

    def drive(self, speed: float, turn_rate: float) -> None: ...

    def shine(self, light: str, colour: Rgb) -> None: ...

    def sound(self, samples: Samples) -> None:
        """Play these after those already given. None at all means: fall silent."""

    def say(self, text: str) -> None: ...

    async def until_quiet(self) -> None:
        """Wait until all that it was given to say has been heard."""


@dataclass(frozen=True, eq=False)
class Cue:
    """Something that a step waits for."""

    note: str
    button: str = "any"
    given: asyncio.Event = field(default_factory=asyncio.Event)


@dataclass
class Mark:
    """How far a skill has got, in a measure of its own."""

    done: float = 0.0


class Actor:
    def __init__(self, robot: Robot, store: Store, base: Base | None, components: Components):
        self.robot, self.store, self.base, self.components = robot, store, base, components
        self.on_change: Callable[[], None] = lambda: None
        self.rehearsing = False
        self.cues: list[Cue] = []
        self.colours = dict.fromkeys(LIGHTS, HUES["white"])
        self.loudspeaker = asyncio.Lock()
        self.bumps = 0
        """How often a foot's bumper has been pressed."""
        self.cut_short: dict[str, float] = {}
        """Where each joint of an interrupted motion was to end."""
        self.marks: dict[tuple[str, str], Mark] = {}

    @contextlib.contextmanager
    def resumable(self, skill: str, argument: str) -> Iterator[Mark]:
        """If the block is interrupted, the next with the same argument gets its mark."""
        marks = self.marks  # whoever replaces them has moved on, and wants no late ones
        mark = marks.pop((skill, argument), Mark())
        try:
            yield mark
        except asyncio.CancelledError:
            marks[skill, argument] = mark
            raise

    async def wait_for(self, cue: Cue) -> None:
        """The executive bounds this, as it does every skill."""
        self.cues.append(cue)
        self.on_change()
        try:
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(REHEARSED_WAIT if self.rehearsing else None):
                    await cue.given.wait()
        finally:
            self.cues = [other for other in self.cues if other is not cue]
            self.on_change()

    def give_cues(self) -> None:
        while self.cues:
            self.cues.pop().given.set()
        self.on_change()

    def light(self, colours: Mapping[str, Rgb]) -> None:
        """They stay so until told otherwise."""
        self.colours |= colours
        for name, colour in colours.items():
            self.robot.shine(name, colour)
