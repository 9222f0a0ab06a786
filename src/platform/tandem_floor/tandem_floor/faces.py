"""A stand-in for the faces node: it learns the simulated people, and is sometimes wrong."""

import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tandem_core.errors import BadInput, Refused
from tandem_core.names import is_one_line, plain
from tandem_core.planar import Pose, wrapped
from tandem_core.scene import Vector
from tandem_floor.detector import in_view
from tandem_floor.person import POSTURES, Person
from tandem_floor.sensors import FacesEntry

PROFILE = math.radians(70)
"""A face that is turned further away than this is not found."""

GLIMPSE = 1.0
"""Seconds for which a face that was seen can still be enrolled."""


@dataclass(frozen=True)
class Face:
    track: str
    name: str
    position: Vector
    """In `base_link`."""
    yaw: float
    """Zero when it looks straight at the robot."""


class Faces:
    def __init__(self, entry: FacesEntry, rng: random.Random) -> None:
        self.entry = entry
        self._rng = rng
        self._names: dict[str, str] = {}
        """What each person was enrolled as, by their true name."""
        self._glimpsed: dict[str, tuple[float, float]] = {}
        """When each was last seen, and how far off."""

    def look(self, now: float, base: Pose, tracked: Mapping[str, Person]) -> list[Face]:
        """The nearest first."""
        self._glimpsed = {who: at for who, at in self._glimpsed.items() if now - at[0] < GLIMPSE}
        faces = []
        for track, person in tracked.items():
            yaw = wrapped(-person.pose.bearing(base.point))
            seen = in_view(base, person.at, self.entry.view_degrees, self.entry.range)
            if seen and (abs(yaw) < PROFILE or person.posture == "lying"):
                x, y, _ = base.to(person.pose)
                self._glimpsed[person.name] = (now, math.hypot(x, y))
                position = (x, y, POSTURES[person.posture][2] - 0.12)
                faces.append(Face(track, self._recognised(person), position, yaw))
        return sorted(faces, key=lambda face: math.hypot(*face.position[:2]))

    def operate(self, command: str, arguments: Sequence[str]) -> list[str]:
        name = " ".join(" ".join(arguments).split())
        others = {who: known for who, known in self._names.items() if plain(known) != plain(name)}
        if command == "list":
            return sorted(self._names.values())
        if command not in ("enrol", "forget"):
            raise BadInput(f"there is no command {command!r}; use enrol, forget or list")
        if not name or not is_one_line(name):
            raise BadInput(f"`{command}` needs a name")
        if command == "forget":
            if others == self._names:
                raise Refused(f"nobody is enrolled as {name}")
            self._names = others
        elif not self._glimpsed:
            raise Refused("no face is in view")
        else:
            self._names = others | {min(self._glimpsed, key=lambda w: self._glimpsed[w][1]): name}
        return []

    def _recognised(self, person: Person) -> str:
        luck = self._rng.random()
        others = [name for who, name in self._names.items() if who != person.name]
        if luck < self.entry.mistaken and others:
            return self._rng.choice(others)
        return "" if luck > 1 - self.entry.unrecognised else self._names.get(person.name, "")
