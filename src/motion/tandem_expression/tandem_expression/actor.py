"""What the skills work with: the face, the person in front of it, and the operator's sticks."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Vector
from tandem_expression.face import EYES, NECK, Face

OUT_OF_SIGHT = 3.0
"""Seconds without word from the faces node, after which nobody is taken to be there."""
STICKS_LAST = 1.0
"""Seconds for which a joystick's last position stands, in case its link has broken."""
MEMORY = 0.3
"""Seconds in which the model of a person's emotion moves two thirds of the way to what is seen."""

NECK_SHARE = 0.6
"""Of a turn of the gaze."""


@dataclass(frozen=True)
class Person:
    id: str
    position: Vector
    angles: Vector
    """Roll, pitch and yaw of the head, from facing the camera."""
    emotions: Mapping[str, float]


@dataclass(frozen=True)
class Sticks:
    """Each from -1 to 1, and positive to the left and upwards."""

    neck: tuple[float, float]
    eyes: tuple[float, float]


class Actor:
    def __init__(self, face: Face, now: Callable[[], float]) -> None:
        self.face, self.now = face, now
        self.direction: tuple[float, float] | None = (0.0, 0.0)
        """Where it looks, as yaw and pitch. None to keep its eyes on the nearest person."""
        self.eyes: Vector = (0.0, 0.0, 1.2)
        """Where they are, in `base_link`."""
        self.mirroring = False
        self.steered = False
        self._person: Person | None = None
        self._sticks: Sticks | None = None
        self._seen = self._pushed = -math.inf

    @property
    def person(self) -> Person | None:
        """The nearest, with the model of their emotional state."""
        return self._person if abs(self.now() - self._seen) < OUT_OF_SIGHT else None

    @property
    def sticks(self) -> Sticks | None:
        """None while they are let go."""
        return self._sticks if abs(self.now() - self._pushed) < STICKS_LAST else None

    def see(self, person: Person | None) -> None:
        before = self.person
        if person and before and before.id == person.id:
            # Several frames may come within one tick of a simulated clock.
            kept = math.exp(-max(self.now() - self._seen, 0.04) / MEMORY)
            emotions = {
                name: kept * before.emotions.get(name, 0.0) + (1 - kept) * seen
                for name, seen in person.emotions.items()
            }
            person = Person(person.id, person.position, person.angles, emotions)
        self._person, self._seen = person, self.now()

    def push(self, sticks: Sticks | None) -> None:
        self._sticks, self._pushed = sticks, self.now()

    def step(self) -> None:
        now, person, sticks = self.now(), self.person, self.sticks
        attended = person if self.mirroring or self.direction is None else None
        yaw, pitch = self._bearing(attended) if attended else self.direction or (0.0, 0.0)
        sight, neck = np.array([yaw, pitch]), NECK_SHARE * np.array([0, pitch, yaw])
        if self.steered and sticks:
            neck = NECK * (0, -sticks.neck[1], sticks.neck[0])
            sight = neck[[2, 1]] + EYES * sticks.eyes * (1, -1)
        elif self.mirroring and person:
            # As in a mirror, their left is its right. The eyes, which are cameras, stay on them.
            neck = np.array([0, pitch, yaw]) + np.multiply(person.angles, (-1, 1, -1))
        self.face.aim(sight, neck, now)
        self.face.feel(person.emotions if self.mirroring and person else {}, now)
        self.face.live(now, attentive=bool(attended) or self.steered)

    def _bearing(self, person: Person) -> tuple[float, float]:
        x, y, z = np.subtract(person.position, self.eyes)
        return math.atan2(y, x), math.atan2(-z, math.hypot(x, y))


def duration(name: str, text: str, shortest: float = 0.0) -> float:
    """A skill's argument, in seconds."""
    if not shortest <= float(text) <= 86_400:
        raise SkillFailed(Failure.BAD_ARGUMENTS, name, f"{name} is from {shortest:g} to 86400 s")
    return float(text)
