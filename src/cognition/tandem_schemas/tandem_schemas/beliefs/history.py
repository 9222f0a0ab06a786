"""An interaction history: the attributes and outcomes that a schema's processes have written."""

from collections import deque
from dataclasses import dataclass
from enum import StrEnum

from tandem_core.scene import Vector

MOST_OUTCOMES = 12

TRUE = "true"
HEAVY, LIGHT = "heavy", "light"
SMALL, LARGE = "small", "large"
TOLD = "told"
"""The source of what a person has said."""


class Field(StrEnum):
    """The usual attribute fields. A quality that is only told, such as "soft", is its own field."""

    COLOUR = "colour"
    SHAPE = "shape"
    SIZE = "size"
    WEIGHT = "weight"
    OUT_OF_REACH = "out_of_reach"
    MASS = "mass"
    SEEN_AT = "seen at"
    FELT_AT = "felt at"
    LOCATION = "location"


@dataclass(frozen=True)
class Attribute:
    value: str | float | Vector
    """A word is a category. Numbers are continuous, and in SI units."""
    time: float
    source: str


@dataclass(frozen=True)
class Outcome:
    process: str
    time: float
    elapsed: float
    failure: str = ""


class History:
    def __init__(self) -> None:
        self.attributes: dict[str, Attribute] = {}
        self.outcomes: deque[Outcome] = deque(maxlen=MOST_OUTCOMES)

    def write(self, field: str, value: str | float | Vector, time: float, source: str) -> None:
        """An empty word takes the attribute away."""
        if value == "":
            self.attributes.pop(field, None)
        else:
            self.attributes[field] = Attribute(value, time, source)

    def word(self, field: str) -> str:
        value = self._value(field)
        return value if isinstance(value, str) else ""

    def number(self, field: str) -> float | None:
        value = self._value(field)
        return value if isinstance(value, float) else None

    def point(self, field: str) -> Vector | None:
        value = self._value(field)
        return value if isinstance(value, tuple) else None

    def time(self, field: str) -> float:
        return self.attributes[field].time if field in self.attributes else -float("inf")

    def categories(self) -> dict[str, str]:
        return {field: word for field in self.attributes if (word := self.word(field))}

    def _value(self, field: str) -> str | float | Vector | None:
        return self.attributes[field].value if field in self.attributes else None
