"""Behaviour processes, and the schemas that are the sum of those bound to them."""

import math
from enum import StrEnum
from typing import ClassVar

from tandem_core.scene import Thing
from tandem_schemas.beliefs.history import Field, History

RESTING = 0.014
"""Metres between an underside and a top, within which one thing rests on the other."""


class Behaviour(StrEnum):
    """The seven classes of behaviour process."""

    SENSORY = "sensory"
    ACTION = "action"
    FRAGMENT = "plan fragment"
    CONDITION = "condition"
    TRANSLATION = "translation"
    COORDINATION = "coordination"
    REFERENCE = "reference"


class Process:
    """A behaviour process. It is a part of each schema that it is bound to."""

    behaviour: ClassVar[Behaviour]

    def __init__(self, *schemas: "Schema") -> None:
        self.schemas = schemas
        for schema in schemas:
            schema.processes.append(self)

    @property
    def name(self) -> str:
        return type(self).__name__

    @property
    def label(self) -> str:
        bound = ", ".join(schema.label for schema in self.schemas)
        return f"{self.name}({bound})" if bound else self.name

    def cycle(self) -> None:
        """One turn of a process that needs no resource, and so is always active."""

    def unbind(self) -> None:
        for schema in self.schemas:
            if self in schema.processes:
                schema.processes.remove(self)


class Schema:
    kind: ClassVar[str]

    def __init__(self, label: str) -> None:
        self.label = label
        self.identity = ""
        """What the outcomes with this very schema are kept under, if they are."""
        self.history = History()
        self.processes: list[Process] = []

    def cycle(self) -> None:
        for process in list(self.processes):
            process.cycle()


class BodySchema(Schema):
    kind = "body"

    def __init__(self, part: Thing) -> None:
        super().__init__(part.id.rpartition("/")[2].replace("_", " "))
        self.part = part


class ObjectSchema(Schema):
    kind = "object"

    def __init__(self, thing: Thing, born: float, mistaken_for: "ObjectSchema | None") -> None:
        super().__init__("thing")
        self.thing = thing
        """As its coordination process has reconciled it."""
        self.born = born
        self.mistaken_for = mistaken_for
        """Of what has only been felt. The motor still knows it by the other's id."""
        self.lost = False
        """Whether something else was held in its place, and it has not been seen since."""
        self.present = True
        self.in_hand = False
        self.doubted = False
        """Whether sight is at odds with touch, though not yet for long enough to split them."""

    @property
    def sighted(self) -> bool:
        return self.mistaken_for is None

    @property
    def id(self) -> str:
        return self.thing.id

    @property
    def shape(self) -> str:
        return self.history.word(Field.SHAPE)

    @property
    def weight(self) -> str:
        return self.history.word(Field.WEIGHT)

    def distance(self, other: "ObjectSchema") -> float:
        """Between their centres, as seen from above."""
        return math.dist(self.thing.position[:2], other.thing.position[:2])

    def rests_on(self, other: "ObjectSchema") -> bool:
        over = self.distance(other) < max(self.thing.radius, other.thing.radius)
        return over and not self.in_hand and abs(self.thing.bottom - other.thing.top) < RESTING
