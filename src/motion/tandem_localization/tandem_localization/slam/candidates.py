"""Lights that are not landmarks yet, because one ray says nothing of how far a light is."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tandem_core.scene import Array
from tandem_localization.slam.landmarks import EYE, NOISE, SPIN, Landmarks, across, are_near

FEWEST_SIGHTINGS, FEWEST_CROSSINGS = 3, 5
PARALLAX = math.radians(7)
MOST_SIGHTINGS = 40

STRAY = 8 * NOISE
"""Radians by which a sighting may miss a crossing that is valid."""

FLOOR, HUMILITY = 0.05**2 * EYE, 5.0**2
"""A new landmark's least covariance, and how much wider it is than its rays alone would make it.
The poses that it was seen from err together, so that their errors do not average out."""


@dataclass(frozen=True, eq=False)
class Candidate:
    eyes: Array
    rays: Array
    """Where the camera was at each sighting, and the ray to the light."""
    count: int = 1
    unseen: int = 0
    crossings: int = 0
    """How many pairs of its rays crossed validly."""

    def missed(self) -> "Candidate | None":
        """Each picture in a row that it is missing from costs more than the last."""
        unseen = self.unseen + 1
        return (
            replace(self, count=self.count - unseen, unseen=unseen) if self.count > unseen else None
        )

    def seen(self, eye: Array, ray: Array) -> "Candidate | Landmarks":
        """It becomes a landmark when enough rays cross validly, this last one among them."""
        eyes = np.vstack([self.eyes[1 - MOST_SIGHTINGS :], eye])
        rays = np.vstack([self.rays[1 - MOST_SIGHTINGS :], ray])
        valid = _crossings(eyes, rays)
        crossings = self.crossings + len(valid)
        if len(valid) and crossings >= FEWEST_CROSSINGS and len(rays) >= FEWEST_SIGHTINGS:
            return _landmark(valid[0], eyes, rays)
        return Candidate(eyes, rays, self.count + 1, 0, crossings)


def expected(
    candidates: tuple[Candidate, ...], eye: Array, rise: float, turn_variance: float
) -> tuple[Array, Array]:
    """The ray to each from `eye`, and its covariance, given a guess of the ceiling's height."""
    last = np.array([candidate.rays[-1] for candidate in candidates])
    moved = eye - np.array([candidate.eyes[-1] for candidate in candidates])
    rays = last - moved * last[:, 2:] / rise
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    slide, spin = (rays - last)[..., None], (rays @ SPIN)[..., None]
    covariances = 0.5 * slide * slide.transpose(0, 2, 1)
    covariances += turn_variance * spin * spin.transpose(0, 2, 1)
    return rays, covariances + (2 * NOISE**2 + 0.01 * (slide**2).sum(axis=1)[..., None]) * EYE


def _crossings(eyes: Array, rays: Array) -> Array:
    """Where the last ray validly meets each earlier one, the likeliest first."""
    cosines = rays @ rays[-1]
    wide = cosines < math.cos(PARALLAX)
    if not wide.any():
        return np.empty((0, 3))
    cosines, gaps = cosines[wide], eyes[-1] - eyes[wide]
    own, other = gaps @ rays[-1], (gaps * rays[wide]).sum(axis=1)
    along = (cosines * other - own) / (1 - cosines**2)
    theirs = eyes[wide] + (other + cosines * along)[:, None] * rays[wide]
    points = (eyes[-1] + along[:, None] * rays[-1] + theirs) / 2
    points = points[points[:, 2] > eyes[-1, 2] + 0.1]
    towards = points[:, None] - eyes
    misses = np.linalg.norm(towards / np.linalg.norm(towards, axis=2, keepdims=True) - rays, axis=2)
    order = np.argsort((misses**2).sum(axis=1))
    return np.asarray(points[order][misses[order].max(axis=1) < STRAY])


def _landmark(crossing: Array, eyes: Array, rays: Array) -> Landmarks:
    """The point nearest to all the rays, each weighed by how far it has come to the crossing."""
    offsets = crossing - eyes
    weights = across(rays) / (NOISE**2 * (offsets**2).sum(axis=1))[:, None, None]
    covariance = np.linalg.inv(weights.sum(axis=0))
    mean = covariance @ (weights @ eyes[..., None]).sum(axis=0)[:, 0]
    near = are_near(offsets).sum()
    return Landmarks(
        mean[None], (HUMILITY * covariance + FLOOR)[None], np.array([len(rays)]), np.array([near])
    )
