"""One control step: from a route and the surroundings, a speed and a turn rate."""

import math

import numpy as np

from tandem_core.planar import Pose, wrapped
from tandem_core.profile import Base
from tandem_navigation import nearness
from tandem_navigation.points import Points, inward, lengths_along
from tandem_navigation.surroundings import Kind, Surroundings

ROOM = np.array([-0.05, 0.01, 0.012, 0.06, 0.2])
"""Metres to keep from each `Kind`. The map yields to the rangers, which know better."""

DELAY = 0.3
"""Seconds that may pass between a sweep and the base's response to it."""

FORESIGHT = 1.6
"""Metres ahead at which the robot starts round what is not on the map."""

CREEP = 0.1


class Course:
    """A route, and how far along it the robot has come."""

    def __init__(self, route: Points) -> None:
        self.route = route
        self._along = lengths_along(route)
        self._index = 0
        self.end = complex(route[-1])
        self.remaining = float(self._along[-1])
        self.astray = 0.0

    def advance(self, pose: Pose) -> None:
        here = complex(*pose.point)
        distances = np.abs(self.route[self._index : self._index + 15] - here)
        self._index += int(distances.argmin())
        self.astray = float(distances.min())
        self.remaining = max(self._along[-1] - self._along[self._index], abs(self.end - here))

    def ahead(self, metres: float) -> complex:
        return complex(np.interp(self._along[self._index] + metres, self._along, self.route))

    def obstructed(self, pose: Pose, points: Points, radius: float, metres: float) -> bool:
        """Whether any of these points, in the robot's frame, lies on the next stretch."""
        if not len(points):
            return False
        last = np.searchsorted(self._along, self._along[self._index] + metres)
        stretch = inward(pose, self.route[min(self._index + 2, last - 1) : last])
        return bool((np.abs(stretch[:, None] - points) < radius + ROOM[Kind.STILL]).any())


def turning(limits: Base, angle: float, turn_rate: float) -> float:
    """The turn rate that takes up an angle, allowing for the turn that is under way."""
    angle -= turn_rate * DELAY / 2
    braking = math.sqrt(limits.turn_acceleration * abs(angle))
    return math.copysign(min(2.0 * abs(angle), braking, limits.turn_rate), angle)


def stoppable(limits: Base, run: float) -> float:
    """The highest speed from which the base stops within a run."""
    lag = limits.acceleration * DELAY
    return math.sqrt(lag**2 + 1.5 * limits.acceleration * run) - lag


def follow(
    limits: Base, course: Course, pose: Pose, turn_rate: float, around: Surroundings
) -> tuple[float, float] | None:
    """The speed and the turn rate that follow a course, or None while no way on is open."""
    gaps = np.abs(around.points) - limits.radius
    unmapped = around.kinds >= Kind.STILL
    matter = gaps < np.where(unmapped, FORESIGHT, 1.0)
    points, kinds, gaps = around.points[matter], around.kinds[matter], gaps[matter]
    unmapped, radii = unmapped[matter], limits.radius + ROOM[kinds]

    room = max(0.0, gaps.min(where=points.real > -0.1, initial=1.0))
    target = course.ahead(min(0.25 + 1.5 * room, 0.9))
    reach, bearing = abs(target - complex(*pose.point)), pose.bearing((target.real, target.imag))
    wary = min(1.0, max(0.0, course.remaining - 0.3))
    for foresight in (min(FORESIGHT, course.remaining), min(reach, 0.4)):
        runs = np.where(unmapped, foresight, min(reach, foresight))
        if (heading := nearness.steer(points, radii, runs, bearing, wary)) is not None:
            break
    else:
        return None
    heading = wrapped(heading)

    run = min(nearness.free_run(points, radii - 0.008, way) for way in (0.0, heading / 3))
    # Whatever moves may step into the way from anywhere ahead, or from beside.
    walkers = (kinds == Kind.MOVING) & (points.real > -0.15)
    off = abs(heading) / (0.35 + min(0.65, 2 * room, course.remaining))
    speed = min(
        limits.speed,
        CREEP + 2.0 * room,
        max(CREEP, 0.8 * gaps.min(where=walkers, initial=math.inf) - 0.1),
        0.02 + course.remaining,
    )
    speed = min(speed * max(0.0, 1 - off**2), stoppable(limits, run))
    return speed, turning(limits, heading, turn_rate)
