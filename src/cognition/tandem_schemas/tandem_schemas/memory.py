"""What outlasts a restart, as long-term facts: things' unseen attributes, and the success rates.

A sensor's ids do not last, so a thing is kept under its looks, such as "small red ball".
"""

import asyncio
import logging
import math
from collections.abc import Callable, Iterable, Iterator, Mapping

from tandem_core.errors import TandemError
from tandem_core.facts import ANYTHING, Fact
from tandem_schemas.beliefs.history import HEAVY, LIGHT, TOLD, TRUE, Field
from tandem_schemas.beliefs.schema import ObjectSchema
from tandem_schemas.language.wording import looks
from tandem_schemas.planning.hierarchy import Mind
from tandem_schemas.planning.success import Lookup, Tally
from tandem_schemas.robot import Robot

FELT_AS, TOLD_AS, MASS = "hasWeight", "isSaidToBe", "hasMass"
TALLY = ("succeeded", "failed", "tookSeconds", "tookGiveOrTake")

REMEMBERED = "memory"

Attributes = frozenset[tuple[str, str]]
"""Each as a predicate and its value."""


class Memory:
    def __init__(self, mind: Mind, robot: Robot, on_saved: Callable[[], None]) -> None:
        self.trouble = ""
        self._mind, self._robot, self._on_saved = mind, robot, on_saved
        self._things: dict[str, Attributes] = {}
        self._unsaved: set[str] = set()
        self._saving: asyncio.Task[None] | None = None
        self._failed_at = -math.inf

    @property
    def busy(self) -> bool:
        return self._saving is not None

    async def recall(self) -> None:
        """A value that makes no sense, as in a file that was edited by hand, is passed over."""
        for predicate in (FELT_AS, TOLD_AS, MASS):
            for row in await self._robot.query([f"?thing {predicate} ?value"]):
                known = self._things.get(row["thing"], frozenset())
                self._things[row["thing"]] = known | {(predicate, row["value"])}
        tallies = self._mind.rates.tallies
        for row in await self._robot.query([f"?lookup {name} ?{name}" for name in TALLY]):
            robot, *parts = row["lookup"].split("/", 4)
            numbers = [_number(row[name]) for name in TALLY]
            if robot == self._robot.name and len(parts) in (1, 4) and min(numbers) >= 0:
                tally = Tally(int(numbers[0]), int(numbers[1]), *numbers[2:])
                rivals = (tally, tallies.get(Lookup(*parts), tally))  # an exchange may leave two
                tallies[Lookup(*parts)] = max(rivals, key=lambda one: one.successes + one.failures)

    def cycle(self) -> None:
        present = [schema for schema in self._mind.beliefs.present if schema.sighted]
        for schema in present:
            if schema.identity.partition(" (")[0] != looks(schema):
                self._recognise(schema, present)
            if (attributes := _attributes(schema)) != self._things.get(
                schema.identity, frozenset()
            ):
                self._things[schema.identity] = attributes
                self._unsaved.add(schema.identity)

    def save(self, rates: bool) -> None:
        """Start to write what is new. The `rates` are many, and can wait until the arm rests."""
        lookups = self._mind.rates.unsaved if rates else set()
        may_retry = self._mind.beliefs.time - self._failed_at > 10.0
        if (self._unsaved or lookups) and not self._saving and may_retry:
            self._saving = asyncio.create_task(self._write(set(self._unsaved), set(lookups)))
            self._unsaved.clear()
            lookups.clear()

    async def close(self) -> None:
        if self._saving:
            await self._saving
        self.save(rates=True)
        if self._saving:
            await self._saving

    def _recognise(self, schema: ObjectSchema, present: Iterable[ObjectSchema]) -> None:
        """Things that look alike can be told apart only for as long as their ids last."""
        twinned = sum(looks(other) == looks(schema) for other in present) > 1
        schema.identity = f"{looks(schema)} ({schema.id})" if twinned else looks(schema)
        history, time = schema.history, self._mind.beliefs.time
        known = sorted(self._things.get(schema.identity, ()))
        for predicate, value in () if _attributes(schema) else known:
            source = TOLD if predicate == TOLD_AS else REMEMBERED
            if predicate == MASS and _number(value) >= 0:
                history.write(Field.MASS, _number(value), time, source)
            elif value in (HEAVY, LIGHT):
                history.write(Field.WEIGHT, value, time, source)
            elif predicate == TOLD_AS and value not in set(Field):
                history.write(value, TRUE, time, source)

    async def _write(self, things: set[str], lookups: set[Lookup]) -> None:
        rates = self._mind.rates
        add = [Fact(thing, *attribute) for thing in things for attribute in self._things[thing]]
        add += self._tallied({lookup: rates.tallies[lookup] for lookup in lookups})
        old = {Fact(fact.subject, fact.predicate, ANYTHING) for fact in add}
        old |= {
            Fact(thing, name, ANYTHING) for thing in things for name in (FELT_AS, TOLD_AS, MASS)
        }
        try:
            await self._robot.revise(sorted(map(str, add)), sorted(map(str, old)))
            self.trouble = ""
        except TandemError as error:
            self.trouble = f"what was learned is not saved yet: {error}"
            logging.getLogger(__name__).warning(self.trouble)
            self._failed_at = self._mind.beliefs.time
            self._unsaved |= things
            rates.unsaved |= lookups
        finally:
            self._saving = None
        self._on_saved()

    def _tallied(self, tallies: Mapping[Lookup, Tally]) -> Iterator[Fact]:
        """Under the robot's name, since they are no guide to another body."""
        for lookup, tally in tallies.items():
            subject = "/".join(filter(None, (self._robot.name, *lookup)))
            values = (
                tally.successes,
                tally.failures,
                f"{tally.mean:.2f}",
                f"{tally.deviation:.2f}",
            )
            yield from (Fact(subject, *pair) for pair in zip(TALLY, map(str, values), strict=True))


def _attributes(schema: ObjectSchema) -> Attributes:
    found = set()
    for field, known in schema.history.attributes.items():
        if known.source == TOLD:
            found.add((TOLD_AS, str(known.value) if field == Field.WEIGHT else field))
        elif field == Field.WEIGHT:
            found.add((FELT_AS, str(known.value)))
        elif field == Field.MASS:
            found.add((MASS, f"{known.value:.3f}"))
    return frozenset(found)


def _number(text: str) -> float:
    """Negative for what is no finite number."""
    try:
        return float(text) if math.isfinite(float(text)) else -1.0
    except ValueError:
        return -1.0
