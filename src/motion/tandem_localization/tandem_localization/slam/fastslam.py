"""FastSLAM 2.0 for bearings only, after Gamallo, Mucientes and Regueiro."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from tandem_core.planar import Pose, wrapped
from tandem_core.scene import Array
from tandem_localization.estimate import Drift, Estimate, difference
from tandem_localization.slam import candidates
from tandem_localization.slam.association import NEW, Associate, costs_of, hungarian
from tandem_localization.slam.candidates import Candidate
from tandem_localization.slam.landmarks import NOISE, Landmarks
from tandem_localization.slam.matching import Match, match, turned

NOVELTY = 25.0
"""The cost at which a light is rather new than a candidate."""

SEEN, MISSED = 4.0, math.log(0.1)
"""The log-odds that a landmark of type I lends a particle by being seen, and by failing to be."""

WHEELS = Drift(0.015, 0.005, 0.012, 0.025)
JITTER = np.array([1e-5, 1e-5, 1e-6])


@dataclass(frozen=True, eq=False)
class Particle:
    pose: Pose
    landmarks: Landmarks = field(default_factory=Landmarks)
    candidates: tuple[Candidate, ...] = ()
    log_weight: float = 0.0
    driven: float = 0.0
    last: Match | None = None


@dataclass
class FastSlam:
    """Poses are those of the camera, seen from above."""

    height: float
    """Of the camera."""
    rise: float
    """A guess of how far the lights are above it, for following one until it is a landmark."""
    chance: np.random.Generator
    count: int = 10
    drift: Drift = WHEELS
    associate: Associate = hungarian
    particles: list[Particle] = field(default_factory=list)

    @property
    def best(self) -> Particle:
        return max(self.particles, key=lambda particle: particle.log_weight)

    def begin(self, estimate: Estimate, landmarks: Landmarks) -> None:
        poses = estimate.draw(self.count, self.chance)[: self.count]
        self.particles = [Particle(Pose(*pose), landmarks) for pose in poses.tolist()]

    def estimate(self) -> Estimate:
        """The best particle's pose, and the scatter of the others about it."""
        pose = self.best.pose
        apart = np.array([difference(particle.pose, pose) for particle in self.particles])
        return Estimate(pose, apart.T * self._weights() @ apart)

    def update(self, step: Pose, rays: Array) -> None:
        """Move by a step of odometry, and then see lights along `rays` in the robot's frame."""
        self._resample()
        variances = self.drift.variances(math.hypot(step.x, step.y), step.theta) + JITTER
        noise = np.diag(variances)
        self.particles = [self._update(p, p.pose.then(step), noise, rays) for p in self.particles]

    def _update(self, particle: Particle, guess: Pose, noise: Array, rays: Array) -> Particle:
        found = match(particle.landmarks, rays, Estimate(guess, noise), self.height, self.associate)
        x, y, theta = found.estimate.draw(1, self.chance)[0].tolist()
        eye, outward, known = np.array([x, y, self.height]), turned(rays, theta), found.which != NEW
        landmarks = particle.landmarks
        if known.any():  # otherwise the camera is covered, or the lights are off
            landmarks = landmarks.updated(eye, found.which[known], outward[known])
        waiting = []
        for result in self._followed(particle.candidates, eye, outward[~known], noise[2, 2]):
            if isinstance(result, Landmarks):
                landmarks = landmarks.joined(result)
            elif result:
                waiting.append(result)
        gain = found.log_likelihood + SEEN * found.matched + MISSED * found.missed
        pose = Pose(x, y, wrapped(theta))
        # Only the part along odometry's own step, since scatter would lengthen every path.
        way, step = particle.pose.to(pose), particle.pose.to(guess)
        along = (way.x * step.x + way.y * step.y) / (math.hypot(step.x, step.y) or 1)
        log_weight, driven = particle.log_weight + gain, particle.driven + along
        return Particle(pose, landmarks, tuple(waiting), log_weight, driven, found)

    def _followed(
        self, waiting: tuple[Candidate, ...], eye: Array, rays: Array, turn_variance: float
    ) -> list[Candidate | Landmarks | None]:
        """The second level of association: lights that no landmark took, to the candidates."""
        which = [NEW] * len(rays)
        if waiting and len(rays):
            expected = candidates.expected(waiting, eye, self.rise, 2 * turn_variance)
            which = self.associate(costs_of(rays, *expected, NOISE), NOVELTY).tolist()
        return [
            *(candidate.missed() for index, candidate in enumerate(waiting) if index not in which),
            *(
                Candidate(eye[None], ray[None]) if index == NEW else waiting[index].seen(eye, ray)
                for index, ray in zip(which, rays, strict=True)
            ),
        ]

    def _weights(self) -> Array:
        logs = np.array([particle.log_weight for particle in self.particles])
        weights = np.exp(logs - logs.max())
        return np.asarray(weights / weights.sum())

    def _resample(self) -> None:
        """Low-variance sampling, and only when it is needed, since it costs diversity."""
        weights = self._weights()
        if 1 / (weights @ weights) < self.count / 2:
            comb = (np.arange(self.count) + self.chance.random()) / self.count
            picks = np.minimum(np.searchsorted(weights.cumsum(), comb), self.count - 1)
            self.particles = [replace(self.particles[pick], log_weight=0.0) for pick in picks]
