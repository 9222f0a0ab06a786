"""Forward and inverse kinematics of a body. A posture is an array in the order of its joints."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import mujoco
import numpy as np
from numpy.typing import ArrayLike, NDArray

from tandem_core.scene import Array
from tandem_description import CAMERA, Arm, Body, Hand
from tandem_motor.trajectory import Limits

Indices = NDArray[np.intp]

LEVER = 0.1
"""Metres that count as much as one radian, in an error."""

EXACT = 3e-4
"""The error, in metres, at which the solver has arrived."""

LIMIT_MARGIN = 0.01
"""The share of its range that a joint keeps from each limit."""

SHARED_MOBILITY = 0.25
"""How readily a torso moves, compared with an arm."""

_DAMPING = 2e-5
_LARGEST_STEP = 0.4
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Goal:
    """A pose for a hand's centre."""

    position: Array
    yaw: float | None = None
    """None leaves the hand free to turn about its own z axis."""
    up: Array | None = None
    """Its z axis, away from the fingertips, if that is not to be vertical."""


@dataclass(frozen=True, eq=False)
class Solution:
    posture: Array
    error: float

    @property
    def exact(self) -> bool:
        return self.error < 3 * EXACT


class Kinematics:
    def __init__(self, body: Body) -> None:
        self.body = body
        self.model = body.spec().compile()
        self.data = mujoco.MjData(self.model)
        joints = list(body.joints.values())
        self.rest = np.array([body.rest[joint.name] for joint in joints])
        groups = body.controllers.values()
        self.limits = Limits(
            lower=np.array([joint.lower for joint in joints]),
            upper=np.array([joint.upper for joint in joints]),
            velocity=np.array([joint.velocity for joint in joints]),
            acceleration=np.array([group.acceleration for group in groups for _ in group.joints]),
        )
        ends = np.cumsum([len(group.joints) for group in groups])
        self.groups = dict(zip(body.controllers, np.split(np.arange(ends[-1]), ends), strict=False))
        self._dofs = np.array([self.model.joint(joint.name).dofadr[0] for joint in joints])
        self._jacobian = np.zeros((6, self.model.nv))
        self._sites = {self.model.site(site).name: site for site in range(self.model.nsite)}

    def indices(self, controllers: Iterable[str]) -> Indices:
        return np.concatenate([self.groups[name] for name in controllers])

    def is_at_rest(self, posture: Array, controllers: Iterable[str]) -> bool:
        return bool(np.abs(posture - self.rest)[self.indices(controllers)].max() < 0.02)

    def set(self, posture: Array) -> None:
        """Bring `data` to a posture."""
        self.data.qpos[self._dofs] = posture
        mujoco.mj_kinematics(self.model, self.data)

    def frame(self, site: str, posture: Array) -> tuple[Array, Array]:
        """The position and the rotation matrix of the camera, or of a hand's centre."""
        self.set(posture)
        index = self._sites[site]
        return self.data.site_xpos[index].copy(), self.data.site_xmat[index].reshape(3, 3).copy()

    def jaws(self, hand: Hand, posture: Array) -> tuple[float, float]:
        """Where the hand's two sides are along its y axis, from its centre; the lower one first."""
        centre, turn = self.frame(hand.centre, posture)
        sides = []
        for pads in hand.pads:
            links = [(self.data.body(pad.link), pad.at) for pad in pads]
            points = [link.xpos + link.xmat.reshape(3, 3) @ at for link, at in links]
            sides.append(float((sum(points) / len(points) - centre) @ turn[:, 1]))
        return min(sides), max(sides)

    def reach(self, arm: Arm, goal: Goal, seed: Array, *, relax: bool = True) -> Solution:
        """The posture near `seed` that puts the hand at a goal, or as close as it gets.

        With `relax`, the freedom that is left over goes towards the rest posture.
        """
        joints = self.indices(arm.controllers)
        mobility = np.full(len(joints), SHARED_MOBILITY)
        mobility[-len(self.groups[arm.controllers[-1]]) :] = 1.0
        up = _UP if goal.up is None else goal.up

        def task(position: Array, turn: Array, jacobian: Array) -> tuple[Array, Array]:
            error = np.empty(6)
            error[:3] = goal.position - position
            error[3:] = _swing(turn[:, 2], up)
            if goal.yaw is None:
                jacobian[3:] -= turn[:, 2:] * (turn[:, 2] @ jacobian[3:])
            else:
                error[5] += math.remainder(goal.yaw - yaw_of(turn), math.tau)
            error[3:] *= LEVER
            jacobian[3:] *= LEVER
            return error, jacobian

        return self._solve(arm.hand.centre, task, joints, mobility, seed, 8 if relax else 0)

    def look(self, point: ArrayLike, seed: Array) -> Solution:
        """The posture in which the camera is centred on a point, or as near as the neck allows."""
        head = self.groups[self.body.head]

        def task(position: Array, turn: Array, jacobian: Array) -> tuple[Array, Array]:
            line = point - position
            swing = _swing(turn[:, 0], line / max(math.hypot(*line), 1e-9))
            across = turn[:, 1:].T
            return LEVER * across @ swing, LEVER * across @ jacobian[3:]

        start = seed.copy()
        start[head] = self.rest[head]
        return self._solve(CAMERA, task, head, np.ones(len(head)), start, 0)

    def _solve(
        self,
        site: str,
        task: Callable[[Array, Array, Array], tuple[Array, Array]],
        joints: Indices,
        mobility: Array,
        seed: Array,
        relaxing: int,
    ) -> Solution:
        """Damped least squares, in which a joint that meets its limit is left out of the step."""
        model, data, index, dofs = self.model, self.data, self._sites[site], self._dofs[joints]
        lower, upper = self.limits.lower[joints], self.limits.upper[joints]
        lower, upper = (
            lower + LIMIT_MARGIN * (upper - lower),
            upper - LIMIT_MARGIN * (upper - lower),
        )
        position, turn = data.site_xpos[index], data.site_xmat[index].reshape(3, 3)
        easy = (
            self.rest[joints] + np.where(mobility < 1, self.rest[joints], (lower + upper) / 2)
        ) / 2
        self.set(seed)
        angles, best, least, stalled = seed[joints], seed[joints], math.inf, 0
        for iteration in range(60):
            mujoco.mj_comPos(model, data)
            mujoco.mj_jacSite(model, data, self._jacobian[:3], self._jacobian[3:], index)
            error, jacobian = task(position, turn, self._jacobian[:, dofs])
            size = math.sqrt(error @ error)
            if iteration >= relaxing:
                stalled = 0 if size < 0.97 * least else stalled + 1
                if size < least:
                    best, least = angles, size
                if size < EXACT or stalled > 2:
                    break
            drift = (0.3 if iteration < relaxing else 0.0) * (easy - angles)
            damping = _DAMPING + 0.1 * size**2
            angles = angles + _step(
                jacobian, error, mobility, drift, lower - angles, upper - angles, damping
            )
            data.qpos[dofs] = angles
            mujoco.mj_kinematics(model, data)
        posture = seed.copy()
        posture[joints] = best
        return Solution(posture, least)


