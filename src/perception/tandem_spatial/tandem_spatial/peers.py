"""What robots tell each other of the things that they see."""

from collections import Counter
from collections.abc import Mapping, Set
from typing import NamedTuple

from tandem_core.facts import Fact, Relation
from tandem_core.library import Library
from tandem_core.names import ROBOT, plain
from tandem_core.world import World

LOCATING = (
    *(Relation.HOLDS, Relation.IS_WITH, Relation.IS_IN),
    *(Relation.IS_AT, Relation.IS_ON, Relation.IS_NEXT_TO),
)
"""The most telling first."""


class Sighting(NamedTuple):
    robot: str
    relation: str
    anchor: str


def sightings(world: World, title: str) -> frozenset[Fact]:
    """Where the things are that the robot sees or holds, as "name relation anchor".

    Ids mean nothing to another robot, so a thing goes by each of its names, and by its looks
    unless another thing shares them.
    """
    things = {thing.id: _looks(thing.colour, thing.shape) for thing in world.scene.objects()}
    alike = Counter(things.values())
    vouched = things.keys() & {
        fact.object
        for fact in world.facts
        if fact.subject == ROBOT and fact.predicate in (Relation.SEES, Relation.HOLDS)
    }
    found = set()
    for subject, relation, anchor in world.facts:
        if relation == Relation.HOLDS:
            subject, anchor = anchor, title if subject == ROBOT else subject
        elif relation in (Relation.IS_IN, Relation.IS_ON, Relation.IS_NEXT_TO):
            anchor = world.name(anchor)
        if relation in LOCATING and subject in vouched:
            names = [*world.records[subject].names] if subject in world.records else []
            if things[subject] and alike[things[subject]] == 1:
                names.append(things[subject])
            found |= {Fact(plain(name), relation, anchor) for name in names}
    return frozenset(found)


class Peers:
    """The last word of each other robot, for as long as it is fresh."""

    def __init__(self, stale_after: float) -> None:
        self._stale_after = stale_after
        self._heard: dict[str, tuple[float, Mapping[str, Set[Fact]]]] = {}

    def hear(self, now: float, sender: str, report: Mapping[str, Set[Fact]]) -> None:
        """`sender` tells robots apart, and `report` holds its sightings under its title."""
        self._heard[sender] = (now, report)
        self._forget(now)

    def where(self, now: float, name: str, library: Library) -> list[Sighting]:
        """A peer that was never taught the name may know the thing by the looks in `library`."""
        self._forget(now)
        records = [record for record in library.things if plain(name) in map(plain, record.names)]
        aliases = [plain(alias) for record in records for alias in record.names]
        aliases += [_looks(record.colour, record.shape) for record in records]
        reports = [item for _, report in self._heard.values() for item in report.items()]
        rows = []
        for title, facts in sorted(reports, key=lambda item: item[0]):
            known = {fact.subject for fact in facts}
            subject = next((alias for alias in (plain(name), *aliases) if alias in known), None)
            found = [f for f in facts if f.subject == subject and f.predicate in LOCATING]
            found.sort(key=lambda fact: (LOCATING.index(fact.predicate), fact.object))
            rows += [Sighting(title, fact.predicate, fact.object) for fact in found]
        return rows

    def _forget(self, now: float) -> None:
        self._heard = {
            sender: word
            for sender, word in self._heard.items()
            if now - word[0] < self._stale_after
        }


def _looks(colour: str, shape: str) -> str:
    return plain(f"{colour} {shape}") if colour and shape else ""
