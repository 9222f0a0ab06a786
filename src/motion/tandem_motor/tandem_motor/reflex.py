"""Backing away from a collision. It plans nothing, so that the arm is told at once."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array
from tandem_description import Arm
from tandem_motor.drive import Drive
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

WARY = 10.0
"""Seconds for which routes keep clear of it."""

PARTING = 0.005
"""Metres within which a hand that withdraws may still feel what it is leaving."""


class Reflex:
    def __init__(
        self, kinematics: Kinematics, drive: Drive, solids: Callable[[], Iterable[Solid]]
    ) -> None:
        self.shaken = False
        """Whether an arm has collided since the robot was last at rest."""
        self._kinematics, self._drive, self._solids = kinematics, drive, solids
        self._guards: dict[str, Callable[[Contact], bool]] = {}
        self._hit: list[tuple[float, Solid]] = []

    @property
    def obstacles(self) -> list[Solid]:
        """What was lately hit, and is no known thing."""
        return [solid for time, solid in self._hit if 0 <= self._drive.time - time < WARY]

    def forget(self) -> None:
        self._hit = []

    def react(self, contact: Contact) -> bool:
        """Back away, unless the contact was expected. Returns whether it was a collision."""
        drive, guard = self._drive, self._guards.get(contact.arm.name)
        if (contact.by_fingers and guard and guard(contact)) or drive.stopped or not drive.ready:
            return False
        cause = SkillFailed(Failure.COLLIDED, detail="{:.3f} {:.3f} {:.3f}".format(*contact.point))
        drive.flinch(_retreat(self._kinematics, contact, drive.trail), cause)
        self.shaken, hit = True, _obstacle(contact)
        known = [solid for solid in self._solids() if hit.bottom < solid.top and solid.gap(hit) < 0]
        if known:
            cause.subject = min(known, key=hit.distance).id
        else:
            self._hit = [*self._hit[-2:], (drive.time, hit)]
        return True

    async def guarded(
        self,
        arm: Arm,
        trajectory: Trajectory,
        watch: Callable[[], None] = lambda: None,
        within: float = math.inf,
    ) -> Contact | None:
        """Follow a trajectory, and halt if the fingers or their load meet something.

        That is no collision `within` so many metres of the trajectory's end.
        """
        end, met = self._hand(arm, trajectory.end), []

        def guard(contact: Contact) -> bool:
            if expected := math.dist(self._hand(arm, self._drive.posture), end) < within:
                met.append(contact)
                self._drive.halt()
            return expected

        self._guards[arm.name] = guard  # it stays afterwards, since a light contact may flicker
        await self._drive.follow(trajectory, watch)
        return met[0] if met else None

    def expect_parting(self, arm: Arm) -> None:
        start = self._hand(arm, self._drive.posture)
        self._guards[arm.name] = lambda _: (
            math.dist(self._hand(arm, self._drive.posture), start) < PARTING
        )

    def expect_nothing(self) -> None:
        self._guards.clear()

    def _hand(self, arm: Arm, posture: Array) -> Array:
        return self._kinematics.frame(arm.hand.centre, posture)[0]


def _retreat(kinematics: Kinematics, contact: Contact, trail: Sequence[Array]) -> Trajectory:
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


def _obstacle(contact: Contact) -> Solid:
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
