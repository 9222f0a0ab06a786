"""Success rates: how a plan fragment will fare, from how it has fared with things like these."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from tandem_schemas.beliefs.history import HEAVY, TRUE, Field
from tandem_schemas.beliefs.schema import Schema

PATIENCE = 300.0
"""Seconds of expected work that halve a priority."""

ENOUGH = 5
"""Outcomes that speak for themselves. Fewer are made up to this number from what is expected."""

ENOUGH_OF_ITS_OWN = 1.2
"""The same for outcomes with the very thing, which say much more."""

STEADY = 0.5
"""The most that outcome times may vary, as a share of their mean, and still be of use."""

USUAL_LIKELIHOOD = 0.9
USUAL_TIME = 6.0
HOPELESS = 0.001

ID = "id"

EXPECTED: Mapping[tuple[str, str], float] = {
    (Field.WEIGHT, HEAVY): 0.05,
    (Field.OUT_OF_REACH, TRUE): 0.05,
}
"""What is taken for granted of a thing to be handled, until experience says otherwise."""


class Lookup(NamedTuple):
    """With a fragment alone, its baseline."""

    fragment: str
    slot: str = ""
    field: str = ""
    value: str = ""


@dataclass(frozen=True)
class Tally:
    successes: int = 0
    failures: int = 0
    mean: float = 0.0
    deviation: float = 0.0
    """These two are of the seconds that the successes took."""

    def after(self, succeeded: bool, elapsed: float) -> "Tally":
        if not succeeded:
            return Tally(self.successes, self.failures + 1, self.mean, self.deviation)
        count = self.successes + 1
        mean = self.mean + (elapsed - self.mean) / count
        squares = self.deviation**2 * self.successes + (elapsed - self.mean) * (elapsed - mean)
        return Tally(count, self.failures, mean, math.sqrt(max(squares, 0) / count))

    def likelihood(self, expected: float, enough: float = ENOUGH) -> float:
        count = self.successes + self.failures
        return (self.successes + max(enough - count, 0) * expected) / max(count, enough)

    @property
    def times_tell(self) -> bool:
        return self.successes >= ENOUGH and self.deviation <= STEADY * self.mean


@dataclass(frozen=True)
class Prediction:
    likelihood: float
    time: float

    @property
    def rate(self) -> float:
        """The seconds that are expected to pass until it succeeds."""
        return self.time / max(self.likelihood, HOPELESS)

    @property
    def discount(self) -> float:
        """What a priority is multiplied by."""
        return 1 / (1 + self.rate / PATIENCE)


class SuccessRates:
    """The interaction histories of the plan fragments."""

    def __init__(self) -> None:
        self.tallies: dict[Lookup, Tally] = {}
        self.unsaved: set[Lookup] = set()

    def record(
        self, fragment: str, bound: Mapping[str, Schema], succeeded: bool, elapsed: float
    ) -> None:
        for lookup in (Lookup(fragment), *_lookups(fragment, bound)):
            self.tallies[lookup] = self._tally(lookup).after(succeeded, elapsed)
            self.unsaved.add(lookup)

    def predict(
        self, fragment: str, bound: Mapping[str, Schema], usual: float = USUAL_LIKELIHOOD
    ) -> Prediction:
        """The least likelihood that any lookup gives, and the longest time that is of use."""
        baseline = self._tally(Lookup(fragment))
        likelihoods, tallies = [baseline.likelihood(usual)], [baseline]
        for lookup in _lookups(fragment, bound):
            tallies.append(self._tally(lookup))
            expected = EXPECTED.get(lookup[2:], 1.0) if lookup.slot == "object" else 1.0
            enough = ENOUGH_OF_ITS_OWN if lookup.field == ID else ENOUGH
            likelihoods.append(tallies[-1].likelihood(min(expected, likelihoods[0]), enough))
        times = [tally.mean for tally in tallies if tally.times_tell]
        return Prediction(min(likelihoods), max(times, default=USUAL_TIME))

    def own(self, fragments: Iterable[str], schema: Schema) -> float | None:
        """The best share of successes that these fragments have had with this very thing."""
        lookups = (Lookup(fragment, "object", ID, schema.identity) for fragment in fragments)
        tallies = (self.tallies[lookup] for lookup in lookups if lookup in self.tallies)
        return max((tally.likelihood(0, 1) for tally in tallies), default=None)

    def _tally(self, lookup: Lookup) -> Tally:
        return self.tallies.get(lookup) or Tally()


def _lookups(fragment: str, bound: Mapping[str, Schema]) -> Iterable[Lookup]:
    for slot, schema in bound.items():
        for field, value in schema.history.categories().items():
            yield Lookup(fragment, slot, str(field), value)
        if schema.identity:
            yield Lookup(fragment, slot, ID, schema.identity)
