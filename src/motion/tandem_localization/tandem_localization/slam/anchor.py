"""Holding a new map to the place where it was begun.

No ray changes if lights and path are turned, shifted or scaled together, so the filter lets all
that drift, and it is most of its error. The first picture, whose pose is known, fixes the turn and
the shift. The whole distance that the wheels counted fixes the scale.
"""

from dataclasses import dataclass, replace

import numpy as np

from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_localization.estimate import Estimate
from tandem_localization.slam.fastslam import Particle
from tandem_localization.slam.landmarks import Landmarks
from tandem_localization.slam.matching import match, turned

CAUTION = 2.0
"""Metres added to both measures of the way, so that the first few steps rescale nothing."""


@dataclass
class Anchor:
    start: Pose
    rays: Array
    """Of the first picture."""
    height: float
    drifted: Pose
    """Where that picture fits in the filter's own map."""
    counted: float = 0.0
    scale: float = 1.0

    def follow(self, best: Particle, step: Pose) -> None:
        self.counted += float(np.hypot(step.x, step.y))
        self.scale = (self.counted + CAUTION) / (max(best.driven, 0.0) + CAUTION)
        prior = Estimate.around(self.drifted, 0.05, 0.02)
        self.drifted = match(best.landmarks, self.rays, prior, self.height).estimate.pose

    def pose(self, pose: Pose) -> Pose:
        x, y, theta = self.drifted.to(pose)
        return self.start.then(Pose(self.scale * x, self.scale * y, theta))

    def landmarks(self, landmarks: Landmarks) -> Landmarks:
        change = self.scale * turned(np.eye(3), self.start.theta - self.drifted.theta)
        means = (landmarks.means - (*self.drifted.point, self.height)) @ change
        return replace(
            landmarks,
            means=means + np.array([*self.start.point, self.height]),
            covariances=change.T @ landmarks.covariances @ change,
        )
