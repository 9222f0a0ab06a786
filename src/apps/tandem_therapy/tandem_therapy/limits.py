"""Keeping a motion within a body's joint and speed limits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_core.schema import did_you_mean
from tandem_description import Body
from tandem_therapy.motion import FRAME, Curve, Motion

SLACK = 0.001
"""Radians. Exports round their numbers, so a key on a limit may be a hair beyond it."""
SPARE = 1.02
"""How much more than is strictly needed a fast stretch is slowed."""
GENTLE = 1.2
"""Radians a second, on average, at which a joint goes from where it is to its first key."""


class Remedy(StrEnum):
    CLAMP = "clamp"
    SLOW_DOWN = "slow down"


@dataclass(frozen=True)
class Breach:
    joint: str
    time: float
    remedy: Remedy
    found: float
    limit: float

    def __str__(self) -> str:
        found, limit = (_amount(self.joint, value) for value in (self.found, self.limit))
        if self.remedy == Remedy.CLAMP:
            return f"{self.joint} is at {found} at {self.time:.2f} s, beyond its limit of {limit}"
        return f"{self.joint} moves at {found}/s from {self.time:.2f} s, and its limit is {limit}/s"


def is_hand(joint: str) -> bool:
    """Its position is how far it is open, from 0 to 1, and no angle."""
    return joint.endswith("Hand")


def _amount(joint: str, value: float) -> str:
    return f"{value:.1%}" if is_hand(joint) else f"{math.degrees(value):.1f}°"


def refuse_other_joints(motion: Motion, body: Body, source: object = "") -> None:
    for joint in sorted(motion.curves.keys() - body.joints.keys()):
        hint = did_you_mean(joint, body.joints)
        raise BadInput(f"the robot has no joint called {joint!r}; {hint}", str(source))


def breaches(motion: Motion, body: Body) -> list[Breach]:
    """In order of time. A curve stays between its keys, so only those can be out of range."""
    found = []
    for name, curve in motion.curves.items():
        joint = body.joints[name]
        for time, position in zip(curve.times, curve.positions, strict=True):
            nearest = min(max(position, joint.lower), joint.upper)
            if abs(position - nearest) > SLACK:
                found.append(Breach(name, time, Remedy.CLAMP, position, nearest))
        for time, speed in zip(curve.times, curve.top_speeds().tolist(), strict=False):
            if speed > joint.velocity:
                found.append(Breach(name, time, Remedy.SLOW_DOWN, speed, joint.velocity))
    return sorted(found, key=lambda breach: (breach.time, breach.joint))


def summary(found: list[Breach]) -> str:
    return f"{found[0]}{f' (and {len(found) - 1} more)' * (len(found) > 1)}"


def remedies(found: list[Breach]) -> str:
    return " and ".join(sorted({breach.remedy for breach in found}))


def mended(motion: Motion, body: Body) -> Motion:
    return slowed(clamped(motion, body), body)


def clamped(motion: Motion, body: Body) -> Motion:
    def clamp(name: str, curve: Curve) -> Curve:
        positions = np.clip(curve.positions, body.joints[name].lower, body.joints[name].upper)
        return Curve(curve.times, tuple(positions.tolist()))

    return Motion({name: clamp(name, curve) for name, curve in motion.curves.items()})


def slowed(motion: Motion, body: Body) -> Motion:
    """Stretch only the times that are too fast, and for every joint alike, to keep them in step."""
    while True:  # stretching one span steepens its neighbours a little, so this takes a few rounds
        times = np.unique(np.concatenate([curve.times for curve in motion.curves.values()]))
        stretch = np.ones(len(times) - 1)
        for name, curve in motion.curves.items():
            excess = curve.top_speeds() / body.joints[name].velocity
            edges = np.searchsorted(times, curve.times)
            for span in np.flatnonzero(excess > 1):
                within = slice(edges[span], edges[span + 1])
                stretch[within] = np.maximum(stretch[within], excess[span] * SPARE)
        if (stretch == 1).all():
            return motion
        # Whole milliseconds, as in the file, so that saving it changes nothing.
        delays = np.ceil(1000 * np.diff(times) * (stretch - 1)) / 1000
        later = np.round(times + np.cumsum([0, *delays]), 3)
        motion = Motion(
            {
                name: Curve(tuple(np.interp(curve.times, times, later).tolist()), curve.positions)
                for name, curve in motion.curves.items()
            }
        )


@dataclass(frozen=True, eq=False)
class Trajectory:
    """What one controller is sent: a row for each time, and a column for each of its joints."""

    joints: tuple[str, ...]
    times: Array
    positions: Array
    velocities: Array


def trajectories(motion: Motion, body: Body, now: Mapping[str, float]) -> dict[str, Trajectory]:
    """For each controller that the motion moves, from the posture that the robot is in now.

    A first key may come at once, wherever the joint is. The whole motion then starts later.
    """
    curves = clamped(motion, body).curves

    def approach(name: str) -> float:
        speed = min(GENTLE, body.joints[name].velocity / 2)
        return FRAME + abs(curves[name].positions[0] - now[name]) / speed

    delay = max(0.0, *(approach(name) - curve.times[0] for name, curve in curves.items()))
    times: Array = FRAME * np.arange(
        1.0, math.ceil((motion.duration + delay) / FRAME) + 1, dtype=float
    )

    def course(name: str) -> tuple[Array, Array]:
        if name not in curves:
            return np.full(len(times), now[name]), np.zeros(len(times))
        curve = curves[name]
        lead_in = Curve((0.0, curve.times[0] + delay), (now[name], curve.positions[0]))
        at = lead_in.at(times) + curve.at(times - delay) - curve.positions[0]
        return at, lead_in.at(times, 1) + curve.at(times - delay, 1)

    return {
        name: Trajectory(
            group.joints, times, *np.transpose([*map(course, group.joints)], (1, 2, 0))
        )
        for name, group in body.controllers.items()
        if curves.keys() & group.joints
    }
