"""What a person's head and hands show."""

import collections
import math
from collections.abc import Sequence

from tandem_core.facts import Relation, matching
from tandem_core.scene import Kind, Thing
from tandem_core.world import World
from tandem_partners.commitment import Bearing

FACING = math.radians(60)
SWING = 0.15
"""Radians that a head must turn back, for that to be a stroke of a nod or a shake."""
STROKES = 4
WITHIN = 2.5
"""Seconds in which that many make a sign. Looking from thing to thing is slower."""


def bearing(person: str, world: World) -> Bearing:
    if person not in world.people:
        return Bearing.ABSENT
    if any(matching(world.facts, person, doing) for doing in (Relation.HOLDS, Relation.TOUCHES)):
        return Bearing.ACTING
    if _head(person, world) is None:
        return Bearing.UNSEEN
    return Bearing.ATTENDING if may_be_looking(person, world) else Bearing.LOOKING_AWAY


def may_be_looking(person: str, world: World) -> bool:
    head = _head(person, world)
    return person in world.people and (head is None or abs(_gaze(head)[0]) < FACING)


class HeadSigns:
    def __init__(self, person: str) -> None:
        self._person = person
        self._gazes: collections.deque[tuple[float, float, float]] = collections.deque()

    def read(self, world: World, time: float) -> bool | None:
        """True when a nod has just been completed, and False for a shake."""
        if (head := _head(self._person, world)) is None:
            return None
        self._gazes.append((time, *_gaze(head)))
        while self._gazes[0][0] < time - WITHIN:
            self._gazes.popleft()
        _, yaws, pitches = zip(*self._gazes, strict=True)
        shakes, nods = _strokes(yaws), _strokes(pitches)
        if max(shakes, nods) < STROKES or abs(shakes - nods) < 2:
            return None
        self._gazes.clear()
        return nods > shakes


def _head(person: str, world: World) -> Thing | None:
    heads = (thing for thing in world.scene if thing.kind == Kind.HEAD and thing.visible)
    return next((head for head in heads if head.agent == person), None)


def _gaze(head: Thing) -> tuple[float, float]:
    """Its yaw away from the robot, which is at the origin, and its pitch."""
    x, y, z, w = head.orientation
    ahead = 1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)
    yaw = math.atan2(ahead[1], ahead[0]) - math.atan2(-head.position[1], -head.position[0])
    return math.remainder(yaw, math.tau), math.atan2(ahead[2], math.hypot(*ahead[:2]))


def _strokes(angles: Sequence[float]) -> int:
    """How many movements of at least `SWING` there are, each against the one before."""
    count, way, low, high = 0, 0, angles[0], angles[0]
    for angle in angles:
        low, high = min(low, angle), max(high, angle)
        if way != 1 and angle - low > SWING:
            count, way, high = count + 1, 1, angle
        elif way != -1 and high - angle > SWING:
            count, way, low = count + 1, -1, angle
    return count
