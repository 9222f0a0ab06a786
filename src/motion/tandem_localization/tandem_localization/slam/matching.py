"""One picture against one map: the first level of association, and the pose that it implies."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose, wrapped
from tandem_core.scene import Array
from tandem_localization.estimate import Estimate, as_points, inverse
from tandem_localization.slam.association import NEW, Associate, costs_of, hungarian
from tandem_localization.slam.landmarks import NOISE, Landmarks

NOVELTY = 64.0
"""The cost at which a light is rather new than a landmark: eight standard deviations."""

OVERHEAD = 4
"""So many of a picture's highest lights are tried in pairs, in a search."""

MOST_GUESSES = 2000


@dataclass(frozen=True, eq=False)
class Match:
    which: NDArray[np.intp]
    """Each light's landmark, or `NEW`."""
    estimate: Estimate
    log_likelihood: float
    matched: int
    missed: int
    """Landmarks of type I that are in the picture, and near ones that are not."""

    @property
    def doubtful(self) -> bool:
        """Lights that are only off leave landmarks missed. A wrong pose leaves lights over too."""
        return self.missed > self.matched / 2 and 2 * (self.which == NEW).sum() > len(self.which)


def turned(rays: Array, theta: float) -> Array:
    cos, sin = math.cos(theta), math.sin(theta)
    return np.asarray(rays @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])


def match(
    landmarks: Landmarks,
    rays: Array,
    prior: Estimate,
    height: float,
    associate: Associate = hungarian,
) -> Match:
    """The correction is in information form, so the order of the landmarks does not matter."""
    (x, y, theta), noise = prior.pose, prior.covariance
    view, rays = landmarks.view(np.array([x, y, height])), turned(rays, theta)
    loose = view.covariances + view.by_pose @ noise @ view.by_pose.transpose(0, 2, 1)
    which = associate(costs_of(rays, view.rays, loose, NOISE), NOVELTY)
    trusted = landmarks.trusted
    steering = np.append(trusted, False)[which]  # `NEW` picks the last
    seen = which[steering]

    misses, slopes = (rays[steering] - view.rays[seen])[..., None], view.by_pose[seen]
    sure = np.linalg.inv(view.covariances[seen])
    weighted = slopes.transpose(0, 2, 1) @ sure
    covariance = inverse(inverse(noise) + (weighted @ slopes).sum(axis=0))
    pull = (weighted @ misses).sum(axis=0)[:, 0]
    shift = covariance @ pull
    fit = -0.5 * float((sure @ misses * misses).sum() - pull @ shift)
    x, y, theta = (prior.pose + shift).tolist()
    missed = int((trusted & view.near).sum() - view.near[seen].sum())
    return Match(which, Estimate(Pose(x, y, wrapped(theta)), covariance), fit, len(seen), missed)


def search(landmarks: Landmarks, rays: Array, height: float) -> list[Pose]:
    """Every pose that explains about as many of the lights as any does, the best first.

    A ray reaches as far as its landmark is high, so two lights and two landmarks fix a pose.
    """
    slopes = as_points(rays / rays[:, 2:])[np.argsort(-rays[:, 2])[:OVERHEAD]]
    points, rises = as_points(landmarks.means), landmarks.means[:, 2] - height
    guesses = [np.empty((0, 3))]
    for index, first in enumerate(slopes):
        for second in slopes[:index]:
            seen, mapped = second * rises - first * rises[:, None], points - points[:, None]
            one, other = np.nonzero(np.abs(np.abs(seen) - np.abs(mapped)) < 0.06 * np.abs(mapped))
            theta = np.angle(mapped[one, other] * seen[one, other].conj())
            at = points[one] - first * rises[one] * np.exp(1j * theta)
            guesses.append(np.column_stack([at.real, at.imag, theta]))
    poses = np.concatenate(guesses)[:MOST_GUESSES]
    places: list[tuple[int, Pose]] = []
    counts = np.array([_explained(landmarks, rays, pose, height) for pose in poses], int)
    for guess in poses[counts >= max(3, counts.max(initial=0) - 2)].tolist():
        pose = match(
            landmarks, rays, Estimate.around(Pose(*guess), 0.2, 0.03), height
        ).estimate.pose
        if not any(alike(pose, other) for _, other in places):
            places.append((_explained(landmarks, rays, np.array(pose), height), pose))
    places.sort(reverse=True)
    return [pose for count, pose in places if count >= max(3, places[0][0] - 1)]


def alike(pose: Pose, other: Pose) -> bool:
    return pose.distance(other.point) < 1.0 and abs(wrapped(pose.theta - other.theta)) < 0.5


def _explained(landmarks: Landmarks, rays: Array, pose: Array, height: float) -> int:
    towards = landmarks.means - (pose[0], pose[1], height)
    cosines = turned(rays, pose[2]) @ (towards.T / np.linalg.norm(towards, axis=1))
    return int((cosines.max(axis=1) > math.cos(6 * NOISE)).sum())
