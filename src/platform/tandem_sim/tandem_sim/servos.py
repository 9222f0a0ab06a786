"""Position servos that follow joint trajectories, as ros2_control's trajectory controller does."""

from collections.abc import Callable, Sequence

import mujoco
import numpy as np
from numpy.typing import ArrayLike

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_description import Body

LAG = 0.03
"""Seconds: damping over stiffness. A setpoint leads by as much, so that the joint is on time."""

FINGER_LAG = 0.01
LONGEST_TRAJECTORY = 600.0
SLACK = 1e-3  # past a limit, for a position that was measured or rounded


def add_servos(spec: mujoco.MjSpec, body: Body) -> None:
    """Arms are stiff, and carry their own weight. Fingers squeeze with their joint's effort."""
    travels = {
        name: abs(opened - closed)
        for hand in (arm.hand for arm in body.arms.values())
        for name, opened, closed in zip(
            body.controllers[hand.name].joints, hand.open, hand.closed, strict=True
        )
    }
    for name in body.links:
        spec.body(name).gravcomp = 1
    for name, joint in body.joints.items():
        actuator = spec.add_actuator(name=name, target=name, trntype=mujoco.mjtTrn.mjTRN_JOINT)
        if name in travels:
            # All of its effort comes once it is held back by about a twentieth of its travel.
            stiffness = joint.effort / ((travels[name] or joint.upper - joint.lower) / 19)
            lag = FINGER_LAG
            actuator.forcerange = (-joint.effort, joint.effort)
        else:
            stiffness, lag = 6000.0, LAG
        actuator.set_to_position(kp=stiffness)
        # Damping in the joint is integrated implicitly by every integrator, so it cannot ring.
        spec.joint(name).damping[0] = stiffness * lag
        # Contacts are solved before that damping acts, so inertia must outweigh a step of it.
        spec.joint(name).armature = stiffness * lag**2 / 2


class Servos:
    """One controller's joints. `setpoint` is where they should be now."""

    def __init__(self, body: Body, name: str) -> None:
        self.name = name
        self.joints = body.controllers[name].joints
        self.setpoint = np.array([body.rest[joint] for joint in self.joints])
        self.moving = False
        self._lag = FINGER_LAG if any(a.hand.name == name for a in body.arms.values()) else LAG
        self._lower = np.array([body.joints[joint].lower for joint in self.joints])
        self._upper = np.array([body.joints[joint].upper for joint in self.joints])
        self._speed = np.array([body.joints[joint].velocity for joint in self.joints])
        self._start = self._step = 0.0
        self._leading: Array = self.setpoint
        self._positions = self._controls = self.setpoint[None]

    def follow(
        self,
        names: Sequence[str],
        times: ArrayLike,
        positions: ArrayLike,
        velocities: ArrayLike | None,
        now: float,
        step: float,
    ) -> None:
        """Work out the control of every coming step at once, so that a step is one look-up."""
        at, points, speeds = self._checked(names, times, positions, velocities)
        if at[0] > 0:
            at, points = np.r_[0.0, at], np.vstack([self.setpoint, points])
            speeds = None if speeds is None else np.vstack([0 * self.setpoint, speeds])
        ticks = np.arange(np.ceil(at[-1] / step) + 2) * step
        path = np.clip(_interpolate(at, points, speeds, ticks), self._lower, self._upper)
        moves = np.diff(path, axis=0, prepend=self.setpoint[None])
        if self._lag == LAG and (np.abs(moves) > 1.05 * self._speed * step + SLACK).any():
            path = _slewed(self.setpoint, path, self._speed * step)
        self._positions = path
        speed = np.diff(path, axis=0, append=path[-1:]) / step
        change = np.diff(speed, axis=0, append=speed[-1:]) / step if speeds is not None else 0
        self._controls = path + self._lag * speed + self._lag**2 / 2 * change
        self._start, self._step, self.moving = now, step, True

    def hold(self) -> None:
        """Keep the present control, which leads a little, so that the joints brake within `LAG`."""
        if self.moving:
            self.setpoint = np.clip(self._leading, self._lower, self._upper)
        self.moving = False

    def plan(self) -> Callable[[float], Array | None]:
        """Where the present trajectory has the joints at a time, whatever takes its place."""
        path, start, step = self._positions, self._start, self._step

        def planned(time: float) -> Array | None:
            row = round((time - start) / step)
            return path[row] if row < len(path) else None

        return planned

    def control(self, now: float) -> Array:
        if not self.moving:
            return self.setpoint
        row = max(0, round((now - self._start) / self._step))
        if row >= len(self._positions) - 1:
            row, self.moving = len(self._positions) - 1, False
        control: Array = self._controls[row]
        self.setpoint, self._leading = self._positions[row], control
        return control

    def _checked(
        self,
        names: Sequence[str],
        times: ArrayLike,
        positions: ArrayLike,
        velocities: ArrayLike | None,
    ) -> tuple[Array, Array, Array | None]:
        """The trajectory as arrays, with its columns in the order of `joints`."""
        source = f"{self.name}/joint_trajectory"
        if sorted(names) != sorted(self.joints):
            raise BadInput(f"must name each of {', '.join(self.joints)}, once", source)
        try:
            at, points = np.asarray(times, float), np.asarray(positions, float)
            speeds = np.asarray(() if velocities is None else velocities, float)
        except ValueError as error:
            raise BadInput("its points differ in length", source) from error
        if points.shape != (len(at), len(names)) or (speeds.size and speeds.shape != points.shape):
            raise BadInput("each point needs one value for each joint", source)
        if not all(np.isfinite(values).all() for values in (at, points, speeds)):
            raise BadInput("holds a value that is not a finite number", source)
        if at[0] < 0 or (np.diff(at) <= 0).any() or at[-1] > LONGEST_TRAJECTORY:
            raise BadInput(f"its times must rise, within 0 to {LONGEST_TRAJECTORY:g} s", source)
        order = [list(names).index(joint) for joint in self.joints]
        points = points[:, order]
        outside = ((points < self._lower - SLACK) | (points > self._upper + SLACK)).any(axis=0)
        if outside.any():
            raise BadInput("goes past the joint's limits", source, self.joints[outside.argmax()])
        return at, points, speeds[:, order] if speeds.size else None


def _interpolate(times: Array, points: Array, speeds: Array | None, ticks: Array) -> Array:
    """Cubic between points that have velocities, and straight between those that have none."""
    if len(times) == 1:
        return np.repeat(points, len(ticks), axis=0)
    before = np.clip(np.searchsorted(times, ticks, side="right") - 1, 0, len(times) - 2)
    span = (times[before + 1] - times[before])[:, None]
    part = np.minimum((ticks - times[before])[:, None] / span, 1)
    change = points[before + 1] - points[before]
    path: Array = points[before] + part * change
    if speeds is not None:
        leaving, arriving = speeds[before] * span - change, speeds[before + 1] * span - change
        path += part * (1 - part) * ((1 - part) * leaving - part * arriving)
    return path


def _slewed(start: Array, path: Array, most: Array) -> Array:
    """A path that asks for more speed than the motors have, as they would follow it."""
    rows = [start]
    while len(rows) <= len(path) or not np.allclose(rows[-1], path[-1], rtol=0, atol=1e-9):
        wanted = path[min(len(rows), len(path)) - 1]
        rows.append(rows[-1] + np.clip(wanted - rows[-1], -most, most))
    return np.array(rows[1:])
