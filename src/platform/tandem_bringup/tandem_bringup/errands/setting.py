"""The people and things in the flat for one errand."""

import itertools
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from tandem_core.errors import TandemError
from tandem_core.meaning import Entity
from tandem_core.names import plain
from tandem_core.scene import Vector
from tandem_core.site import Site
from tandem_language import singular

OPERATOR = "Operator"

TRAITS = {
    "gender": ("male", "female"),
    "pose": ("standing", "sitting", "lying"),
    "gesture": (
        "waving",
        "raising_left_arm",
        "raising_right_arm",
        "pointing_left",
        "pointing_right",
    ),
    "clothes": tuple(map(" ".join, itertools.product(("green", "brown"), ("shirt", "sweater")))),
}

ANYONE = frozenset({"person", "people", "man", "woman", "boy", "girl", "guest", "human", "one"})
ANYTHING = frozenset({"object", "item", "thing", "one", "article"})

DENSITY = 700.0
"""Of all things alike, in kg/m³: a camera cannot weigh, so the heavier is always the larger."""


class Unstageable(TandemError):
    """The command presupposes what this flat cannot have, or asks what the judge cannot tell."""


@dataclass
class Prop:
    id: str
    label: str
    place: str
    size: Vector | None = None

    @property
    def mass(self) -> float:
        return self.size[0] * self.size[1] * self.size[2] * DENSITY if self.size else 0.0


@dataclass
class Actor:
    name: str
    place: str
    qualities: tuple[str, ...]
    leads_to: str = ""
    moves_on_to: str = ""
    """Where they go once the robot has met them."""
    question: str = ""

    def trait(self, kind: str) -> str:
        return next((quality for quality in self.qualities if trait_of(quality) == kind), "")


def trait_of(quality: str) -> str:
    return next((kind for kind, values in TRAITS.items() if quality in values), "clothes")


@dataclass
class Setting:
    site: Site
    rng: random.Random
    props: list[Prop] = field(default_factory=list)
    actors: list[Actor] = field(default_factory=list)
    meant: dict[str, str] = field(default_factory=dict)
    """What the operator had in mind and left unsaid, by question word."""

    def __post_init__(self) -> None:
        self.operator = Actor(OPERATOR, "", self._looks(()))

    def place(self, entity: Entity) -> str:
        for name in (entity.name, singular(entity.name)):
            if proper := self.site.names.get(plain(name)):
                return proper
        raise Unstageable(f"the arena has no place called {entity.name!r}")

    def room_of(self, place: str) -> str:
        if place in self.site.rooms:
            return place
        return self.site.room_at(self.site.places[place].at.point) or ""

    def surfaces(self, where: str = "") -> list[str]:
        """Those at a place, in a room, or anywhere."""
        every = [name for name, place in self.site.places.items() if place.surface]
        found = [name for name in every if where in ("", name, self.room_of(name))]
        if not found:
            raise Unstageable(f"nothing can be put at the {where}")
        return found

    def elsewhere(self, *places: str) -> str:
        """A room that none of the places is in, if there is one."""
        taken = {self.room_of(place) for place in places if place}
        rooms = list(self.site.rooms)
        return self.rng.choice([room for room in rooms if room not in taken] or rooms)

    def labels(self, name: str) -> list[str]:
        """What a noun may stand for: one kind of thing, a category, or anything."""
        every = [label for labels in self.site.categories.values() for label in labels]
        if same := [label for label in every if plain(label) == plain(name)]:
            return same[:1]
        wanted = singular(plain(name))
        if wanted in ANYTHING:
            return every
        kinds = (ls for kind, ls in self.site.categories.items() if singular(plain(kind)) == wanted)
        return list(
            next(kinds, None) or [x for x in every if singular(plain(x)) == wanted] or [name]
        )

    def usual_surface(self, label: str, where: str = "") -> str:
        kinds = {kind for kind, labels in self.site.categories.items() if label in labels}
        bare = where in self.site.places and not self.site.places[where].surface
        surfaces = self.surfaces(self.room_of(where) if bare else where)
        usual = [name for name in surfaces if kinds & set(self.site.places[name].keeps)]
        return self.rng.choice(usual or surfaces)

    def put(self, label: str, place: str, size: Vector | None = None) -> Prop:
        self.props.append(Prop(f"prop {len(self.props) + 1}", label, place, size))
        return self.props[-1]

    def clutter(self, place: str, unlike: Iterable[str], count: int = 2) -> None:
        others = sorted(set(self.labels("thing")) - set(unlike))
        for label in self.rng.sample(others, min(count, len(others))):
            self.put(label, place)

    def cast(self, place: str, qualities: Sequence[str] = (), name: str = "") -> Actor:
        taken = {name, *(actor.name for actor in self.actors)}
        free = [each for each in self.site.people if each not in taken]
        name = name or (self.rng.choice(free) if free else f"Guest {len(taken)}")
        for other in self.actors:
            if other.name == name:  # a bystander had it
                other.name = self.rng.choice(free) if free else f"Guest {len(taken)}"
        self.actors.append(Actor(name, place, self._looks(qualities)))
        return self.actors[-1]

    def unlike(self, qualities: Sequence[str]) -> tuple[str, ...]:
        """The looks of someone who does not fit a description, though they may nearly."""
        last = qualities[-1]
        if trait_of(last) == "clothes":
            colour, _, garment = last.partition(" ")
            other = f"{'brown' if colour == 'green' else 'green'} {garment or 'shirt'}"
        else:
            other = self.rng.choice([each for each in TRAITS[trait_of(last)] if each != last])
        return (*qualities[:-1], other)

    def keep_operator_out_of(self, qualities: Sequence[str]) -> None:
        if qualities and set(qualities) <= set(self.operator.qualities):
            sitting = tuple("sitting" if q == "lying" else q for q in self.unlike(qualities))
            self.operator.qualities = self._looks(sitting)

    def _looks(self, given: Sequence[str]) -> tuple[str, ...]:
        usual = {kind: self.rng.choice(TRAITS[kind]) for kind in ("gender", "clothes")}
        return tuple((usual | {"pose": "standing"} | {trait_of(q): q for q in given}).values())
