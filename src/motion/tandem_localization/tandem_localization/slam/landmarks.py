"""One particle's map: a Kalman filter for each light.

A measurement is a unit ray along the map's axes. Azimuth and elevation would say the same, but
for the azimuth of a light overhead, which is all noise.
"""

from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tandem_core.scene import Array

NOISE = 0.006
"""Radians. Most of it is the sway of the camera's mast."""

NEAR, NEAR_SIGHTINGS = 8.0, 3
"""A landmark is of type I once it was seen this often from within so many metres, along the floor.
Until then it is of type II: it takes its own light, but neither steers nor weighs a particle."""

SLANT = 2.0
"""Under a low ceiling, near is at most this many times a light's height above the camera."""

EYE = np.eye(3)
SPIN = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])
"""`ray @ SPIN` is how a ray seems to move as the robot turns left."""


class View(NamedTuple):
    """How each landmark should look from one place."""

    rays: Array
    by_landmark: Array
    by_pose: Array
    """The rays' Jacobians."""
    covariances: Array
    near: NDArray[np.bool_]


def across(rays: Array) -> Array:
    """For each ray, the matrix that takes away what lies along it."""
    return np.asarray(EYE - rays[..., :, None] * rays[..., None, :])


def are_near(offsets: Array) -> NDArray[np.bool_]:
    return np.asarray(
        np.hypot(offsets[:, 0], offsets[:, 1]) < np.minimum(NEAR, SLANT * offsets[:, 2])
    )


@dataclass(frozen=True, eq=False)
class Landmarks:
    """It is never changed, so that particles can share it when they are resampled."""

    means: Array = field(default_factory=lambda: np.empty((0, 3)))
    covariances: Array = field(default_factory=lambda: np.empty((0, 3, 3)))
    counts: Array = field(default_factory=lambda: np.empty(0))
    """Times seen, less the times that it was near and not seen."""
    near_counts: Array = field(default_factory=lambda: np.empty(0))

    def __len__(self) -> int:
        return len(self.means)

    @property
    def trusted(self) -> NDArray[np.bool_]:
        """Which are of type I."""
        return self.near_counts >= NEAR_SIGHTINGS

    def only(self, kept: NDArray[np.bool_]) -> "Landmarks":
        return Landmarks(*(getattr(self, f.name)[kept] for f in fields(self)))

    def joined(self, other: "Landmarks") -> "Landmarks":
        names = [f.name for f in fields(self)]
        return Landmarks(*(np.concatenate([getattr(self, n), getattr(other, n)]) for n in names))

    def view(self, eye: Array) -> View:
        offsets = self.means - eye
        ranges = np.sqrt((offsets**2).sum(axis=1))[:, None]
        rays = offsets / ranges
        slopes = across(rays) / ranges[:, None]
        by_pose = -slopes
        by_pose[:, :, 2] = rays @ SPIN
        covariances = slopes @ self.covariances @ slopes + NOISE**2 * EYE
        return View(rays, slopes, by_pose, covariances, are_near(offsets))

    def updated(self, eye: Array, seen: NDArray[np.intp], rays: Array) -> "Landmarks":
        """After the landmarks `seen` were seen along `rays`. One that keeps failing to is gone."""
        view = self.view(eye)
        shared = self.covariances[seen] @ view.by_landmark[seen]
        gains = shared @ np.linalg.inv(view.covariances[seen])
        means, covariances = self.means.copy(), self.covariances.copy()
        means[seen] += (gains @ (rays - view.rays[seen])[..., None])[..., 0]
        shrunk = covariances[seen] - gains @ shared.transpose(0, 2, 1)
        covariances[seen] = (shrunk + shrunk.transpose(0, 2, 1)) / 2
        lit = np.zeros(len(self), bool)
        lit[seen] = True
        counts = self.counts + lit - (view.near & ~lit)
        after = replace(
            self,
            means=means,
            covariances=covariances,
            counts=counts,
            near_counts=self.near_counts + (view.near & lit),
        )
        return after if counts.min(initial=0) >= 0 else after.only(counts >= 0)
