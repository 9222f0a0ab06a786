"""A laser scan against the map: a likelihood field, point-to-line matching, and a global search."""

import cmath
import math
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_localization.estimate import Estimate, Points, placed
from tandem_localization.reading import Fit, refine
from tandem_localization.walls import STRIDE, Walls

T = TypeVar("T", bound=np.generic)

FEWEST_BEAMS = 8
LONGEST_BEAM = 40.0

MATCHED, JUDGED, SOUGHT, WEIGHED = 200, 48, 24, 16
"""The most beams that are used for matching, the fit, a search, and each particle's weight."""

INDEPENDENT = 40
"""Neighbouring beams share the map's errors, so a scan counts as at most this many."""

NOISE = 0.05
"""Metres by which a beam's end misses its wall, on a map that is fine enough."""

TRIFLE = 0.06
"""A share of stray beams that is not worth tracing."""

HEADINGS = 72
MOST_STANDPOINTS = 20_000
CANDIDATES = 24


def beam_ends(ranges: Array, first: float, step: float, least: float, most: float) -> Points:
    """In the laser's own frame. A beam that did not return is left out."""
    returned = (ranges > max(least, 0.0)) & (ranges < min(most, LONGEST_BEAM))
    return np.asarray(ranges[returned] * _directions(first, step, len(ranges))[returned])


@lru_cache(maxsize=4)
def _directions(first: float, step: float, count: int) -> Points:
    return np.asarray(np.exp(1j * (first + step * np.arange(count))))


def _some(beams: NDArray[T], most: int) -> NDArray[T]:
    return beams[:: math.ceil(len(beams) / most)]


class Scan:
    def __init__(self, walls: Walls, ends: Points, origin: complex = 0j) -> None:
        """At least `FEWEST_BEAMS` beams' ends, and the laser itself, in the robot's frame."""
        self._walls = walls
        self._ends = _some(ends, MATCHED)
        self._origin = origin
        self._noise = max(NOISE, 0.6 * walls.resolution)
        # Beams crowd on what is near, so each counts by how much wall it stands for.
        self._worth = np.minimum(np.maximum(np.abs(self._ends - origin) / 2, 0.3), 2.0)
        self._heeded, self._heeded_worth = self._ends, self._worth
        self._matched: tuple[Array, Array, Array] = (np.zeros_like(self._worth),) * 3

    def overlook_strangers(self, pose: Pose) -> None:
        """Heed only the beams that end by a wall, seen from a pose that is nearly right.

        Otherwise a row of people before a wall outvotes the few beams that pass between them.
        """
        walls = self._walls
        misses = walls.distance[walls.cells(placed(self._ends, np.array([pose]))[0])]
        kept = misses < 2 * self._noise + 0.03 * np.abs(self._ends)
        kept[misses.argmin()] = True
        self._heeded, self._heeded_worth = self._ends[kept], self._worth[kept]

    def log_likelihood(self, poses: Array) -> Array:
        cells = self._walls.cells(placed(_some(self._heeded, WEIGHED), poses))
        misses = np.minimum(self._walls.distance[cells], 8 * self._noise)
        sharpness = 3 / self._noise * len(self._heeded) / len(self._ends)
        return np.asarray(misses.sum(axis=1) * (-sharpness / cells.shape[1]), float)

    def pull(self, pose: Pose, slack: float) -> tuple[Array, Array]:
        arms = self._heeded * cmath.exp(1j * pose.theta)
        ends = arms + complex(pose.x, pose.y)
        middles, normals = self._walls.nearest(self._walls.cells(ends))
        # In each wall's own frame, whose first axis is its normal, pointing away from the robot.
        turns = normals.conj()
        arms, apart = arms * turns, (middles - ends) * turns
        away = np.sign(arms.real)
        short = apart.real - self._walls.inset * away
        misses = (short**2 + 0.25 * apart.imag**2) * (2 * slack * self._noise) ** -2
        weights = self._heeded_worth / (1 + misses) ** 2
        self._matched = (short, away, weights)
        slopes = np.array([normals.real, normals.imag, -arms.imag, short])
        each = min(1, INDEPENDENT / len(self._ends)) / self._noise**2
        moments = (slopes * weights) @ slopes.T * each
        return moments[:3, :3], moments[:3, 3]

    def calibrate(self) -> None:
        """Learn the walls' inset from what the last match left over. It must have been right."""
        (short, away, weights), walls = self._matched, self._walls
        inset = walls.inset + 0.2 * float(weights @ (short * away) / self._worth.sum())
        walls.inset = min(max(inset, -walls.resolution), 1.5 * walls.resolution)

    def fit(self, pose: Pose) -> Fit:
        walls, turn = self._walls, cmath.exp(1j * pose.theta)
        origin = complex(pose.x, pose.y) + turn * self._origin
        beams = (_some(self._ends, JUDGED) - self._origin) * turn
        on_wall = walls.distance[walls.cells(origin + beams)] < 3 * self._noise
        # A beam that ends on a wall may graze others. Only one that ends nowhere is traced.
        stray, worth = beams[~on_wall], _some(self._worth, JUDGED)
        shares = worth[~on_wall] / worth.sum()
        unexplained = float(shares.sum())
        if unexplained < TRIFLE:
            return Fit(1 - unexplained, unexplained)
        lengths = np.abs(stray)[:, None]
        way = np.arange(0, lengths.max(), 0.7 * walls.resolution)
        crossed = walls.solid[walls.cells(origin + stray[:, None] / lengths * way)] & (
            way < lengths
        )
        return Fit(1 - unexplained, float(shares @ crossed.any(axis=1)))

    def search(self, chance: np.random.Generator) -> list[Estimate]:
        walls, standpoints = self._walls, self._walls.standpoints
        if len(standpoints) > MOST_STANDPOINTS:  # another search will try others
            standpoints = np.sort(chance.choice(standpoints, MOST_STANDPOINTS, replace=False))
        headings = (np.arange(HEADINGS) + chance.random()) * math.tau / HEADINGS
        scores = np.zeros((HEADINGS, len(standpoints)), np.uint16)
        for score, shifts in zip(
            scores, walls.shifts(np.exp(1j * headings)[:, None] * self._outline()), strict=True
        ):
            for shift in shifts:
                score += walls.closeness.take(standpoints + shift, mode="clip")
        facing, best = headings[scores.argmax(axis=0)], scores.max(axis=0).astype(float)
        points = walls.points(standpoints)
        found: list[Estimate] = []
        while len(found) < CANDIDATES and best.any():
            at = best.argmax()
            pose = Pose(points[at].real, points[at].imag, facing[at])
            found.append(refine(self, Estimate.around(pose, 2 * STRIDE, 0.2), pose))
            alike = np.cos(facing - pose.theta) > 0.9
            best[alike & (np.abs(points - points[at]) < 3 * STRIDE)] = 0
        return found

    def _outline(self) -> Points:
        """Ends that are spread evenly along the walls, since beams crowd on what is near."""
        way = np.minimum(np.abs(np.diff(self._ends, prepend=self._ends[0])), 0.3).cumsum()
        picked = np.searchsorted(way, np.linspace(0, way[-1], SOUGHT, endpoint=False))
        return self._ends[picked]
