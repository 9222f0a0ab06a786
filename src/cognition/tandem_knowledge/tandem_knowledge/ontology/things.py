"""The things in the scene as facts, and what tells some of them apart."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence, Set

from tandem_core.facts import Relation
from tandem_core.names import plain
from tandem_core.scene import Thing
from tandem_core.world import World
from tandem_knowledge.ontology import vocabulary as v
from tandem_knowledge.ontology.graph import Graph, Triple
from tandem_knowledge.ontology.lexicon import Lexicon
from tandem_knowledge.ontology.model import Model
from tandem_knowledge.ontology.patterns import Table

NOTICEABLE = 1.12
"""How many times as long as another a thing must be for people to call it the large one."""

_PREFERRED = (
    *(v.HAS_COLOUR, v.HAS_SIZE, v.HAS_NAME, v.TYPE, Relation.IS_AT.value, v.HAS_SHAPE),
    *(Relation.IS_ON.value, Relation.IS_IN.value, Relation.IS_WITH.value),
)


def describe(world: World, lexicon: Lexicon, graph: Graph, made_up: Set[str]) -> set[Triple]:
    """`graph` has the classes that there are, and `made_up` those that no ontology defines."""
    facts: set[Triple] = set()
    things = world.scene.objects()
    types = {record.type for record in world.library.things} | {thing.shape for thing in things}
    kinds = {words: lexicon.the_class(words) for words in sorted(types) if words}
    new = {
        kind
        for kind in kinds.values()
        if kind in made_up or not (graph.objects(kind, v.SUBCLASS) or kind == v.THING)
    }
    facts.update((kind, v.SUBCLASS, v.OBJECT) for kind in new)
    objects = graph.subjects(v.SUBCLASS, v.OBJECT) | new
    for thing in things:
        record = world.records.get(thing.id)
        names = record.names if record else ()
        shape = thing.shape or (record.shape if record else "")
        colour = thing.colour or (record.colour if record else "")
        classes = [v.OBJECT, kinds.get(thing.shape), kinds.get(record.type if record else "")]
        classes += [kind for kind in map(lexicon.find_class, names) if kind in objects]
        values = [(v.TYPE, kind) for kind in classes] + [(v.HAS_NAME, name) for name in names]
        values += [(v.HAS_COLOUR, colour), (v.HAS_SHAPE, shape)]
        facts.update((thing.id, predicate, value) for predicate, value in values if value)
    facts.update((name, v.HAS_SIZE, size) for name, size in _sizes(world, things).items())
    return facts


def _sizes(world: World, things: Sequence[Thing]) -> dict[str, str]:
    """A thing is sized among those with its name, or else its type, or else its shape."""
    records = world.records
    likenesses: list[Callable[[Thing], Hashable]] = [
        lambda thing: thing.id in records and plain(records[thing.id].name),
        lambda thing: thing.id in records and plain(records[thing.id].type),
        lambda thing: thing.shape or "shapeless",
    ]
    sizes: dict[str, str] = {}
    for likeness in likenesses:
        groups: dict[Hashable, dict[str, float]] = {}
        for thing in things:
            if (key := likeness(thing)) and 0 < (volume := math.prod(thing.size)) < math.inf:
                groups.setdefault(key, {})[thing.id] = math.log(volume) / 3
        for lengths in groups.values():
            sizes = _ranked(lengths) | sizes
    return sizes


def _ranked(log_lengths: Mapping[str, float]) -> dict[str, str]:
    least = min(log_lengths.values())
    spread = max(log_lengths.values()) - least
    if spread < math.log(NOTICEABLE):
        return {}
    return {
        name: ("small", "medium", "large")[min(2, int(3 * (length - least) / spread))]
        for name, length in log_lengths.items()
    }


def distinguish(model: Model, things: Sequence[str]) -> Table:
    """The one property that splits the things into most groups, with each thing's value."""
    things = list(dict.fromkeys(things))
    graph = model.graph
    used = {fact[1] for thing in things for fact in graph.matching(thing, None, None)}
    best: list[tuple[str, ...]] = []
    most = 1
    for predicate in (*_PREFERRED, *sorted(used.difference(_PREFERRED))):
        values = _telling_values(model, things, predicate)
        if (groups := len(set(values.values()))) > most:
            best, most = [(thing, predicate, value) for thing, value in values.items()], groups
    return Table(("thing", "property", "value"), best)


def _telling_values(model: Model, things: Sequence[str], predicate: str) -> dict[str, str]:
    """Of a thing's values, the one that fewest of the others share."""
    held = {thing: model.graph.objects(thing, predicate) - {*things} for thing in things}
    chosen = {}
    for thing, values in held.items():
        if values:
            choices = model.narrowest(values) if predicate == v.TYPE else sorted(values)
            chosen[thing] = min(choices, key=lambda c: sum(c in each for each in held.values()))
    return chosen
