"""An iCub's control boards as YARP's ROS 2 wrapper shows them, and the forces on its hands."""

from collections.abc import Mapping, Sequence

import numpy as np

from tandem_core.scene import Array
from tandem_description import Arm, Body

_ARM = (
    "shoulder_pitch shoulder_roll shoulder_yaw elbow wrist_prosup wrist_pitch wrist_yaw "
    "hand_finger thumb_oppose thumb_proximal thumb_distal index_proximal index_distal "
    "middle_proximal middle_distal pinky"
)

PARTS = {
    "head": ["neck_pitch", "neck_roll", "neck_yaw", "eyes_tilt", "eyes_version", "eyes_vergence"],
    "torso": ["torso_yaw", "torso_roll", "torso_pitch"],
    "left_arm": [f"l_{axis}" for axis in _ARM.split()],
    "right_arm": [f"r_{axis}" for axis in _ARM.split()],
}

FINGERS = {
    f"{side[0]}_{axis}": (f"{side}_hand_{joint}", shut, -travel / 0.072)
    for side in ("left", "right")
    for axis, joint, shut, travel in (
        ("thumb_proximal", "thumb", 0.7, 0.6),
        ("index_proximal", "fingers", 1.1, 1.0),
    )
}
"""The axes that stand for the simulated hand: its joint, the angle when shut, and rad/m."""

MODES = ("IDLE", "TORQUE", "POSITION", "POSITION_DIRECT", "VELOCITY", "CURRENT", "PWM", "MIXED")


class ControlBoard:
    def __init__(self, axes: Sequence[str]) -> None:
        self.modes = dict.fromkeys(axes, "POSITION")
        self.references: dict[str, float] = {}

    def set_modes(self, names: Sequence[str], modes: Sequence[str]) -> str:
        if not (axes := self._addressed(names, len(modes))):
            return "INVALID"
        for axis, mode in zip(axes, modes, strict=True):
            if mode not in MODES:
                return "NOT_SPECIFIED"
            if self.modes[axis] == "HW_FAULT":
                return "SET_ERROR"
            self.modes[axis] = mode
        return "OK"

    def position_direct(self, names: Sequence[str], positions: Sequence[float]) -> None:
        for axis, position in zip(self._addressed(names, len(positions)), positions, strict=False):
            if self.modes[axis] == "POSITION_DIRECT" and np.isfinite(position):
                self.references[axis] = position

    def _addressed(self, names: Sequence[str], count: int) -> Sequence[str]:
        """No names mean every axis. A message that does not add up addresses none."""
        axes = names or list(self.modes)
        return axes if len(axes) == count and set(axes) <= set(self.modes) else ()


def force_on(
    body: Body, arm: Arm, poses: Mapping[str, Array], efforts: Mapping[str, float]
) -> Array:
    """The outside force on a hand that best explains the efforts of its arm's joints."""
    hand, joints = poses[arm.hand.centre][:3, 3], body.controllers[arm.controllers[-1]].joints
    rows, torques = [], []
    for link in body.links.values():
        if link.joint and link.joint.name in joints:
            pose = poses[link.name]
            rows.append(np.cross(pose[:3, :3] @ link.joint.axis, hand - pose[:3, 3]))
            torques.append(-efforts.get(link.joint.name, 0.0))
    return np.asarray(np.linalg.lstsq(np.array(rows), np.array(torques), rcond=0.02)[0])
