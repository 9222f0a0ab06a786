"""What is around the robot: the map's walls, and what its rangers find that is still or moving."""

import math
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_navigation.planner import Planner
from tandem_navigation.points import NOWHERE, Points, from_xy, inward, outward, to_xy

HORIZON = 3.0
"""Metres within which an echo is of interest."""

WALLS_WITHIN = 1.4

EXPLAINED = 0.15
"""An echo this near to a wall of the map is that wall."""

SAME_SPOT = 0.08
SETTLED = 0.9
"""Seconds for which a spot must stay taken for what is there to count as still."""

GLIMPSE, MEMORY = 0.8, 40.0
"""Seconds for which a moving thing, and a still one, are remembered out of view."""

CONE = 0.1
"""Beams that are further apart than this, in radians, are taken for a sonar's cones."""


class Kind(IntEnum):
    MAPPED = 0
    """A wall of the map, where localisation puts it."""
    FENCE = 1
    """The edge of a virtual obstacle."""
    WALL = 2
    """An echo from a wall of the map."""
    STILL = 3
    MOVING = 4


@dataclass(frozen=True, eq=False)
class Sweep:
    """One reading of a laser or of a ring of sonars."""

    time: float
    mount: Pose
    first: float
    step: float
    """The bearing of the first beam, and from each to the next."""
    ranges: Array
    """Infinite where nothing was in range, and NaN where the beam failed."""


@dataclass(frozen=True, eq=False)
class Surroundings:
    points: Points
    """In the robot's frame."""
    kinds: NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class _Echoes:
    """What one ranger has found, in `odom`, where a jump of the localisation cannot move it."""

    walls: Points = field(default_factory=NOWHERE.copy)
    others: Points = field(default_factory=NOWHERE.copy)
    first_seen: Array = field(default_factory=lambda: np.empty(0))
    last_seen: Array = field(default_factory=lambda: np.empty(0))

    @property
    def still(self) -> NDArray[np.bool_]:
        return self.last_seen - self.first_seen >= SETTLED


class LocalMap:
    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self._echoes: dict[str, _Echoes] = {}
        self._walls = (complex(math.inf), NOWHERE)

    def add(self, ranger: str, sweep: Sweep, odometry: Pose, correction: Pose) -> None:
        """Take in a sweep, given the robot's pose in `odom` then, and that frame's in `map`."""
        sensor = odometry.then(sweep.mount)
        sort = self._sort_cones if abs(sweep.step) > CONE else self._sort_beams
        walls, others = (outward(sensor, found) for found in sort(sweep, correction.then(sensor)))
        old = self._echoes.get(ranger) or _Echoes()
        since = np.full(len(others), sweep.time)
        ages = sweep.time - old.last_seen
        kept = (ages >= 0) & (ages < np.where(old.still, MEMORY, GLIMPSE))
        if kept.any() and len(others):
            same = (np.abs(others[:, None] - old.others) < SAME_SPOT) & kept
            if same.any():  # of the nearest, or else a walker would inherit its own past
                nearest = np.abs(others[:, None] - old.others).argmin(axis=1)
                since = np.where(same.any(axis=1), old.first_seen[nearest], since)
                kept &= ~same.any(axis=0)
        if kept.any():
            kept &= ~_seen_through(sweep, inward(sensor, old.others))
        self._echoes[ranger] = _Echoes(
            walls,
            np.append(others, old.others[kept]),
            np.append(since, old.first_seen[kept]),
            np.append(np.full(len(others), sweep.time), old.last_seen[kept]),
        )

    def around(self, odometry: Pose, correction: Pose) -> Surroundings:
        pose = correction.then(odometry)
        here, fences = complex(*pose.point), self._planner.fences
        parts = [
            inward(pose, self._walls_near(here, WALLS_WITHIN)),
            inward(pose, fences[np.abs(fences - here) < HORIZON]),
        ]
        kinds = [Kind.MAPPED, Kind.FENCE]
        for echoes in self._echoes.values():
            others, still = inward(odometry, echoes.others), echoes.still
            parts += [inward(odometry, echoes.walls), others[still], others[~still]]
            kinds += [Kind.WALL, Kind.STILL, Kind.MOVING]
        return Surroundings(np.concatenate(parts), np.repeat(kinds, [len(p) for p in parts]))

    def _walls_near(self, here: complex, within: float) -> Points:
        centre, walls = self._walls
        if abs(here - centre) > 0.5:
            tree = self._planner.wall_tree
            walls = from_xy(tree.data[tree.query_ball_point((here.real, here.imag), HORIZON + 1)])
            self._walls = (here, walls)
        return walls[np.abs(walls - here) < within]

    def _sort_beams(self, sweep: Sweep, sensor: Pose) -> tuple[Points, Points]:
        """The echoes that the map explains, and the others, in the sensor's frame."""
        ranges = np.minimum(sweep.ranges, 2 * HORIZON)
        bends = np.diff(ranges, 2)
        ranges[1:-1] += np.where(np.abs(bends) < 0.1, bends / 3, 0)  # evens out a surface's noise
        beams = np.flatnonzero(ranges < HORIZON)
        echoes = ranges[beams] * np.exp(1j * (sweep.first + sweep.step * beams))
        spots = to_xy(outward(sensor, echoes))
        explained = self._planner.wall_tree.query(spots, distance_upper_bound=EXPLAINED)[0] < 1
        others = echoes[~explained]
        return echoes[explained], others[:: 1 + len(others) // 120]

    def _sort_cones(self, sweep: Sweep, sensor: Pose) -> tuple[Points, Points]:
        """An echo may be from anywhere across its cone, and a wall of the map shows where."""
        walls = inward(sensor, self._walls_near(complex(*sensor.point), HORIZON + EXPLAINED))
        half = min(abs(sweep.step) / 2, 0.26)
        explained, others = [], []
        for cone in np.flatnonzero(sweep.ranges < HORIZON / 2):
            reach, axis = sweep.ranges[cone], np.exp(1j * (sweep.first + sweep.step * cone))
            within = walls[np.abs(np.angle(walls / axis)) < half + 0.1]
            misfits = np.abs(np.abs(within) - reach)
            if misfits.min(initial=1) < EXPLAINED:
                fitting = within[misfits < EXPLAINED]
                explained.append(reach * np.sign(fitting[np.abs(fitting).argmin()]))
            else:
                others += list(reach * axis * np.exp(1j * half * np.array([-0.6, 0, 0.6])))
        return np.array(explained, complex), np.array(others, complex)


def _seen_through(sweep: Sweep, points: Points) -> NDArray[np.bool_]:
    """Whether a beam has passed each point, which is then no longer there."""
    turned = (np.angle(points) - sweep.first) * math.copysign(1, sweep.step)
    beams = ((turned + abs(sweep.step) / 2) % math.tau // abs(sweep.step)).astype(int)
    ranges = np.append(sweep.ranges, 0.0)[np.minimum(beams, len(sweep.ranges))]
    return np.asarray(ranges > np.abs(points) + SAME_SPOT)
