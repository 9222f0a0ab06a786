"""What the force sensors say: when an arm has met something, and what its hand bears."""

import math
from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_description import Arm, Body

GRAVITY = 9.81

THRESHOLD = 0.4
"""Newtons from which a force is a contact."""

SWAY = 0.8
"""The sideways force that a load may make as it is carried, as a share of its weight."""

RATTLE = 3.0
"""How many times the threshold a load must press by. What a cup holds knocks about in it."""


@dataclass(frozen=True, eq=False)
class Contact:
    arm: Arm
    link: str
    point: Array
    force: Array
    """On the robot, so it points away from what was met."""
    by_fingers: bool
    """Whether it is on a fingertip, or on what the fingers hold."""


class Feeling:
    def __init__(self, body: Body, threshold: float = THRESHOLD) -> None:
        self.available = False
        """Whether any forces have been reported."""
        self.loads = {name: np.zeros(3) for name in body.arms}
        """For each arm, the sum of the forces on its fingertips, in which a squeeze cancels."""
        self._threshold = threshold
        self._arms = {link: arm for arm in body.arms.values() for link in _links_of(body, arm)}
        self._tips = {p.link for arm in body.arms.values() for side in arm.hand.pads for p in side}
        self._weights = dict.fromkeys(body.arms, 0.0)
        self._pressed: set[tuple[str, bool]] = set()

    def sense(
        self, names: Sequence[str], forces: Array, points: Array, loaded: Set[str]
    ) -> list[Contact]:
        """The contacts that have just begun, strongest first. The `loaded` arms hold something."""
        if not len(names) == len(forces) == len(points) or not np.isfinite([forces, points]).all():
            raise BadInput("each name needs a force and a position, in finite numbers", "forces")
        self.available = True
        felt = [
            Contact(self._arms[name], name, point, force, name in self._tips)
            for name, force, point in zip(names, forces, points, strict=True)
            if name in self._arms
        ]
        contacts = [
            contact
            for contact in felt
            if not (contact.by_fingers and contact.arm.name in loaded)
            and math.hypot(*contact.force) > self._threshold
        ]
        for arm in self.loads:
            tips = [tip for tip in felt if tip.by_fingers and tip.arm.name == arm]
            self.loads[arm] = sum((tip.force for tip in tips), np.zeros(3))
            if arm not in loaded:
                self._weights[arm] = 0.0
            elif tips and (contact := self._on_load(tips)):
                contacts.append(contact)
        contacts.sort(key=lambda contact: math.hypot(*contact.force))
        strongest = {(contact.arm.name, contact.by_fingers): contact for contact in contacts}
        before, self._pressed = self._pressed, set(strongest)
        begun = [contact for key, contact in strongest.items() if key not in before]
        return sorted(begun, key=lambda contact: -math.hypot(*contact.force))

    def start_over(self) -> None:
        """Whatever still presses counts as a new contact."""
        self._pressed = set()

    def _on_load(self, tips: list[Contact]) -> Contact | None:
        """Neither weight nor inertia lifts a load, or pushes it sideways by more than `SWAY`."""
        arm = tips[0].arm
        x, y, z = self.loads[arm.name]
        weight = self._weights[arm.name] = max(self._weights[arm.name], -z)
        if max(z, math.hypot(x, y) - SWAY * weight) < RATTLE * self._threshold:
            return None
        middle = np.mean([tip.point for tip in tips], axis=0)
        return Contact(arm, arm.hand.centre, middle, np.array([x, y, z + weight]), True)


def _links_of(body: Body, arm: Arm) -> set[str]:
    """Those that the arm's own joints move."""
    joints, links = body.controllers[arm.controllers[-1]].joints, set()
    for link in body.links.values():
        if link.parent in links or (link.joint and link.joint.name in joints):
            links.add(link.name)
    return links
