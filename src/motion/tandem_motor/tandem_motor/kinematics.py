"""Forward and inverse kinematics of a body. A posture is an array in the order of its joints."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import mink
import mujoco
import numpy as np
from numpy.typing import ArrayLike, NDArray
from transforms3d.euler import euler2mat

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

TORSO_RELUCTANCE = 2.0
"""What it costs to move a torso, compared with an arm."""

RELAXING, MOST_STEPS = 6, 60
STRIDE = 0.4
"""The most that a joint moves in one step of the solver, so that it stays near its seed."""

_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Goal:
    """A pose for a hand's centre."""

    position: Array
    yaw: float | None = None
    """None leaves the hand free to turn about its own z axis."""
    up: Array | None = None
    """Its z axis, away from the fingertips, if that is not to be vertical."""

    @classmethod
    def leaning(cls, position: Array, yaw: float, lean: float) -> "Goal":
        """With the hand tilted about its own y axis, along which the fingers close."""
        return cls(position, yaw, attitude(yaw, lean)[:, 2] if lean else None)


@dataclass(frozen=True, eq=False)
class Solution:
    posture: Array
    error: float

    @property
    def exact(self) -> bool:
        return self.error < 3 * EXACT


@dataclass(frozen=True, eq=False)
class _Chain:
    """The joints that one problem may move, in mink's terms."""

    joints: Indices
    ease: mink.PostureTask
    damping: mink.DampingTask
    limits: mink.ConfigurationLimit
    others: mink.DofFreezingTask


class Kinematics:
    def __init__(self, body: Body) -> None:
        self.body = body
        self.model = body.spec().compile()
        self._configuration = mink.Configuration(self.model)
        self.data = self._configuration.data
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
        self._chains: dict[tuple[str, ...], _Chain] = {}
        self._sites = {self.model.site(site).name: site for site in range(self.model.nsite)}

    def indices(self, controllers: Iterable[str]) -> Indices:
        return np.concatenate([self.groups[name] for name in controllers])

    def is_at_rest(
        self, posture: Array, controllers: Iterable[str], rest: Array | None = None
    ) -> bool:
        rest = self.rest if rest is None else rest
        return bool(np.abs(posture - rest)[self.indices(controllers)].max() < 0.02)

    def set(self, posture: Array) -> None:
        """Bring `data` to a posture."""
        self.data.qpos[self._dofs] = posture
        mujoco.mj_kinematics(self.model, self.data)

    def frame(self, site: str, posture: Array) -> tuple[Array, Array]:
        """The position and the rotation matrix of the camera, or of a hand's centre."""
        self.set(posture)
        index = self._sites[site]
        return self.data.site_xpos[index].copy(), self.data.site_xmat[index].reshape(3, 3).copy()

    def jacobian(self, link: str, point: Array, posture: Array) -> Array:
        """How each joint shifts a point on a link (three rows), and turns the link (three more)."""
        self.set(posture)
        mujoco.mj_comPos(self.model, self.data)
        slopes = np.zeros((6, self.model.nv))
        mujoco.mj_jac(self.model, self.data, slopes[:3], slopes[3:], point, self.data.body(link).id)
        return slopes[:, self._dofs]

    def shoulder(self, arm: Arm) -> Array:
        """Where an arm's first joint is at rest."""
        self.set(self.rest)
        first = self.body.controllers[arm.controllers[-1]].joints[0]
        return np.array(self.data.joint(first).xanchor)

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

        With `relax`, the freedom that is left over goes towards an easy posture.
        """
        site, up = arm.hand.centre, _UP if goal.up is None else goal.up
        frame = mink.FrameTask(
            site, "site", 1.0, 0.0 if goal.yaw is None else LEVER, lm_damping=0.1
        )
        tasks = [frame]
        if goal.yaw is None:
            turn = mink.SO3.from_matrix(self.frame(site, seed)[1])
            tasks.append(mink.AxisAlignTask(site, "site", _UP, LEVER, lm_damping=0.1))
            tasks[-1].set_target(up)
        else:
            tilt = np.empty(4)
            mujoco.mju_quatZ2Vec(tilt, up)
            turn = mink.SO3(tilt) @ mink.SO3.from_z_radians(goal.yaw)
        frame.set_target(mink.SE3.from_rotation_and_translation(turn, goal.position))
        return self._solve(tasks, arm.controllers, seed, RELAXING if relax else 0)

    def look(self, point: ArrayLike, seed: Array) -> Solution:
        """The posture in which the camera is centred on a point, or as near as the neck allows."""
        task = mink.LookAtTask(CAMERA, "site", (1, 0, 0), LEVER, lm_damping=1.0)
        task.set_target(point)
        start, head = seed.copy(), self.groups[self.body.head]
        start[head] = self.rest[head]
        return self._solve([task], (self.body.head,), start, 0)

    def _solve(
        self, tasks: list[mink.Task], controllers: tuple[str, ...], seed: Array, relaxing: int
    ) -> Solution:
        """Step until the tasks are met, or stop getting nearer."""
        if controllers not in self._chains:
            self._chains[controllers] = self._chain(controllers)
        chain, configuration = self._chains[controllers], self._configuration
        self.data.qpos[self._dofs] = seed
        configuration.update()
        best, least, stalled = seed.copy(), math.inf, 0
        for step in range(MOST_STEPS):
            if step >= relaxing:
                error = math.hypot(
                    *np.hstack([t.cost * t.compute_error(configuration) for t in tasks])
                )
                stalled = 0 if error < 0.97 * least else stalled + 1
                if error < least:
                    best[chain.joints], least = self.data.qpos[self._dofs[chain.joints]], error
                if error < EXACT or stalled > 2:
                    break
            change = mink.solve_ik(
                configuration,
                [*tasks, chain.ease if step < relaxing else chain.damping],
                dt=1.0,
                solver="daqp",
                limits=[chain.limits],
                constraints=[chain.others],
            )
            configuration.integrate_inplace(
                change, min(1.0, STRIDE / (np.abs(change).max() + 1e-9))
            )
        return Solution(best, least)

    def _chain(self, controllers: tuple[str, ...]) -> _Chain:
        joints, own = self.indices(controllers), self.groups[controllers[-1]]
        lower, upper = self.limits.lower, self.limits.upper
        cost, easy = np.empty((2, self.model.nv))
        cost[self._dofs], easy[self._dofs] = TORSO_RELUCTANCE, self.rest
        cost[self._dofs[own]] = 1.0
        easy[self._dofs[own]] = (self.rest + (lower + upper) / 2)[own] / 2
        ease = mink.PostureTask(self.model, 0.01 * cost, gain=0.5)
        ease.set_target(easy)
        limits, moving = mink.ConfigurationLimit(self.model, gain=1.0), self._dofs[joints]
        margin = LIMIT_MARGIN * (upper - lower)[joints]
        limits.lower[:], limits.upper[:] = -mujoco.mjMAXVAL, mujoco.mjMAXVAL
        limits.lower[moving], limits.upper[moving] = lower[joints] + margin, upper[joints] - margin
        others = mink.DofFreezingTask(self.model, np.setdiff1d(self._dofs, moving).tolist())
        return _Chain(joints, ease, mink.DampingTask(self.model, 0.004 * cost), limits, others)


def attitude(yaw: float, lean: float) -> Array:
    """The rotation of a hand that is turned about the vertical, and then about its own y axis."""
    return np.asarray(euler2mat(0, lean, yaw))


def yaw_of(turn: Array) -> float:
    """How far a hand is turned about the vertical, whatever its tilt."""
    return math.atan2(turn[1, 0] - turn[0, 1], turn[0, 0] + turn[1, 1])
