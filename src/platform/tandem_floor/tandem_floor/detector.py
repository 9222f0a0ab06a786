"""What the robot's camera makes of people and things. It names them as a tracker would."""

import cmath
import itertools
import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tandem_core.facts import Fact
from tandem_core.names import ROBOT
from tandem_core.planar import Pose
from tandem_core.scene import Kind, Scene, Thing
from tandem_floor.person import POSTURES, Person
from tandem_floor.sensors import PeopleEntry, ThingsEntry
from tandem_floor.terrain import Terrain
from tandem_floor.things import Item, facing
from tandem_floor.walkways import GIRTH

SAME_SPOT = 0.5
"""Someone who is found within this distance of where they were lost gets their track back."""

TURN_NOISE, SIZE_NOISE = 0.15, 0.02
"""Of the way that a person faces, in radians, and of a thing's size, as a share."""


@dataclass(frozen=True)
class Sighting:
    scene: Scene
    """In `base_link`."""
    facts: frozenset[Fact]
    people: dict[str, Person]
    """Who each track truly is. This is for judges, and for the faces."""


@dataclass
class _Track:
    id: str
    at: complex
    time: float


class Detector:
    def __init__(
        self,
        people: PeopleEntry | None,
        things: ThingsEntry | None,
        terrain: Terrain,
        rng: random.Random,
    ) -> None:
        self._people, self._things, self._terrain, self._rng = people, things, terrain, rng
        self._tracks: dict[Person, _Track] = {}
        self._ids: dict[Item, str] = {}
        self._numbers = {"person": itertools.count(1), "thing": itertools.count(1)}

    def look(
        self, now: float, base: Pose, people: Sequence[Person], items: Sequence[Item]
    ) -> Sighting:
        self._tracks = {p: self._tracks[p] for p in people if p in self._tracks}
        self._ids = {item: self._ids[item] for item in items if item in self._ids}
        found: list[Thing] = []
        facts: set[Fact] = set()
        tracked = {}
        if entry := self._people:
            for person in self._people_in_sight(entry, base, people):
                track = self._track(person, now, entry.memory)
                tracked[track] = person
                found.append(self._measured(body(person, track, base), entry.noise, TURN_NOISE))
                if in_view(base, person.at, entry.view_degrees, entry.close):
                    facts.update(Fact(track, "has", quality) for quality in person.looks)
        if self._things:
            for item in self._items_in_sight(self._things, base, people, items):
                name = self._ids.get(item) or self._ids.setdefault(item, self._new("thing"))
                if item.label:
                    facts.add(Fact(name, "isA", item.label))
                if item.held_by != ROBOT:  # the hand knows better where that is
                    found.append(self._measured_item(self._things, item, name, base))
        return Sighting(Scene.of(found, now), frozenset(facts), tracked)

    def _people_in_sight(
        self, entry: PeopleEntry, base: Pose, people: Sequence[Person]
    ) -> list[Person]:
        near = [
            person
            for person in people
            if in_view(base, person.at, entry.view_degrees, entry.range)
            or in_view(base, person.at, 360, entry.all_round)
            if self._rng.random() >= entry.dropouts
        ]
        reach = max(entry.range, entry.all_round)
        clear = self._clear(base, [person.at for person in near], people, reach)
        return list(itertools.compress(near, clear))

    def _items_in_sight(
        self, entry: ThingsEntry, base: Pose, people: Sequence[Person], items: Sequence[Item]
    ) -> list[Item]:
        near = [
            item
            for item in items
            if in_view(base, complex(*item.pose.point), entry.view_degrees, entry.range)
            if self._rng.random()
            >= entry.misses + (base.distance(item.pose.point) / entry.range) ** 4 / 3
        ]
        clear = self._clear(base, [complex(*i.pose.point) for i in near], people, entry.range)
        return list(itertools.compress(near, clear))

    def _clear(
        self, base: Pose, targets: list[complex], people: Sequence[Person], reach: float
    ) -> Iterable[bool]:
        """Whether each target is hidden neither by a wall nor by someone who stands before it."""
        if not targets:
            return []
        eye = complex(base.x, base.y)
        screens = [person.at - eye for person in people if person.posture == "standing"]
        walled = self._terrain.tall_walls.hide(eye, np.array(targets), reach).tolist()
        return [
            not hidden and not any(_screens(screen, target - eye) for screen in screens)
            for target, hidden in zip(targets, walled, strict=True)
        ]

    def _track(self, person: Person, now: float, memory: float) -> str:
        track = self._tracks.get(person)
        if track is None or (now - track.time > memory and abs(person.at - track.at) > SAME_SPOT):
            track = self._tracks[person] = _Track(self._new("person"), person.at, now)
        track.at, track.time = person.at, now
        return track.id

    def _new(self, kind: str) -> str:
        return f"{kind}_{next(self._numbers[kind])}"

    def _measured_item(self, entry: ThingsEntry, item: Item, name: str, base: Pose) -> Thing:
        seen = replace(item, id=name, pose=base.to(item.pose))
        scale = self._rng.gauss(1, SIZE_NOISE)
        x, y, z = (extent * scale for extent in item.size)
        noise = entry.noise * base.distance(item.pose.point)
        return self._measured(replace(seen.thing, size=(x, y, z)), noise, 0.02)

    def _measured(self, thing: Thing, noise: float, turn_noise: float) -> Thing:
        gauss = self._rng.gauss
        x, y, z = (gauss(value, noise) for value in thing.position)
        heading = 2 * math.atan2(*thing.orientation[2:])
        return replace(thing, position=(x, y, z), orientation=facing(gauss(heading, turn_noise)))


def body(person: Person, name: str, frame: Pose) -> Thing:
    size, (x, y, heading) = POSTURES[person.posture], frame.to(person.pose)
    return Thing(name, (x, y, size[2] / 2), size, Kind.BODY, name, orientation=facing(heading))


def in_view(base: Pose, at: complex, degrees: float, reach: float) -> bool:
    offset = at - complex(base.x, base.y)
    if abs(offset) >= reach:
        return False
    return abs(cmath.phase(offset * cmath.rect(1, -base.theta))) <= math.radians(degrees) / 2


def _screens(screen: complex, target: complex) -> bool:
    """Both are as seen from the eye. A shoulder that shows is enough, so the screen is narrow."""
    if abs(screen) >= abs(target) - 1e-9:
        return False
    before = screen * abs(target) / target
    return before.real > 0 and abs(before.imag) < 0.7 * GIRTH