def yaw_of(turn: Array) -> float:
    """How far a hand is turned about the vertical, whatever its tilt."""
    return math.atan2(turn[1, 0] - turn[0, 1], turn[0, 0] + turn[1, 1])


def _swing(start: Array, end: Array) -> Array:
    """The shortest rotation, as a vector, from one unit vector to another."""
    (a, b, c), (x, y, z) = start.tolist(), end.tolist()
    axis = (b * z - c * y, c * x - a * z, a * y - b * x)
    sine = math.hypot(*axis)
    return np.multiply(axis, math.atan2(sine, a * x + b * y + c * z) / max(sine, 1e-12))


def _step(
    jacobian: Array,
    error: Array,
    mobility: Array,
    drift: Array,
    least: Array,
    most: Array,
    damping: float,
) -> Array:
    for _ in range(4):
        weighted = jacobian * mobility
        square = weighted @ jacobian.T
        square.flat[:: len(error) + 1] += damping
        wanted = drift + np.linalg.solve(square, error - jacobian @ drift) @ weighted
        step: Array = np.minimum(np.maximum(wanted, least), most)
        blocked = step != wanted
        if not blocked.any():
            break
        mobility, drift = mobility * ~blocked, np.where(blocked, step, drift)
    return step * min(1.0, _LARGEST_STEP / max(np.abs(step).max(), 1e-12))
