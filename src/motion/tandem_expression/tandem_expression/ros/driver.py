"""A head's servos, behind the controllers that take `joint_trajectory`."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from rclpy.duration import Duration
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_core.scene import Array
from tandem_expression import facs
from tandem_expression.facs import Look
from tandem_expression.servos import Servos
from tandem_ros import qos
from tandem_ros.node import TandemNode

STEP = 0.05
STEPS = 5
"""In each trajectory. It outlasts a late tick, and the head stands still soon after a crash."""

STILL = 0.002
ASTRAY = 0.5
"""Radians from its plan at which a servo is given a new start, from where it really is."""
SILENCE = 2.0


class Driver:
    def __init__(self, node: TandemNode, servos: Servos) -> None:
        self._node, self._servos = node, servos
        self._measured = np.full(len(servos.names), np.nan)
        self._reported = -math.inf
        self._plan = np.array([servos.rest])
        self._planned = 0.0
        self._shown: Look = {}
        self._rows = {name: row for row, name in enumerate(servos.names)}
        self._publishers = {
            name: node.create_publisher(JointTrajectory, f"{name}/joint_trajectory", qos.STREAM)
            for name in servos.controllers
        }
        node.create_subscription(JointState, "joint_states", self._measure, qos.STREAM)

    @property
    def connected(self) -> bool:
        fresh = abs(self._node.now() - self._reported) < SILENCE
        return fresh and bool(np.isfinite(self._measured).all())

    def follow(self, look_at: Callable[[float], Look], now: float) -> None:
        """Nothing is sent until the joints are known, so that a real head never jumps."""
        start = self._expected(now)
        if self.connected:
            start = np.where(abs(self._measured - start) > ASTRAY, self._measured, start)
        looks = (look_at(now + STEP * step) for step in range(1, STEPS + 1))
        self._plan, self._planned = np.vstack([start, self._servos.path(start, looks, STEP)]), now
        if self.connected:
            self._send(
                self._plan[1:], moving=(abs(self._plan - self._measured) > STILL).any(axis=0)
            )

    def halt(self) -> None:
        known = np.isfinite(self._measured).all()
        self._plan = np.array([self._measured if known else self._positions()])
        if known:
            self._send(self._plan, moving=np.full(len(self._measured), True))

    def shown(self, intended: Look) -> Look:
        """What the servos make of it. With no head there, it is what they would make."""
        likely = facs.blend([intended, self._shown])
        self._shown = self._servos.shown(self._positions(), likely)
        return self._shown

    def _positions(self) -> Array:
        return self._measured.copy() if self.connected else self._expected(self._node.now())

    def _expected(self, now: float) -> Array:
        steps = np.clip((now - self._planned) / STEP, 0, len(self._plan) - 1)
        before, after = self._plan[math.floor(steps)], self._plan[math.ceil(steps)]
        return np.asarray(before + (after - before) * (steps % 1))

    def _send(self, points: Array, moving: NDArray[np.bool_]) -> None:
        for controller, joints in self._servos.controllers.items():
            rows = [self._rows[joint] for joint in joints]
            if moving[rows].any():
                trajectory = JointTrajectory(joint_names=list(joints))
                trajectory.points = [
                    JointTrajectoryPoint(positions=at, time_from_start=_AFTER[step])
                    for step, at in enumerate(points[:, rows].tolist())
                ]
                self._publishers[controller].publish(trajectory)

    def _measure(self, state: JointState) -> None:
        was_connected = self.connected
        for name, position in zip(state.name, state.position, strict=False):
            if name in self._rows and math.isfinite(position):
                self._measured[self._rows[name]], self._reported = position, self._node.now()
        if self.connected and not was_connected:
            self._plan = np.array([self._measured])


_AFTER = [Duration(seconds=STEP * step).to_msg() for step in range(1, STEPS + 1)]
