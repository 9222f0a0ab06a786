"""REEM's controllers, as `reem_controller_configuration` sets them up."""

import asyncio
import math
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory

from tandem_device.joints import Trajectory
from tandem_device.ros.emulator import EmulatorNode, SimulatedJoints
from tandem_ros import convert, qos

ROOT = "pal"

CONTROLLERS = {
    "torso_controller": ["torso_1_joint", "torso_2_joint"],
    "head_controller": ["head_1_joint", "head_2_joint"],
}
FINGERS: dict[str, tuple[str, float, float]] = {}
"""For each axis of a hand: the simulated joint, the angle when shut, and rad/m."""

for _side in ("left", "right"):
    CONTROLLERS[f"{_side}_arm_controller"] = [f"arm_{_side}_{n}_joint" for n in range(1, 8)]
    _hand = {
        f"hand_{_side}_index_joint": (f"{_side}_hand_fingers", 3.8, -50.0),
        f"hand_{_side}_middle_joint": (f"{_side}_hand_fingers", 3.8, -50.0),
        f"hand_{_side}_thumb_joint": (f"{_side}_hand_thumb", 1.5, -12.5),
    }
    CONTROLLERS[f"{_side}_hand_controller"] = list(_hand)
    FINGERS |= _hand

TIMEOUT = 0.25


class ReemEmulator(EmulatorNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("reem", **options)
        usual = int(str(self.profile.parameters.get("reem", {}).get("ros", 1)))
        self._ros = self.parameter("ros", usual, "Whose controllers: ROS 1's or 2's.", (1, 2))
        self.joints = SimulatedJoints(self)
        self.joints.on_state = self._broadcast
        self._plugged = False
        self._expiry: asyncio.TimerHandle | None = None
        for name in CONTROLLERS:
            topic = f"{ROOT}/{name}/{'command' if self._ros == 1 else 'joint_trajectory'}"
            self.create_subscription(JointTrajectory, topic, partial(self._follow, name), 10)
        base = f"{ROOT}/mobile_base_controller"
        kind = Twist if self._ros == 1 else TwistStamped
        self.create_subscription(kind, f"{base}/cmd_vel", self._drive, 10)
        self._odom = self.create_publisher(Odometry, f"{base}/odom", qos.STREAM)
        self._states = self.create_publisher(JointState, f"{ROOT}/joint_states", qos.STREAM)
        self._wheels = self.create_publisher(Twist, "sim/cmd_vel", qos.STREAM)
        self.create_subscription(Odometry, "sim/odom", self._roll, qos.STREAM)

    async def run(self) -> None:
        self.announce(ROOT)
        self._plugged = True
        try:
            await asyncio.Event().wait()
        finally:
            self._plugged = False

    def _follow(self, controller: str, message: JointTrajectory) -> None:
        names, points = list(message.joint_names), message.points
        whole = all(len(point.positions) == len(names) for point in points)
        if not (self._plugged and points and whole) or sorted(names) != CONTROLLERS[controller]:
            return
        own = controller if "hand" not in controller else controller.removesuffix("_controller")
        ties = {}
        for column, axis in enumerate(names):
            joint, zero, slope = FINGERS.get(axis, (axis, 0.0, 1.0))
            ties[joint] = (column, zero, slope)
        order = self.joints.body.controllers[own].joints
        columns, zeros, slopes = map(list, zip(*(ties[joint] for joint in order), strict=True))
        positions = (np.array([point.positions for point in points])[:, columns] - zeros) / slopes
        velocities = None
        if all(len(point.velocities) == len(names) for point in points):
            velocities = np.array([point.velocities for point in points])[:, columns] / slopes
        times = np.array([convert.seconds(point.time_from_start) for point in points])
        self.joints.follow(own, Trajectory(times, positions, velocities))

    def _drive(self, message: Twist | TwistStamped) -> None:
        twist = message if self._ros == 1 else message.twist
        if not (self._plugged and math.isfinite(twist.linear.x + twist.angular.z)):
            return
        limited = Twist()
        limited.linear.x = min(max(twist.linear.x, -0.5), 1.0)
        limited.angular.z = min(max(twist.angular.z, -1.7), 1.7)
        self._wheels.publish(limited)
        if self._expiry:
            self._expiry.cancel()
        self._expiry = asyncio.get_running_loop().call_later(TIMEOUT, self._wheels.publish, Twist())

    def _broadcast(self, simulated: JointState) -> None:
        axes = sorted(axis for names in CONTROLLERS.values() for axis in names)
        ties = [FINGERS.get(axis, (axis, 0.0, 1.0)) for axis in axes]
        state = JointState(header=simulated.header)
        state.name = [*axes, "wheel_left_joint", "wheel_right_joint"]
        state.position = [z + slope * self.joints.positions[j] for j, z, slope in ties] + [0.0, 0.0]
        if self._plugged:
            self._states.publish(state)

    def _roll(self, odometry: Odometry) -> None:
        odometry.child_frame_id = "base_footprint"
        if self._plugged:
            self._odom.publish(odometry)
