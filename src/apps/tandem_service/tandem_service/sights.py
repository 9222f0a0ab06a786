"""What the robot has seen on its way, kept in `map`."""

import math
from collections import deque
from collections.abc import Iterable, Set
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tandem_core.facts import Fact
from tandem_core.names import ROBOT, plain
from tandem_core.planar import Point, Pose
from tandem_core.scene import Kind, Scene, Thing, Vector
from tandem_core.site import Site

IS_A, HAS = "isA", "has"

OVERHANG = 0.2
"""How far beyond a surface's edge a thing may seem to be, with the robot's pose a little off."""
SHOULDERS = 0.3
"""Half the width that a person hides."""
MISSES = 5
"""Looks at the spot where someone stood, without seeing them, after which they have gone."""
MOST_EARLIER = 100


@dataclass(frozen=True)
class Eyes:
    """The cone within which the detector tells what a person is like."""

    reach: float = 3.6
    half_angle: float = math.radians(75)

    def see(self, pose: Pose, points: ArrayLike, screens: Iterable[Point]) -> NDArray[np.bool_]:
        """Which points are in that cone, and not behind anyone."""
        x, y = pose.inward(np.reshape(points, (-1, 2))).T
        distance, bearing = np.hypot(x, y), np.arctan2(y, x)
        seen = (distance < self.reach) & (np.abs(bearing) < self.half_angle)
        for screen in screens:
            off = pose.distance(screen)
            behind = np.abs(bearing - pose.bearing(screen)) < math.atan2(SHOULDERS, off)
            seen &= ~(behind & (distance > off + SHOULDERS))
        return np.asarray(seen)


@dataclass(eq=False)
class Seen:
    """A thing or a person."""

    id: str
    point: Point = (0.0, 0.0)
    time: float = -math.inf
    size: Vector = (0.0, 0.0, 0.0)
    label: str = ""
    """What a thing is, or a person's name once it is known."""
    qualities: frozenset[str] = frozenset()
    place: str = ""
    misses: int = field(default=0, repr=False)


class Sights:
    def __init__(self, site: Site, eyes: Eyes) -> None:
        self.eyes = eyes
        self.things: dict[str, Seen] = {}
        self.people: dict[str, Seen] = {}
        self.earlier: dict[str, Seen] = {}
        """Things from before this errand, which may have been moved since."""
        self.glances: deque[tuple[float, Pose]] = deque(maxlen=400)
        self._site = site

    def start_afresh(self) -> None:
        self.earlier = dict([*(self.earlier | self.things).items()][-MOST_EARLIER:])
        self.things, self.people = {}, {}
        self.glances.clear()

    def note(self, time: float, pose: Pose, scene: Scene, facts: Set[Fact]) -> None:
        in_view = [scene[scene.ids[row]] for row in np.flatnonzero(scene.visible)]
        said: dict[tuple[str, str], set[str]] = {}
        for subject, predicate, value in facts:
            said.setdefault((subject, predicate), set()).add(value)
        for thing in in_view:
            if thing.agent == ROBOT or thing.kind not in (Kind.BODY, Kind.OBJECT):
                continue
            kept = self.people if thing.kind == Kind.BODY else self.things
            seen = kept.setdefault(thing.id, Seen(thing.id))
            seen.point = pose.then(Pose(*thing.position[:2])).point
            seen.time, seen.size, seen.misses = time, thing.size, 0
            qualities = {*said.get((thing.id, HAS), ()), *filter(None, [thing.colour, thing.shape])}
            seen.qualities = frozenset(map(quality, qualities)) or seen.qualities
            if thing.kind == Kind.OBJECT:
                seen.label = min(said.get((thing.id, IS_A), ()), default=seen.label)
                seen.place = self._place_of(seen.point, thing)
                self.earlier.pop(thing.id, None)
        self._miss_people(time, pose)
        self.glances.append((time, pose))

    def at(self, place: str) -> list[Seen]:
        return [thing for thing in self.things.values() if thing.place == place]

    def forget_unseen(self, place: str, since: float) -> None:
        """After a good look at a place."""
        for kept in (self.things, self.earlier):
            for thing in [t for t in kept.values() if t.place == place and t.time < since]:
                del kept[thing.id]

    def _miss_people(self, time: float, pose: Pose) -> None:
        present = [person.point for person in self.people.values() if person.time == time]
        room = self._site.room_at(pose.point)
        for person in [person for person in self.people.values() if person.time < time]:
            if self._site.room_at(person.point) == room:
                person.misses += bool(self.eyes.see(pose, person.point, present)[0])
            if person.misses >= MISSES:
                del self.people[person.id]

    def _place_of(self, point: Point, thing: Thing) -> str:
        places = self._site.places
        for name, place in places.items():
            if surface := place.surface:
                x, y, _ = surface.at.to(Pose(*point))
                over = max(abs(x) - surface.size[0] / 2, abs(y) - surface.size[1] / 2) < OVERHANG
                if over and abs(thing.bottom - surface.height) < 0.06:
                    return name
        nearest = self._site.place_at(point) if thing.bottom < 0.1 else None
        return nearest if nearest and not places[nearest].surface else ""


def quality(words: str) -> str:
    """The form in which qualities are compared."""
    return plain(words.replace("_", " ").replace("-", " ")).replace("gray", "grey")
