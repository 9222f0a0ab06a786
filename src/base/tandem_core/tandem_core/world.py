"""The world as the robot takes it to be: the scene, what is true of it, and the names in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from tandem_core.documents import ThingRecord
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact, Relation, matching
from tandem_core.library import Library
from tandem_core.names import ROBOT, plain
from tandem_core.scene import Scene, Thing
from tandem_core.site import Site
from tandem_core.workspace import Workspace

_ANY_THING = frozenset({"thing", "object", "one"})
_OUTLINES = {"ball": "circle", "cylinder": "circle", "block": "square"}


@dataclass(frozen=True)
class World:
    workspace: Workspace
    scene: Scene = field(default_factory=Scene.of)
    library: Library = field(default_factory=Library)
    beliefs: Mapping[str, frozenset[Fact]] = field(default_factory=dict)
    """What each agent takes to be true, the robot included."""
    site: Site = field(default_factory=Site)

    @property
    def facts(self) -> frozenset[Fact]:
        return self.beliefs.get(ROBOT, frozenset())

    @property
    def people(self) -> list[str]:
        """Who is in the room."""
        return [fact.subject for fact in matching(self.facts, predicate=Relation.IS_PRESENT)]

    @cached_property
    def records(self) -> dict[str, ThingRecord]:
        """The record of each named thing in the scene, by the thing's id."""
        return identify(self.scene.objects(), self.library.things)

    def name(self, thing_id: str) -> str:
        """What to call a thing: its name, or else its looks. Any other text stays as it is."""
        if thing_id in self.records:
            name, colour = self.records[thing_id].name, self.scene[thing_id].colour
            namesakes = sum(plain(other.name) == plain(name) for other in self.records.values())
            return f"{colour} {name}" if colour and namesakes > 1 else name
        if thing_id in self.scene:
            thing = self.scene[thing_id]
            return f"{thing.colour} {thing.shape or 'thing'}".strip()
        return thing_id

    def candidates(self, reference: str) -> list[Thing]:
        """The things that a name, an id, or a description such as "red ball" may stand for."""
        wanted = plain(reference)
        things = self.scene.objects()
        named = [thing for thing in things if wanted in self._names(thing)]
        with_id = [thing for thing in things if thing.id == reference]
        if named or with_id or not wanted:
            return named or with_id
        return [thing for thing in things if set(wanted.split()) <= self._words(thing)]

    def find(self, reference: str) -> Thing:
        """The one thing that is meant, or the reason why there is none."""
        if reference in self.scene:
            return self.scene[reference]
        found = self.candidates(reference)
        if len(found) == 1:
            return found[0]
        if found:
            raise SkillFailed(Failure.AMBIGUOUS, reference)
        known = any(plain(reference) in map(plain, record.names) for record in self.library.things)
        raise SkillFailed(Failure.NOT_SEEN if known else Failure.UNKNOWN_THING, reference)

    def _names(self, thing: Thing) -> set[str]:
        record = self.records.get(thing.id)
        return set(map(plain, record.names)) if record else set()

    def _words(self, thing: Thing) -> set[str]:
        record = self.records.get(thing.id)
        texts = [thing.colour, thing.shape, *self._names(thing), record.type if record else ""]
        texts.append(_OUTLINES.get(thing.shape, ""))
        return {word for text in texts for word in plain(text).split()} | _ANY_THING


def identify(things: list[Thing], records: list[ThingRecord]) -> dict[str, ThingRecord]:
    """Pair things with records: by id unless the looks disagree, and then by unmistakable looks.

    Ids are only as lasting as the sensor that gives them, and another robot has others.
    """
    by_id = {thing.id: thing for thing in things}
    newest_last = sorted(records, key=lambda record: record.taught.when)
    paired = {
        record.id: record
        for record in newest_last
        if record.id in by_id and _may_be(by_id[record.id], record)
    }
    taken = {plain(record.name) for record in paired.values()}
    spare = {
        (record.shape, record.colour): record
        for record in newest_last
        if record.shape and record.colour and plain(record.name) not in taken
    }
    alike: dict[tuple[str, str], list[str]] = {}
    for thing in things:
        if thing.id not in paired:
            alike.setdefault((thing.shape, thing.colour), []).append(thing.id)
    for looks, ids in alike.items():
        if len(ids) == 1 and looks in spare:
            paired[ids[0]] = spare[looks]
    return paired


def _may_be(thing: Thing, record: ThingRecord) -> bool:
    looks = ((thing.shape, record.shape), (thing.colour, record.colour))
    return all(not seen or not kept or seen == kept for seen, kept in looks)
