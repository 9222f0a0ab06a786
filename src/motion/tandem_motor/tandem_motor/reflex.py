"""Backing away from a collision. It plans nothing, so that it takes well under a millisecond."""

import math
from collections.abc import Sequence

import numpy as np

from tandem_core.scene import Array
from tandem_motor.feeling import Contact
from tandem_motor.kinematics import LEVER, Kinematics
from tandem_motor.solids import Solid
from tandem_motor.trajectory import PERIOD, Limits, Trajectory

RETREAT = 0.05
"""Metres by which the part that was hit backs away."""

GIVE = 0.012
"""How far it also yields to the force while it goes back the way it came."""

UNSEEN = (0.06, 0.06, 0.1)
"""The size that is assumed of something that was hit and is not seen."""


def retreat(kinematics: Kinematics, contact: Contact, trail: Sequence[Array]) -> Trajectory:
    """Back along the `trail` of postures, which is known to be clear, or else with the force.

    The trail ends with the present posture.
    """
    now, joints = trail[-1], kinematics.indices(contact.arm.controllers)
    away = contact.force / np.linalg.norm(contact.force)
    slopes = kinematics.jacobian(contact.link, contact.point, now)[:, joints]
    past = (np.array(trail)[::-1] - now)[:, joints]
    shifts = past @ slopes[:3].T
    lengths = np.linalg.norm(shifts, axis=1)
    furthest = int(np.minimum(lengths, RETREAT).argmax())
    change, give = np.zeros(len(joints)), RETREAT
    if lengths[furthest] > GIVE and shifts[furthest] @ away > 0:
        change, give = past[furthest] * min(1.0, RETREAT / lengths[furthest]), GIVE
    # Never downwards, where the table is. A hand keeps its attitude, for the sake of its load.
    wanted = np.r_[give * away[:2], give * max(away[2], 0.0), 0, 0, 0]
    slopes[3:] *= LEVER if contact.link in contact.arm.hand.links else 0.0
    change += slopes.T @ np.linalg.solve(slopes @ slopes.T + 1e-3 * np.eye(6), wanted)
    end = now.copy()
    end[joints] += change
    limits = kinematics.limits
    return _dash(now, np.clip(end, limits.lower, limits.upper), limits)


def obstacle(contact: Contact) -> Solid:
    """Something to keep clear of, just beyond a contact."""
    x, y, z = contact.point - UNSEEN[0] / 2 * contact.force / np.linalg.norm(contact.force)
    return Solid("obstacle", "block", x, y, z - UNSEEN[0] / 2, UNSEEN)


def _dash(start: Array, end: Array, limits: Limits) -> Trajectory:
    """Half a cosine, whose acceleration is greatest at once.

    It has no point at time zero: the controller knows better than we do where the joints are now.
    """
    way = np.abs(end - start)
    rate = 1 / max(
        np.sqrt(way / 2 / limits.acceleration).max(), (way / 2 / limits.velocity).max(), PERIOD
    )
    phases = np.linspace(0, math.pi, math.ceil(math.pi / rate / PERIOD) + 1)[1:]
    positions = start + np.outer(1 - np.cos(phases), end - start) / 2
    return Trajectory(phases / rate, positions, np.outer(rate * np.sin(phases), end - start) / 2)
