"""All that Gazebo is to move, and all that it has reported of it."""

from collections.abc import Mapping

import numpy as np

from tandem_core.planar import Pose
from tandem_core.scene import Array, Thing
from tandem_description.tree import pose
from tandem_gazebo.recording import Odometry, Piece, Shots, Track
from tandem_gazebo.servos import Limbs
from tandem_gazebo.setting import Setting


class Cast:
    """The stage's side fills in the first part before each tick, and Gazebo's side the second."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.limbs = Limbs(setting.body) if setting.body else None
        self.pieces: dict[str, Piece] = {}
        """The things that are left to the physics, by their ids."""
        self.figures: list[Thing] = []
        """People, and what they have."""
        self.velocity = (0.0, 0.0)
        """The speed and the rate of turn that the base is told."""
        self.carried_to: Pose | None = None
        """Where the robot is to be set down."""

        self.joints: Track[Mapping[str, float]] = Track(setting.body.rest if setting.body else {})
        self.pose = Track(setting.start)
        self.odometry = Track(Odometry())
        self.scans = Track(np.full(setting.laser.beams if setting.laser else 0, np.nan), 3)
        self.shots = {name: Shots() for name in setting.cameras}

    @property
    def loads(self) -> dict[Piece, str]:
        return self.limbs.loads if self.limbs else {}

    def plan(self, now: float) -> tuple[Array, Array] | None:
        """See `Limbs.plan`."""
        if not self.limbs:
            return None
        x, y, theta = self.pose.at(now)
        base = pose((x, y, 0), (0, 0, theta))
        return self.limbs.plan(now, self.joints, base, list(self.pieces.values()))
