"""What happens: in the scene, and in a running program."""

from dataclasses import dataclass
from enum import StrEnum

from tandem_core.scene import Vector


class PrimitiveKind(StrEnum):
    MOVING = "moving"
    CONTACT = "contact"
    VISIBLE = "visible"


@dataclass(frozen=True)
class Primitive:
    """Motion, contact or visibility starting (`value` is true) or ending."""

    time: float
    kind: PrimitiveKind
    subject: str
    value: bool
    other: str = ""


@dataclass(frozen=True)
class Observation:
    """One stretch of activity. `action` is empty when it is none that the robot knows."""

    id: int
    start: float
    end: float
    action: str
    agent: str
    objects: tuple[str, ...]
    positions: tuple[Vector, ...] = ()
    confidence: float = 0.0
    reason: str = ""


class Event(StrEnum):
    STEP = "step"
    TURN = "turn"
    PROMPT = "prompt"
    WRONG = "wrong"
    SEEN = "seen"
    REMEDY = "remedy"
    SUSPENDED = "suspended"
    RESUMED = "resumed"
    ENDED = "ended"


@dataclass(frozen=True)
class Progress:
    """Something that happened while a program ran. `Progress.msg` says what each event means."""

    event: Event
    program: str
    step: int = 0
    who: str = ""
    description: str = ""
    subject: str = ""
    cast: tuple[tuple[str, str], ...] = ()
