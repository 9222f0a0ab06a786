"""The joints' servos: their gains, the setpoints that they are sent, and a hand's hold.

Gazebo's controller is a spring towards the last point that it was given. The damping is the
joint's own, which the physics integrates implicitly, so that no body needs gains of its own.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.scene import Array
from tandem_description import Body, Hand
from tandem_floor.joints import Group
from tandem_gazebo.recording import Piece, Track
from tandem_gazebo.scenery import matrix
from tandem_gazebo.setting import STEP, TICK
from tandem_sim.grip import FRICTION, GRAVITY
from tandem_sim.servos import FINGER_LAG, LAG

STIFFNESS = 10_000.0
STRONGEST = 2000.0
"""In N m or N. Most of it goes into the damping."""

SQUEEZE = 0.05
"""The share of its travel by which a finger is held back when it presses with all its effort."""

STILL = 0.01
"""The share of its travel that a finger which has stopped may move in half a tick."""

WITHIN = 0.015
"""How far outside a thing a hand's centre may be, with the fingers still round it."""

SETPOINTS = 10
"""In a tick."""

Posture = Mapping[str, float]


@dataclass(frozen=True)
class Servo:
    stiffness: float
    lag: float
    """Seconds: damping over stiffness. A setpoint leads by as much."""
    effort: float

    @property
    def damping(self) -> float:
        return self.stiffness * self.lag


def servos_of(body: Body) -> dict[str, Servo]:
    servos = dict.fromkeys(body.joints, Servo(STIFFNESS, LAG, STRONGEST))
    for hand in (arm.hand for arm in body.arms.values()):
        joints = body.controllers[hand.name].joints
        for name, travel in zip(joints, np.subtract(hand.open, hand.closed).tolist(), strict=True):
            joint = body.joints[name]
            give = SQUEEZE * (abs(travel) or joint.upper - joint.lower)
            servos[name] = Servo(joint.effort / give, FINGER_LAG, joint.effort)
    return servos


class Grip:
    """Fingers close by real contact. Once they press on a thing, a joint takes it over."""

    def __init__(self, body: Body, hand: Hand, fingers: Group) -> None:
        self.hand, self.fingers = hand, fingers
        self.held: Piece | None = None
        self.stops = fingers.wanted
        """Where the fingers stay while it holds, since a fastened thing no longer stops them."""
        self._body = body
        travel = np.subtract(hand.closed, hand.open)
        self._shares = np.divide(1, travel, out=np.zeros_like(travel), where=travel != 0)

    def feel(self, now: float, joints: Track[Posture], base: Array, free: Sequence[Piece]) -> None:
        posture, earlier = joints.at(now), joints.at(now - TICK / 2)
        here, before = (np.array([p[j] for j in self.fingers.joints]) for p in (posture, earlier))
        if self._squeeze(here) < SQUEEZE or np.abs((here - before) * self._shares).max() > STILL:
            return
        centre = base @ self._body.link_poses(posture)[self.hand.centre][:, 3]

        def gap(piece: Piece) -> float:
            thing = piece.at(now)
            inside = (np.linalg.inv(matrix(thing)) @ centre)[:3]
            return float(np.maximum(np.abs(inside) - np.divide(thing.prop.size, 2), 0).max())

        # Of a box and what it covers, the fingers meet the box.
        piece = min(free, key=lambda piece: (gap(piece), -piece.prop.width), default=None)
        bearable = 2 * FRICTION * self.hand.force / GRAVITY
        if piece and gap(piece) < WITHIN and piece.prop.mass < bearable:
            self.held, self.stops = piece, here

    @property
    def is_opening(self) -> bool:
        return self._squeeze(self.stops) < SQUEEZE / 3

    def _squeeze(self, positions: Array) -> float:
        shares = (self.fingers.wanted - positions) * self._shares
        return float(shares.sum() / max(1, np.count_nonzero(self._shares)))


class Limbs:
    """Takes whole trajectories, and hands them on a tick at a time."""

    def __init__(self, body: Body) -> None:
        self.joints = tuple(body.joints)
        self.groups = {name: Group(body, name) for name in body.controllers}
        self.grips = [Grip(body, a.hand, self.groups[a.hand.name]) for a in body.arms.values()]
        self._rest = np.array([body.rest[joint] for joint in self.joints])
        self._lags = np.array([servo.lag for servo in servos_of(body).values()])
        self._last = self._rest
        self._settled = True
        self._stopped = False

    @property
    def loads(self) -> dict[Piece, str]:
        """The hand in which each held thing is."""
        return {grip.held: grip.hand.name for grip in self.grips if grip.held}

    def command(
        self,
        controller: str,
        now: float,
        names: Sequence[str],
        times: ArrayLike,
        positions: ArrayLike,
        velocities: ArrayLike | None,
    ) -> None:
        if not self._stopped:
            self.groups[controller].follow(now, names, times, positions, velocities)

    def halt(self, stopped: bool) -> None:
        """The emergency stop. The hands keep their grip."""
        self._stopped = stopped
        for group in self.groups.values():
            group.moving &= not stopped

    def posture(self, counted: Posture) -> dict[str, float]:
        """From Gazebo's positions, which count from rest."""
        rests = zip(self.joints, self._rest.tolist(), strict=True)
        return {joint: counted[joint] + rest for joint, rest in rests}

    def plan(
        self, now: float, joints: Track[Posture], base: Array, pieces: Collection[Piece]
    ) -> tuple[Array, Array] | None:
        """Take hold or let go, and give the coming tick's times and setpoints, if any are new."""
        for grip in self.grips:
            if grip.held not in pieces:  # someone took it
                grip.held = None
            if not grip.held:
                grip.feel(now, joints, base, [piece for piece in pieces if piece not in self.loads])
        span = TICK / SETPOINTS
        times = np.arange(1, SETPOINTS + 1) * span
        path = np.array([self._advance(now + time, span) for time in times.tolist()])
        strides = np.diff(path, axis=0, prepend=self._last[None])
        self._last, was_settled, self._settled = path[-1], self._settled, not strides.any()
        if was_settled and self._settled:
            return None
        # Gazebo keeps to a point until its time has passed, and so for one step more.
        return times - STEP, path + self._lags * strides / span - self._rest

    def _advance(self, time: float, span: float) -> Array:
        for group in self.groups.values():
            group.step(time, span)
        for grip in self.grips:
            if grip.held and grip.is_opening:
                grip.held = None
        stops = {grip.fingers: grip.stops for grip in self.grips if grip.held}
        return np.concatenate([stops.get(group, group.wanted) for group in self.groups.values()])
