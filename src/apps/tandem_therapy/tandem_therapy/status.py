"""Where a session stands, as `SessionStatus.msg` has it."""

from dataclasses import dataclass
from enum import StrEnum


class State(StrEnum):
    IDLE = "idle"
    RUNNING = "running"
    PAUSED = "paused"
    WAITING = "waiting"


@dataclass(frozen=True)
class Status:
    state: State
    session: str
    """While it is idle, the one that is chosen to be next."""
    step: int
    steps: tuple[str, ...]
    note: str
    components: tuple[str, ...]
