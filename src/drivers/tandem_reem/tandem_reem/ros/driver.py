"""REEM's driver: PAL's trajectory controllers, and its base."""

import asyncio
import math
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.publisher import Publisher
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import BadInput
from tandem_description import body_of
from tandem_device.joints import Limits, Trajectory
from tandem_device.link import LinkDown
from tandem_device.linkage import load_linkage
from tandem_device.ros.driver import DriverNode
from tandem_device.ros.messages import joint_state_to_msg, trajectory_to_msg
from tandem_device.ros.vendor import positions_in, topic_under
from tandem_device.setpoints import Throttle
from tandem_ros import convert, planar, qos

BASE = "mobile_base_controller"

FORWARDS, BACKWARDS, TURN_RATE = 1.0, 0.5, 1.7
"""PAL's limits, in m/s and rad/s."""

PERIOD = 0.05
"""PAL's base drops a command after 0.25 s, so each is repeated."""

BRAKING, LATE = 0.1, 0.3
"""Seconds in which joints are to stop, and by which they may trail their trajectory."""


class ReemNode(DriverNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("reem", **options)
        wiring = self.parameter("wiring", "../wiring/reem.yaml", "Which axes each hand moves.")
        description = "1 for PAL's own controllers behind ros1_bridge, or 2 for ros2_control's."
        self._ros = self.parameter("ros", 1, description, (1, 2))
        relay_tf = self.parameter("tf", True, "Whether to put odom to base_link on `tf`.")
        if (base := self.profile.base) is None:
            raise BadInput("has no `base`, which REEM's driver needs", self.profile.path)
        limited = {"speed": min(base.speed, FORWARDS), "turn_rate": min(base.turn_rate, TURN_RATE)}
        self._throttle = Throttle(base.model_copy(update=limited), BACKWARDS)
        body = body_of(self.profile)
        self._linkage = load_linkage(self.profile.file(wiring), body)
        self._limits = {name: Limits.of(body, name) for name in body.controllers}
        self._axes = dict.fromkeys(self._linkage.axes(body.joints), math.nan)
        self._hands = {arm.hand.name for arm in body.arms.values()}
        self._unheard = set(self._axes)
        self._posture: dict[str, float] = {}
        self._heard = {"joint_states": -math.inf, f"{BASE}/odom": -math.inf}
        self._ends: dict[str, float] = {}
        """When each controller that was given a trajectory is due to be still."""
        self._driving = False
        self._commands: dict[str, Publisher] = {}
        for name, limits in self._limits.items():
            self.on_trajectory(name, limits, partial(self._follow, name))
        self._states = self.create_publisher(JointState, "joint_states", qos.STREAM)
        self._odom = self.create_publisher(Odometry, "odom", qos.STREAM)
        self._tf = self.create_publisher(TFMessage, "tf", qos.STREAM) if relay_tf else None
        self.create_subscription(Twist, "cmd_vel", self._steer, qos.STREAM)
        description = "The namespace of PAL's controllers, such as /pal."
        self.keep_connected("controllers", description, self._serve)

    def halt(self) -> None:
        self._throttle.stop()
        self._drive()
        for name in list(self._ends):
            self._follow(name, None)

    def _open(self, root: str) -> None:
        states = topic_under(root, "joint_states")
        if self.resolve_topic_name(states) == self._states.topic_name:
            raise LinkDown("is the stack's own namespace: give the stack another, with --namespace")
        for name in self._limits:
            controller = f"{name.removesuffix('_controller')}_controller"
            ending = "command" if self._ros == 1 else "joint_trajectory"
            topic = topic_under(root, f"{controller}/{ending}")
            self._commands[name] = self.create_publisher(JointTrajectory, topic, qos.EVENTS)
        kind, topic = Twist if self._ros == 1 else TwistStamped, topic_under(root, BASE)
        self._commands[BASE] = self.create_publisher(kind, f"{topic}/cmd_vel", qos.STREAM)
        self.create_subscription(Odometry, f"{topic}/odom", self._roll, qos.STREAM)
        self.create_subscription(JointState, states, self._sense, qos.STREAM)

    async def _serve(self, root: str) -> None:
        if not self._commands:
            self._open(root)
        give_up = self.now() + self.patience
        while self._lack() and self.now() < give_up:
            await asyncio.sleep(PERIOD)
        try:
            while not (lack := self._lack()):
                if not self.is_connected:
                    self.connected()
                self._drive()
                await asyncio.sleep(PERIOD)
        finally:
            self.halt()  # our commands may still be getting through
        raise LinkDown(f"{lack}: is the robot on, and are its controllers running?")

    def _lack(self) -> str:
        for topic, heard in self._heard.items():
            if self.now() - heard > self.patience:
                some = topic == "joint_states" and self._unheard != set(self._axes)
                what = f"of {', '.join(sorted(self._unheard))} " if some else ""
                return f"sends nothing {what}on {topic}"
        unheeded = [out for out in self._commands.values() if not out.get_subscription_count()]
        return f"does not listen on {unheeded[0].topic_name}" if unheeded else ""

    def _follow(self, name: str, trajectory: Trajectory | None) -> None:
        """Only what is moving is told to hold still, since a hand would stop squeezing."""
        limits = self._limits[name]
        here = np.array([self._posture[joint] for joint in limits.joints])
        if trajectory is not None:
            trajectory = limits.confine(trajectory, here)
            self._ends[name] = self.now() + trajectory.times[-1]
        elif self._ends.pop(name, -math.inf) + LATE * (name not in self._hands) > self.now():
            still = here.clip(limits.lower, limits.upper)[None]
            trajectory = Trajectory(np.array([BRAKING]), still, 0 * still)
        else:
            return
        converted = self._linkage.convert(limits.joints, trajectory)
        axes = self._linkage.axes(limits.joints)
        self._commands[name].publish(trajectory_to_msg(axes, converted))

    def _steer(self, twist: Twist) -> None:
        if self.is_connected and not self.halted:
            self._throttle.set(twist.linear.x, twist.angular.z, self.now())
            self._drive()
        else:
            self.counts["dropped commands"] += 1

    def _drive(self) -> None:
        """It is silent while the base stands, which leaves PAL's joystick free."""
        velocity, stamped = self._throttle.velocity(self.now()), TwistStamped()
        if any(velocity) or self._driving:
            stamped.header.stamp = convert.stamp(self.now())
            stamped.twist.linear.x, stamped.twist.angular.z = velocity
            self._commands[BASE].publish(stamped.twist if self._ros == 1 else stamped)
        self._driving = any(velocity)

    def _sense(self, state: JointState) -> None:
        """PAL's may come in parts, and have wheels and passive finger joints too."""
        if (positions := positions_in(state)) is None:
            self.counts["garbled frames"] += 1
            return
        self._axes.update((axis, at) for axis, at in positions.items() if axis in self._axes)
        self._unheard.difference_update(positions)
        if not self._unheard:
            self._unheard, self._heard["joint_states"] = set(self._axes), self.now()
            self._posture = self._linkage.to_joints(self._axes)
            if self.is_connected:
                stamp = convert.seconds(state.header.stamp) or self.now()
                self._states.publish(joint_state_to_msg(stamp, self._posture))

    def _roll(self, odometry: Odometry) -> None:
        try:
            pose = planar.pose_from_msg(odometry.pose.pose)
        except BadInput:
            self.counts["garbled frames"] += 1
            return
        self._heard[f"{BASE}/odom"] = self.now()
        odometry.header.frame_id, odometry.child_frame_id = "odom", convert.FRAME
        self._odom.publish(odometry)
        if self._tf:
            stamp = convert.seconds(odometry.header.stamp)
            moved = planar.transform_to_msg(pose, "odom", convert.FRAME, stamp)
            self._tf.publish(TFMessage(transforms=[moved]))
