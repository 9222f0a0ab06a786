"""What the robot can tell: from files of answers, the clock, and arithmetic."""

import operator
import re
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from pathlib import Path
from string import Template
from typing import Literal

from pydantic import Field, field_validator

from tandem_core import schema
from tandem_core.documents import Name
from tandem_core.names import plain
from tandem_core.schema import Schema, did_you_mean
from tandem_language import singular

BUILT_IN = Path(__file__).with_name("answers.yaml")

LEAST_LIKENESS = 0.6
"""The share of their telling words that two wordings must have in common."""

_FILLERS = frozenset(
    {"a", "an", "the", "of", "s", "it", "me", "please", "what", "which"}
    | {"is", "are", "do", "does", "can", "could", "tell"}
)
_SUM = re.compile(r"(-?\d{1,9}) ?(plus|minus|times|divided by|[-+*/x]) ?(-?\d{1,9})\W*$")
_OPERATIONS: dict[str, Callable[[int, int], float]] = {
    **dict.fromkeys(("plus", "+"), operator.add),
    **dict.fromkeys(("minus", "-"), operator.sub),
    **dict.fromkeys(("times", "*", "x"), operator.mul),
    **dict.fromkeys(("divided by", "/"), operator.truediv),
}


def _values(robot: str, now: datetime) -> dict[str, str]:
    formats = {"time": "%H:%M", "weekday": "%A", "month": "%B", "year": "%Y"}
    return {name: now.strftime(form) for name, form in formats.items()} | {
        "robot": robot,
        "day": str(now.day),
        "tomorrow": (now + timedelta(days=1)).strftime("%A"),
    }


class Entry(Schema):
    asked: tuple[Name, ...] = Field(min_length=1)
    says: str = Field(min_length=1)

    @field_validator("says")
    @classmethod
    def _has_known_blanks(cls, says: str) -> str:
        known = _values("", datetime(2000, 1, 1))
        for name in sorted(set(Template(says).get_identifiers()) - known.keys()):
            raise ValueError(f"${name} stands for nothing; {did_you_mean(name, known)}")
        return says


class AnswerFile(Schema):
    format: Literal[1]
    answers: tuple[Entry, ...] = ()


class Answers:
    def __init__(self, robot: str, clock: Callable[[], datetime], files: Iterable[Path] = ()):
        self._robot, self._clock = robot, clock
        self._wordings = [
            (_telling(asked), entry.says)
            for path in (*files, BUILT_IN)
            for entry in schema.load(AnswerFile, path).answers
            for asked in entry.asked
        ]

    def to(self, question: str) -> str:
        """Empty if it has none. Of equally like wordings, the first is taken."""
        if (found := _SUM.search(plain(question))) and (int(found[3]) or found[2][0] not in "d/"):
            return f"That is {_OPERATIONS[found[2]](int(found[1]), int(found[3])):.10g}."
        words = _telling(question)
        likeness, says = max(
            ((len(words & own) / max(len(words | own), 1), says) for own, says in self._wordings),
            key=operator.itemgetter(0),
        )
        if likeness < LEAST_LIKENESS:
            return ""
        return Template(says).safe_substitute(_values(self._robot, self._clock()))


def _telling(text: str) -> frozenset[str]:
    words = set(re.findall(r"\w+", plain(text))) - _FILLERS
    return frozenset(map(singular, words))
