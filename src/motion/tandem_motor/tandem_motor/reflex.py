"""Backing away from a collision. It plans nothing, so that the arm is told at once."""

import contextlib
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array
from tandem_description import Arm
from tandem_motor.drive import DELAY, Drive
from tandem_motor.feeling import Contact
from tandem_motor.kinematics import LEVER, Kinematics
from tandem_motor.routes import Route
from tandem_motor.solids import Solid
from tandem_motor.trajectory import PERIOD, Limits, Trajectory

RETREAT = 0.05
"""Metres by which the part that was hit backs away."""

GIVE = 0.012
"""How far it also yields to the force while it goes back the way it came."""

FIRST_POINT = 0.01
"""Seconds in which the controller is to give up whatever it has pressed on by."""

CLAIM = 0.035
"""A contact this near to where a thing is believed to be is with that thing."""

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
        self._clear_by = math.inf

    @property
    def obstacles(self) -> list[Solid]:
        """What was lately hit, and is no known thing."""
        lately = [solid for time, solid in self._hit if 0 <= self._drive.time - time < WARY]
        return [replace(solid, id=f"{solid.id} {n}") for n, solid in enumerate(lately, 1)]

    def has_just_backed_away(self) -> bool:
        """True once after each retreat, by when the arm should be clear."""
        if done := self._drive.time > self._clear_by:
            self._clear_by = math.inf
        return done

    def warily(self, choose: Callable[[], Route]) -> Route:
        """Clear of the obstacles if it can be. They are guesses, and the reflex remains."""
        if self.obstacles:
            with contextlib.suppress(SkillFailed):
                return choose()
            self._hit = []
        return choose()

    def react(self, contact: Contact) -> bool:
        """Back away, unless the contact was expected. Returns whether it was a collision."""
        drive, guard = self._drive, self._guards.get(contact.arm.name)
        if (contact.by_fingers and guard and guard(contact)) or drive.stopped or not drive.ready:
            return False
        cause = SkillFailed(Failure.COLLIDED, detail="{:.3f} {:.3f} {:.3f}".format(*contact.point))
        retreat = _retreat(self._kinematics, contact, drive.trail)
        drive.flinch(retreat, cause)
        self.shaken, self._clear_by = True, drive.time + retreat.duration + DELAY / 4
        x, y, z = contact.point
        spot = Solid("", "ball", x, y, z, (0, 0, 0))
        near = [s for s in self._solids() if max(s.gap(spot), z - s.top) < CLAIM]
        if near:
            cause.subject = min(near, key=lambda solid: math.dist(solid.centre, contact.point)).id
        else:
            self._hit = [*self._hit[-2:], (drive.time, _obstacle(contact))]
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
    along = np.r_[0, np.linalg.norm(np.diff(shifts, axis=0), axis=1).cumsum()]
    shares, length = np.linspace(0, 1, 6), min(along[-1], RETREAT)
    way = _resampled(past, along, shares * length)
    retraces = length > GIVE and way[1] @ slopes[:3].T @ away > 0
    way, give = (way, GIVE) if retraces else (0 * way, RETREAT)
    # Never downwards, where the table is. A hand keeps its attitude, for the sake of its load.
    wanted = np.r_[give * away[:2], give * max(away[2], 0.0), 0, 0, 0]
    slopes[3:] *= LEVER if contact.link in contact.arm.hand.links else 0.0
    yielding = slopes.T @ np.linalg.solve(slopes @ slopes.T + 1e-3 * np.eye(6), wanted)
    stroke, limits = np.tile(now, (len(shares), 1)), kinematics.limits
    way += now[joints] + np.outer(shares, yielding)
    stroke[:, joints] = np.clip(way, limits.lower[joints], limits.upper[joints])
    return _dash(stroke, limits)


def _obstacle(contact: Contact) -> Solid:
    """Something to keep clear of, just beyond a contact."""
    x, y, z = contact.point - UNSEEN[0] / 2 * contact.force / np.linalg.norm(contact.force)
    return Solid("obstacle", "block", x, y, z - UNSEEN[0] / 2, UNSEEN)


def _dash(stroke: Array, limits: Limits) -> Trajectory:
    """At the pace of half a cosine, whose acceleration is greatest at once.

    It has no point at time zero: the controller knows better than we do where the joints are now.
    """
    reach = np.abs(np.diff(stroke, axis=0)).sum(axis=0) / 2
    rate = 1 / max(*np.sqrt(reach / limits.acceleration), *(reach / limits.velocity), PERIOD)
    times = np.linspace(0, math.pi / rate, math.ceil(math.pi / rate / FIRST_POINT) + 1)
    shares = (1 - np.cos(rate * times)) / 2
    positions = _resampled(stroke, np.linspace(0, 1, len(stroke)), shares)
    velocities = np.gradient(positions, times, axis=0)
    velocities[-1] = 0
    kept = np.unique(np.r_[1 : len(times) : round(PERIOD / FIRST_POINT), len(times) - 1])
    return Trajectory(times[kept], positions[kept], velocities[kept])


def _resampled(postures: Array, known: Array, wanted: Array) -> Array:
    return np.column_stack([np.interp(wanted, known, joint) for joint in postures.T])
