"""Where a speaker stands in the conversation, and what a node needs to take part in it."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol


class State(StrEnum):
    IDLE = "idle"
    BUSY = "busy"
    ASKING = "asking"
    WAITING = "waiting"
    """For a person to do something."""


class Expects(StrEnum):
    SENTENCE = "sentence"
    NAME = "name"
    YES_OR_NO = "yes_or_no"


@dataclass(frozen=True)
class Stance:
    state: State
    expects: Expects = Expects.SENTENCE
    suggestions: tuple[str, ...] = ()


IDLE = Stance(State.IDLE)
BUSY = Stance(State.BUSY, suggestions=("Stop!", "What are you doing?"))
ASKING = Stance(State.ASKING)
YES_OR_NO = Stance(State.ASKING, Expects.YES_OR_NO, ("Yes.", "No."))


class Voice(Protocol):
    def say(self, text: str, because: str = "") -> None:
        """`because` becomes the answer to "why?"."""

    def take(self, stance: Stance) -> None: ...
