"""`tandem bench feedback`: a Pioneer learns to follow the wall on its right, from a button."""

import functools
import math
import random
import statistics
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from shapely import LinearRing, Point, Polygon

from tandem_core.figures import Figure
from tandem_core.planar import Pose, wrapped
from tandem_core.profile import load_profile
from tandem_core.site import Site
from tandem_feedback.ensemble import Ensemble
from tandem_feedback.pupil import PERIOD, SPEED, TURN_RATE
from tandem_feedback.view import SECTORS, points_of, view_of
from tandem_floor.floor import Floor
from tandem_floor.plan import WALL, Plan

ROOM = ((0, 0), (7, 0), (7, 3), (4.5, 3), (4.5, 5.5), (0, 5.5))
"""Five inner corners and an outer one."""

LANE = 0.65
"""Metres from the wall to where the teacher would like the robot's middle."""

MOST_LAPS = 12


@dataclass(frozen=True)
class Lesson:
    presses: list[int]
    """For each lap, up to the first that had none."""

    @property
    def first_clean_lap(self) -> float:
        return len(self.presses) if self.presses[-1:] == [0] else math.inf


class Teacher:
    """Sees the truth. Its limits wander, it is late or looks away, and it presses by mistake."""

    def __init__(self, rng: random.Random) -> None:
        self.walls = Polygon(ROOM).buffer(-WALL / 2, join_style="mitre")
        self.lane = LinearRing(self.walls.buffer(-LANE).exterior)
        self.lane = self.lane if self.lane.is_ccw else self.lane.reverse()
        self._rng = rng
        self._limits = (0.4, 1.0)
        self._due = math.inf

    def presses(self, pose: Pose, now: float) -> bool:
        rng, here = self._rng, Point(pose.point)
        if rng.random() < PERIOD / 10:
            self._limits = (rng.uniform(0.33, 0.45), rng.uniform(0.9, 1.15))
        astray = abs(wrapped(self.on_lane(self.lane.project(here)).theta - pose.theta)) > 1.75
        wrong = astray or not self._limits[0] < self.walls.exterior.distance(here) < self._limits[1]
        if (wrong and rng.random() < 0.7) or rng.random() < PERIOD / 900:
            self._due = min(self._due, now + rng.uniform(0, 0.6))
        if pressing := now >= self._due:
            self._due = math.inf
        return pressing

    def on_lane(self, along: float) -> Pose:
        here, ahead = (self.lane.interpolate((along + d) % self.lane.length) for d in (0, 0.05))
        return Pose(here.x, here.y, math.atan2(ahead.y - here.y, ahead.x - here.x))

    def reposition(self, along: float) -> Pose:
        """Back on the lane, before the mistake: the robot must get past every spot by itself."""
        rng = self._rng
        slip = Pose(0, rng.gauss(0, 0.05), rng.gauss(0, 0.1))
        return self.on_lane(along - rng.uniform(0.3, 0.7)).then(slip)


@functools.cache
def _site() -> Site:
    plan = Plan()
    plan.room("room", ROOM)
    with tempfile.TemporaryDirectory() as folder:
        site = plan.write(Path(folder), "room")
        assert site.grid.free.any()  # read while its file is there
    return site


def teach(seed: int, learning: bool = True, most_steps: int = 30_000) -> Lesson:
    floor, teacher = Floor(load_profile("pioneer"), _site(), seed), Teacher(random.Random(seed))
    ensemble, laser = Ensemble(SECTORS, np.random.default_rng(seed)), floor.laser
    assert laser is not None
    length, along, presses = teacher.lane.length, 0.0, [0]
    floor.wheels.pose = teacher.on_lane(along)
    for _ in range(most_steps):
        view = view_of(points_of(laser.angles, floor.scan()))
        floor.drive(SPEED, TURN_RATE * ensemble.act(view))
        floor.step(PERIOD)
        along += math.remainder(teacher.lane.project(Point(floor.pose.point)) - along, length)
        if teacher.presses(floor.pose, floor.time):
            presses[-1] += 1
            (ensemble.punish if learning else ensemble.interrupt)()
            floor.wheels.pose = teacher.reposition(along)
            floor.wheels.speed = floor.wheels.turn_rate = 0.0
        elif along >= len(presses) * length:
            if presses[-1] == 0 or len(presses) == MOST_LAPS:
                return Lesson(presses)
            presses.append(0)
    return Lesson([*presses[:-1], presses[-1] or 1])


def figures() -> Iterator[Figure]:
    lessons = [teach(seed) for seed in range(10)]
    laps = [lesson.first_clean_lap for lesson in lessons]
    measured = f"{statistics.median(laps):g} (from {min(laps):g} to {max(laps):g})"
    yield Figure("The first clean lap, median of 10 seeds", measured, "paper: 6", "within 4")
    presses = statistics.median(sum(lesson.presses) for lesson in lessons)
    deaf = statistics.median(teach(seed, False, 2_000).presses[0] for seed in range(10))
    baseline = f"deaf to the button: {deaf:g} in its first lap or 10 minutes"
    yield Figure("Presses until then, median", f"{presses:g}", baseline)
