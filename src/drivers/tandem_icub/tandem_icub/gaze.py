"""The iCub's eyes, which its body file lacks. The neck is the motor's."""

import math
from collections.abc import Mapping

import numpy as np

from tandem_core.scene import Array
from tandem_description import Body
from tandem_description.body import CAMERA

AXES = ("eyes_tilt", "eyes_version", "eyes_vergence")
"""Upwards, to the right, and inwards."""

LOWER, UPPER = np.radians([(-30, -45, 0), (30, 45, 45)])

BASELINE = 0.068

SPEED = 3.0
"""In rad/s."""

FIXATION = 2.0
"""Seconds for which a point is looked at, unless it is given again."""


class Eyes:
    def __init__(self, body: Body) -> None:
        self._body = body
        camera = body.link_poses(dict.fromkeys(body.joints, 0.0))[CAMERA]
        self._to_level = camera[:3, :3]
        self.rest = np.array([math.asin(camera[2, 0]), 0.0, 0.0]).clip(LOWER, UPPER)
        """Along the body's camera, which is where vision takes them to be."""
        self.angles = self.rest
        self._point: Array | None = None
        self._left = 0.0

    def look(self, point: Array | None) -> None:
        """At a point in `base_link`, or else along the camera again."""
        self._point, self._left = point, FIXATION

    def advance(self, seconds: float, posture: Mapping[str, float]) -> dict[str, float]:
        """The next setpoints, if the eyes are to move. They stay on the point as the neck turns."""
        self._left -= seconds
        point = self._point if self._left > 0 else None
        goal = self.rest if point is None else self.towards(point, posture)
        if np.array_equal(goal, self.angles):
            return {}
        self.angles = goal.clip(self.angles - SPEED * seconds, self.angles + SPEED * seconds)
        return dict(zip(AXES, self.angles.tolist(), strict=True))

    def towards(self, point: Array, posture: Mapping[str, float]) -> Array:
        camera = self._body.link_poses(posture)[CAMERA]
        ahead, left, up = self._to_level @ camera[:3, :3].T @ (point - camera[:3, 3])
        depth = math.copysign(math.hypot(ahead, up), ahead)
        pans = [math.atan2(side * BASELINE / 2 - left, depth) for side in (1, -1)]
        angles = np.array([math.atan2(up, abs(ahead)), sum(pans) / 2, pans[0] - pans[1]])
        return np.asarray(angles.clip(LOWER, UPPER))
