"""Runs FastSLAM: from odometry and pictures to a pose and a map, and back from being lost."""

import math

import numpy as np

from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_localization.estimate import Estimate
from tandem_localization.slam.anchor import Anchor
from tandem_localization.slam.fastslam import FastSlam
from tandem_localization.slam.landmarks import Landmarks
from tandem_localization.slam.matching import Match, alike, match, search

STEP, TURN = 0.1, 0.1
"""Metres or radians between updates. More pictures from one place would only feign certainty."""

PATIENCE = 3
"""Pictures in a row that lack the lights of the map, after which the robot is lost."""

MAP_ERROR = np.diag([0.12**2, 0.12**2, 0.02**2])
"""What the particles cannot know, since they soon share one map."""


class Mapper:
    def __init__(
        self,
        slam: FastSlam,
        start: Pose | None,
        saved: Landmarks,
        mount: Pose = Pose(),  # noqa: B008
    ) -> None:
        """With neither a start nor a saved map, it waits to be placed."""
        self.slam = slam
        self.landmarks = saved
        """The map when all was last well, so that being lost never spoils it."""
        self._mount = mount
        self._odometry: Pose | None = None
        self.place(start)

    def place(self, pose: Pose | None) -> None:
        """Say roughly where the robot will be at the next picture."""
        self._hint = pose and pose.then(self._mount)
        self._told, self._doubts = pose is not None, PATIENCE
        self._anchor: Anchor | None = None

    def overrule(self, pose: Pose, odometry: Pose) -> None:
        """Take a surer source's word for the next picture's pose, if it is far from this one's."""
        step = (self._odometry or Pose()).to(odometry.then(self._mount))
        if self.lost or not self._hint or not alike(self._hint.then(step), pose.then(self._mount)):
            self.place(pose)

    @property
    def lost(self) -> bool:
        return self._doubts >= PATIENCE

    @property
    def in_doubt(self) -> bool:
        """One odd picture is no cause for it."""
        return self._doubts > 1

    def see(self, rays: Array, odometry: Pose) -> Estimate | None:
        """Take the lights of a picture, in the robot's frame. None unless they confirm it."""
        camera = odometry.then(self._mount)
        step = Pose() if self._told or not self._odometry else self._odometry.to(camera)
        if self.lost:
            if not self._find(rays, step):
                self._odometry = camera
                return None
            step = Pose()
        elif math.hypot(step.x, step.y) < STEP and abs(step.theta) < TURN:
            best = self.slam.best
            prior = Estimate.around(best.pose.then(step), 0.05, 0.02)
            return self._judged(match(best.landmarks, rays, prior, self.slam.height), step)
        self._odometry = camera
        self.slam.update(step, rays)
        best = self.slam.best
        assert best.last is not None
        if self._anchor and not best.last.doubtful:
            self._anchor.follow(best, step)
        return self._judged(best.last, Pose())

    def _find(self, rays: Array, step: Pose) -> bool:
        """Lights hang in rows, so several places often fit. Then only a hint can choose."""
        self._hint = hint = self._hint and self._hint.then(step)
        height, told, self._told = self.slam.height, self._told, False
        if not len(self.landmarks):
            self._anchor = Anchor(hint, rays, height, hint) if hint else None
            places = [hint] if hint else []
        else:
            places = search(self.landmarks, rays, height)
            hinted = [place for place in places if hint and alike(place, hint)]
            places = hinted[:1] or places
            if hint and told and len(places) != 1:
                places = [
                    match(
                        self.landmarks, rays, Estimate.around(hint, 0.2, 0.1), height
                    ).estimate.pose
                ]
        if len(places) == 1:
            self.slam.begin(Estimate.around(places[0], 0.003, 0.001), self.landmarks)
            self._doubts = 0
        return len(places) == 1

    def _judged(self, found: Match, since: Pose) -> Estimate | None:
        estimate, anchor = self.slam.estimate(), self._anchor
        pose = anchor.pose(estimate.pose) if anchor else estimate.pose
        self._hint = pose
        if found.doubtful:
            self._doubts += 1
            self._anchor = None if self.lost else anchor
            return None
        self._doubts, landmarks = 0, self.slam.best.landmarks
        self.landmarks = anchor.landmarks(landmarks) if anchor else landmarks
        beginning = anchor is not None and not anchor.counted and len(anchor.rays) > 1
        if found.matched < 2 and not beginning:
            return None
        camera = Estimate(pose, estimate.covariance + MAP_ERROR)
        return camera.then(since.then(self._mount.inverse()), np.zeros(3))
