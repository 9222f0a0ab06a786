"""Readings of the ceiling: landmarks that have a code and a heading, and tags that have neither."""

import cmath
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_localization.estimate import Estimate, Points, as_points, difference, placed, wrap
from tandem_localization.reading import Fit, refine

NOISE, YAW_NOISE = 0.03, 0.04
"""Metres and radians. They allow for a floor that tilts the camera, and for how well tags hang."""

ASTRAY = 0.25
"""Metres from its place on the map beyond which a tag or a landmark is taken for another."""

MOST_PLACES = 50
"""A reading that fits more places than this, as on a lattice of tags, says nothing of where."""


def rigid_fit(seen: Points, mapped: Points) -> Pose:
    """The pose that lays two or more points on their partners with the least squared error.

    The best turn is the angle of the sum of each pair's product about the two centroids.
    """
    theta = cmath.phase(np.vdot(seen - seen.mean(), mapped - mapped.mean()))
    shift = mapped.mean() - seen.mean() * cmath.exp(1j * theta)
    return Pose(float(shift.real), float(shift.imag), theta)


def _information(arm: complex) -> Array:
    """What one point that is seen at `arm`, along the map's axes, tells of the pose."""
    slopes = np.array([[1, 0, -arm.imag], [0, 1, arm.real]]) / NOISE
    return np.asarray(slopes.T @ slopes)


class Sightings:
    def __init__(self, seen: Sequence[tuple[Pose, Array]]) -> None:
        """Each landmark in the robot's frame, with the poses on the map that have its code."""
        self._seen = seen

    def log_likelihood(self, poses: Array) -> Array:
        misses = [self._misses(poses, *sighting).min(axis=1) for sighting in self._seen]
        return np.asarray(-np.log1p(np.minimum(misses, 100)).sum(axis=0))

    def pull(self, pose: Pose, slack: float) -> tuple[Array, Array]:
        information, downhill = np.zeros((3, 3)), np.zeros(3)
        for seen, hung in self._seen:
            misses = self._misses(np.array([pose]), seen, hung)[0]
            implied = Pose(*hung[misses.argmin()]).then(seen.inverse())
            own = _information(complex(*seen.point) * cmath.exp(1j * pose.theta))
            own[2, 2] += YAW_NOISE**-2
            own /= (1 + misses.min() / slack**2) ** 2
            information += own
            downhill += own @ difference(implied, pose)
        return information, downhill

    def fit(self, pose: Pose) -> Fit:
        near = [self._misses(np.array([pose]), *sighting).min() < 1 for sighting in self._seen]
        return Fit(share := float(np.mean(near)), 1 - share)

    def search(self, chance: np.random.Generator) -> list[Estimate]:
        places = [Pose(*at).then(seen.inverse()) for seen, hung in self._seen for at in hung]
        if len(places) > MOST_PLACES:
            return []
        return [refine(self, Estimate.around(place, 0.5, 0.3), place) for place in places]

    @staticmethod
    def _misses(poses: Array, seen: Pose, hung: Array) -> Array:
        """For each pose and each landmark of the map: over 1 if it cannot be the one seen."""
        apart = np.abs(placed(np.array([complex(*seen.point)]), poses) - as_points(hung))
        turned = wrap(poses[:, 2:] + seen.theta - hung[:, 2])
        return np.asarray((apart / ASTRAY) ** 2 + (turned / (8 * YAW_NOISE)) ** 2)


class Tags:
    """The loose tags of a ceiling."""

    def __init__(self, points: Points) -> None:
        from scipy.spatial import KDTree

        self.points = points
        self._tree = KDTree(np.column_stack([points.real, points.imag]))

    def nearest(self, points: Points) -> Points:
        _, found = self._tree.query(np.stack([points.real, points.imag], axis=-1))
        return np.asarray(self.points[found])

    def pairs(self, length: float) -> NDArray[np.intp]:
        """Every two tags that are that far apart, both ways round."""
        pairs = self._tree.query_pairs(length + 2 * NOISE, output_type="ndarray")
        pairs = pairs[np.abs(np.diff(self.points[pairs]))[:, 0] > length - 2 * NOISE]
        return np.concatenate([pairs, pairs[:, ::-1]])


class Spots:
    def __init__(self, tags: Tags, seen: Points) -> None:
        """One or more loose tags, in the robot's frame."""
        self._tags = tags
        self._seen = seen

    def log_likelihood(self, poses: Array) -> Array:
        return np.asarray(-np.log1p((2 * self._misses(poses) / ASTRAY) ** 2).sum(axis=1))

    def pull(self, pose: Pose, slack: float) -> tuple[Array, Array]:
        turn = cmath.exp(1j * pose.theta)
        expected = complex(*pose.point) + self._seen * turn
        mapped = self._tags.nearest(expected)
        kept = np.abs(mapped - expected) < ASTRAY * slack / 2
        if not kept.any():
            return np.zeros((3, 3)), np.zeros(3)
        if kept.sum() > 1:
            step = difference(rigid_fit(self._seen[kept], mapped[kept]), pose)
        else:  # one tag says nothing of the heading
            shift = (mapped - expected)[kept][0]
            step = np.array([shift.real, shift.imag, 0.0])
        information = np.sum([_information(arm) for arm in self._seen[kept] * turn], axis=0)
        return information, information @ step

    def fit(self, pose: Pose) -> Fit:
        share = float(np.mean(self._misses(np.array([pose])) < ASTRAY / 2))
        # Sunlight or a shiny pipe makes a spot too, so a stray one counts for little.
        return Fit(share, (1 - share) ** 2)

    def search(self, chance: np.random.Generator) -> list[Estimate]:
        if len(self._seen) < 3:  # any two tags that are as far apart would do
            return []
        pairs = self._tags.pairs(abs(self._seen[1] - self._seen[0]))
        if not len(pairs):
            return []
        guesses = np.array([rigid_fit(self._seen[:2], pair) for pair in self._tags.points[pairs]])
        places = [Pose(*at) for at in guesses[self._misses(guesses).max(axis=1) < ASTRAY / 2]]
        if len(places) > MOST_PLACES:
            return []
        return [refine(self, Estimate.around(place, 0.3, math.pi / 16), place) for place in places]

    def _misses(self, poses: Array) -> Array:
        expected = placed(self._seen, poses)
        return np.asarray(np.abs(self._tags.nearest(expected) - expected))
