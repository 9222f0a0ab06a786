"""The structure of a Petri net. What its places do is for the step that holds it to say."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from tandem_core.documents import ConditionText
from tandem_core.outcomes import DONE, Outcome
from tandem_core.schema import Schema, did_you_mean

MOST_NODES = 5000
MOST_TOKENS = 1000

Arcs = dict[str, Annotated[int, Field(ge=1, le=MOST_TOKENS)]]
"""Weights, by the place at the arc's other end."""


class Message(Schema):
    """A message on a ROS topic."""

    topic: str = Field(min_length=1)
    type: str = "std_msgs/msg/Empty"
    where: dict[str, bool | int | float | str] = Field(default_factory=dict)
    """The values that it must have, by field, such as `header.frame_id`."""


class Node(Schema):
    label: str = ""
    at: tuple[float, float] | None = None
    """Where it is drawn."""


class Place(Node):
    tokens: int = Field(0, ge=0, le=MOST_TOKENS)
    spare: bool = False
    """Tokens may be left here at the end, as in a counter or a lock."""


class Transition(Node):
    takes: Arcs = Field(min_length=1)
    gives: Arcs = Field(default_factory=dict)
    outcome: Outcome | None = None
    """How the activities of its places must have ended. See `interrupts` for the default."""
    after: float | None = Field(None, ge=0, le=86_400)
    until: tuple[ConditionText, ...] = ()
    message: Message | None = None

    @model_validator(mode="after")
    def _has_one_trigger(self) -> Self:
        if (self.after is not None) + bool(self.until) + bool(self.message) > 1:
            raise ValueError("a transition waits for at most one of after, until, message")
        return self

    @property
    def waits(self) -> bool:
        return bool(self.after is not None or self.until or self.message)

    @property
    def interrupts(self) -> bool:
        """Whether it also takes a token whose activity is still running."""
        return self.waits and self.outcome is None

    @property
    def catches(self) -> bool:
        """Whether it is the way out of a failure."""
        return self.outcome not in (None, DONE)


class Net(Schema):
    places: dict[str, Place] = Field(max_length=MOST_NODES)
    transitions: dict[str, Transition] = Field(default_factory=dict, max_length=MOST_NODES)
    """Where two could take the same token, the first one does."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        for name, transition in self.transitions.items():
            if name in self.places:
                raise ValueError(f"{name!r} is both a place and a transition")
            for place in (*transition.takes, *transition.gives):
                self.need_place(place)
        if not any(place.tokens for place in self.places.values()):
            raise ValueError("no place has a token, so nothing would happen")
        return self

    def need_place(self, name: str) -> None:
        if name not in self.places:
            raise ValueError(f"no place is called {name!r}; {did_you_mean(name, self.places)}")

    def label(self, name: str) -> str:
        return (self.places.get(name) or self.transitions[name]).label or name

    def caught(self, place: str) -> frozenset[str]:
        """The failures that a place has a way out of."""
        ways = (way for way in self.transitions.values() if way.catches and place in way.takes)
        return frozenset(str(way.outcome) for way in ways)

    @property
    def passages(self) -> frozenset[str]:
        """The places in which a token is still on its way, and so must not be left."""
        ways = (way for way in self.transitions.values() if not way.catches)
        return frozenset(name for way in ways for name in way.takes if not self.places[name].spare)
