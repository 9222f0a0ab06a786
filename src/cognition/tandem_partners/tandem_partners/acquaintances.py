"""What the robot remembers of the people it has offered things to."""

from enum import StrEnum
from pathlib import Path
from typing import Literal

from pydantic import Field

from tandem_core import schema
from tandem_core.names import plain

SURE = 0.7
"""From this trust on, it does not ask. Two welcomes and no refusal reach it."""


class Means(StrEnum):
    SPEECH = "speech"
    SCREEN = "screen"
    GESTURE = "gesture"


class Answers(schema.Schema):
    welcomed: int = Field(0, ge=0)
    refused: int = Field(0, ge=0)


class Acquaintance(schema.Schema):
    introduced: bool = False
    """An operator has vouched that they like to be served. It counts as two welcomes."""
    prefers: Means | None = None
    answers: dict[str, Answers] = Field(default_factory=dict)
    """By the initiative's name."""

    def trust(self, need: str | None = None) -> float:
        """The chance that an offer is welcome, by Laplace's rule: for one need, or for all."""
        counted = [each for name, each in self.answers.items() if need in (None, name)]
        welcomed = 2 * self.introduced + sum(each.welcomed for each in counted)
        return (welcomed + 1) / (welcomed + sum(each.refused for each in counted) + 2)


class _File(schema.Schema):
    format: Literal[1] = 1
    people: dict[str, Acquaintance] = Field(default_factory=dict)


class Acquaintances:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._people = schema.load(_File, path).people if path.exists() else {}

    def __contains__(self, name: str) -> bool:
        return plain(name) in self._people

    def __getitem__(self, name: str) -> Acquaintance:
        return self._people.get(plain(name), Acquaintance())

    def introduce(self, name: str, prefers: Means | None = None) -> None:
        self._change(name, introduced=True, prefers=prefers)

    def note(self, name: str, need: str, welcome: bool) -> None:
        old = self[name].answers.get(need, Answers())
        new = Answers(welcomed=old.welcomed + welcome, refused=old.refused + (not welcome))
        self._change(name, answers=self[name].answers | {need: new})

    def forget(self, name: str) -> None:
        self._keep({other: each for other, each in self._people.items() if other != plain(name)})

    def _change(self, name: str, **fields: object) -> None:
        self._keep(self._people | {plain(name): self[name].model_copy(update=fields)})

    def _keep(self, people: dict[str, Acquaintance]) -> None:
        schema.save(_File(people=people), self._path, 0o600)
        self._people = people
