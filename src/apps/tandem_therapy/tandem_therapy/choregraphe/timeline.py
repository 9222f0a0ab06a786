"""What both of Choregraphe's forms hold, and how that becomes a motion."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.names import listed
from tandem_core.scene import Array
from tandem_description import Body
from tandem_therapy.limits import refuse_other_joints
from tandem_therapy.motion import FRAME, FURTHEST, LONGEST, Curve, Motion

FAITHFUL = 0.005
"""Radians by which our curve may stray from one that Choregraphe's handles shape."""
MOST_ROUNDS = 16

PEPPERS = frozenset({"HipPitch", "HipRoll", "KneePitch", "WheelFL", "WheelFR", "WheelB"})
ONE_MOTOR = ("LHipYawPitch", "RHipYawPitch")
"""One motor turns both hips. It obeys the left, and most files leave the right out."""


class Shape(IntEnum):
    """As Choregraphe numbers them."""

    CONSTANT = 0
    LINEAR = 1
    BEZIER = 2
    BEZIER_AUTO = 3


@dataclass(frozen=True)
class Handle:
    """A Bézier control point, in seconds and radians from its key."""

    shape: Shape
    seconds: float
    radians: float


@dataclass(frozen=True)
class Key:
    time: float
    position: float
    before: Handle | None = None
    after: Handle | None = None


@dataclass(frozen=True)
class Timeline:
    name: str
    """Of its box or its function, if it has one."""
    place: str
    keys: Mapping[str, Sequence[Key]]


def to_motion(timeline: Timeline, body: Body, source: str) -> Motion:
    keys = {joint: own for joint, own in timeline.keys.items() if own}
    if foreign := sorted(PEPPERS.intersection(keys) - body.joints.keys()):
        cause = f"was made for a Pepper: it moves {listed(foreign)}, which this robot has not got"
        raise BadInput(cause, source, timeline.place)
    if not keys:
        raise BadInput("moves no joint", source, timeline.place)
    curves = {}
    for joint, own in keys.items():
        try:
            curves[joint] = _curve(own)
        except ValueError as error:
            raise BadInput(f"{joint} {error}", source, timeline.place) from error
    hips = [curves[joint] for joint in ONE_MOTOR if joint in curves]
    motion = Motion(curves | (dict.fromkeys(ONE_MOTOR, hips[0]) if hips else {}))
    refuse_other_joints(motion, body, f"{source}: {timeline.place}")
    return motion


def _curve(keys: Sequence[Key]) -> Curve:
    """The keys, and as many more between them as it takes to follow their handles."""
    for key in keys:
        handles = [n for h in (key.before, key.after) if h for n in (h.seconds, h.radians)]
        if not 0 <= key.time <= LONGEST:
            raise ValueError(f"has a key at {key.time:g} s, and must keep within {LONGEST:g} s")
        if not abs(key.position) <= FURTHEST or not all(map(math.isfinite, handles)):
            raise ValueError(f"has a key at {key.time:g} s that is no angle in radians")
    for one, other in itertools.pairwise(keys):
        if round(other.time, 3) <= round(one.time, 3):
            raise ValueError(f"has a key at {other.time:g} s after one at {one.time:g} s")
    points = {round(key.time, 3): key.position for key in keys}
    curve = _through(points)
    shaped = [
        _drawn(one, other, curve)
        for one, other in itertools.pairwise(keys)
        if (one.after or other.before) and other.time - one.time > 1.5 * FRAME
    ]
    for _ in range(MOST_ROUNDS):
        known = len(points)
        for times, positions in shaped:
            errors = np.abs(curve.at(times) - positions)
            if errors.max() > FAITHFUL:
                points[float(times[errors.argmax()])] = float(positions[errors.argmax()])
        if len(points) == known:
            break
        curve = _through(points)
    return curve


def _through(points: Mapping[float, float]) -> Curve:
    times = sorted(points)
    return Curve(tuple(times), tuple(points[time] for time in times))


def _drawn(one: Key, other: Key, plain: Curve) -> tuple[Array, Array]:
    """The times of the frames between two keys, and where Choregraphe has the joint at each."""
    span, rise = other.time - one.time, other.position - one.position
    times = np.round(np.linspace(one.time, other.time, round(span / FRAME) + 1)[1:-1], 3)
    if one.after and one.after.shape == Shape.CONSTANT:
        return times, np.full(len(times), one.position)

    def control(key: Key, handle: Handle | None, way: int) -> tuple[float, float]:
        if handle is None:
            seconds, radians = span / 3, way * float(plain.at(key.time, 1)) * span / 3
        elif handle.shape < Shape.BEZIER:
            seconds, radians = span / 3, way * rise / 3
        else:
            seconds, radians = min(abs(handle.seconds), span), handle.radians
        return key.time + way * seconds, key.position + radians

    corners = [
        (one.time, one.position),
        control(one, one.after, 1),
        control(other, other.before, -1),
        (other.time, other.position),
    ]
    u = np.linspace(0, 1, 100)
    weights = np.transpose([(1 - u) ** 3, 3 * u * (1 - u) ** 2, 3 * u**2 * (1 - u), u**3])
    return times, np.interp(times, *(weights @ corners).T)
