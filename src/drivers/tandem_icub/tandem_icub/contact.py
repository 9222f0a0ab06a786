"""The outside force on each hand, as the arms' force sensors make it out."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_description import Arm, Body


@dataclass(frozen=True, eq=False)
class Push:
    """In `base_link`."""

    arm: Arm
    point: Array
    force: Array

    @property
    def link(self) -> str:
        """A fingertip's, since the sensor cannot tell where, and that is what meets things."""
        return self.arm.hand.pads[0][0].link


class Contacts:
    def __init__(self, body: Body, limit: float) -> None:
        self._body, self._limit = body, limit
        self._forces: dict[str, tuple[str, Array]] = {}

    def sense(self, arm: str, frame: str, force: Array) -> None:
        if frame not in self._body.links:
            raise BadInput(f"its frame {frame!r} is no link of the body", f"{arm} arm's wrench")
        self._forces[arm] = (frame, force)

    def pushes(self, posture: Mapping[str, float]) -> list[Push]:
        """None for a robot that has no force sensors."""
        poses, arms = self._body.link_poses(posture) if self._forces else {}, self._body.arms
        return [
            Push(arms[name], poses[arms[name].hand.centre][:3, 3], poses[frame][:3, :3] @ force)
            for name, (frame, force) in self._forces.items()
        ]

    def presses(self, push: Push, setpoints: Mapping[str, float]) -> bool:
        """Whether the force is over the limit, and the hand is being sent further against it."""
        if np.linalg.norm(push.force) <= self._limit:
            return False
        goal = self._body.link_poses(setpoints)[push.arm.hand.centre][:3, 3]
        return bool((goal - push.point) @ push.force < 0)
