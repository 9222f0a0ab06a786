"""What is around the robot: the map's walls, and what its rangers find that is still or moving."""

import math
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose
from tandem_navigation.planner import Planner
from tandem_navigation.points import NOWHERE, Points, from_xy, inward, outward, to_xy
from tandem_navigation.surroundings import Kind, Surroundings, Sweep

HORIZON = 3.0
"""Metres within which an echo is of interest."""

WALLS_WITHIN = 1.4

EXPLAINED = 0.15
"""An echo this near to a wall of the map is that wall."""

SAME_SPOT = 0.07
SETTLED = 0.9
"""Seconds for which a spot must stay taken for what is there to count as still."""

GLIMPSE, MEMORY = 0.8, 40.0
"""Seconds for which a moving thing, and a still one, are remembered out of view."""

CONE = 0.1
"""Beams that are further apart than this, in radians, are taken for a sonar's cones."""


class _Echoes:
    """What one ranger has found, in `odom`, where a jump of the localisation cannot move it."""

    def __init__(self) -> None:
        self.walls = self.still = self.moving = NOWHERE
        # A spot stays where it was first found, so that no walker can carry its age along.
        self._spots = NOWHERE
        self._first_seen = self._last_seen = np.empty(0)

    def renew(self, others: Points, sweep: Sweep, sensor: Pose) -> None:
        """Take in the echoes of a sweep that the map does not explain."""
        if not len(others) and not len(self._spots):
            return
        same = np.abs(others[:, None] - self._spots) < SAME_SPOT
        found, new = same.any(axis=0), ~same.any(axis=1)
        last_seen = np.where(found, sweep.time, self._last_seen)
        settled, age = last_seen - self._first_seen >= SETTLED, sweep.time - last_seen
        kept = (age >= 0) & (age < np.where(settled, MEMORY, GLIMPSE))
        kept &= found | ~_seen_through(sweep, inward(sensor, self._spots))

        standing, recalled = (same & settled).any(axis=1), kept & ~found
        self.still = np.append(others[standing], self._spots[recalled & settled])
        self.moving = np.append(others[~standing], self._spots[recalled & ~settled])
        times = np.full(np.count_nonzero(new), sweep.time)
        self._spots = np.append(self._spots[kept], others[new])
        self._first_seen = np.append(self._first_seen[kept], times)
        self._last_seen = np.append(last_seen[kept], times)


class LocalMap:
    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self._echoes: dict[str, _Echoes] = defaultdict(_Echoes)
        self._walls = (complex(math.inf), NOWHERE)

    def add(self, ranger: str, sweep: Sweep, odometry: Pose, correction: Pose) -> None:
        """Take in a sweep, given the robot's pose in `odom` then, and that frame's in `map`."""
        sensor, echoes = odometry.then(sweep.mount), self._echoes[ranger]
        sort = self._sort_cones if abs(sweep.step) > CONE else self._sort_beams
        walls, others = sort(sweep, correction.then(sensor))
        echoes.walls = outward(sensor, walls)
        echoes.renew(outward(sensor, others), sweep, sensor)

    def around(self, odometry: Pose, correction: Pose) -> Surroundings:
        pose = correction.then(odometry)
        here, fences = complex(*pose.point), self._planner.fences
        parts = [
            inward(pose, self._walls_near(here, WALLS_WITHIN)),
            inward(pose, fences[np.abs(fences - here) < HORIZON]),
        ]
        kinds = [Kind.MAPPED, Kind.FENCE]
        for echoes in self._echoes.values():
            parts += [inward(odometry, p) for p in (echoes.walls, echoes.still, echoes.moving)]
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
