"""Nao's driver: its joints, their stiffness, and its walk."""

import asyncio
import contextlib
import math
from functools import partial
from typing import Any

from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage

from tandem_core.errors import BadInput, Refused
from tandem_core.planar import Pose
from tandem_description import body_of
from tandem_device.joints import Trajectory
from tandem_device.link import LinkDown
from tandem_device.ros.driver import DriverNode
from tandem_device.ros.messages import joint_state_to_msg
from tandem_device.setpoints import LONGEST_STEP, Setpoints, Throttle
from tandem_msgs.srv import Operate
from tandem_nao.naoqi import Garbled, Naoqi, numbers
from tandem_nao.ros.presence import Presence
from tandem_ros import convert, planar, qos

PERIOD = 0.04

HURRY = 1.25
"""How much faster than its setpoints a joint is let go, so that it keeps up with them."""

RISING = 20.0
"""Seconds that standing up or crouching may take."""

CHAINS, LEAST_TO_STAND = ("Head", "LArm", "RArm", "Body"), 0.6
"""Those whose stiffness may be set, and the least for the whole body: a limp leg is a fall."""


class NaoNode(DriverNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("nao", **options)
        self._wake = self.parameter("wake", True, "Stiffen and stand, on first connecting.")
        if self.profile.base is None:
            raise BadInput("has no `base`, which Nao's driver needs", self.profile.path)
        self._body = body_of(self.profile)
        self._setpoints, self._throttle = Setpoints(self._body), Throttle(self.profile.base)
        self._posture = dict(self._body.rest)
        self._presence = Presence(self)
        self._naoqi: Naoqi | None = None
        self._walking: tuple[float, float] | None = None
        for name, limits in self._setpoints.limits.items():
            self.on_trajectory(name, limits, partial(self._follow, name))
        self.create_subscription(Twist, "cmd_vel", self._steer, qos.STREAM)
        self._states = self.create_publisher(JointState, "joint_states", qos.STREAM)
        self._odom = self.create_publisher(Odometry, "odom", qos.STREAM)
        self._tf = self.create_publisher(TFMessage, "tf", qos.STREAM)
        self.serve(Operate, "nao/operate", self._operate)
        self.keep_connected("url", "The robot, such as tcp://nao.local:9559.", self._serve)

    def halt(self) -> None:
        self._setpoints.hold()
        self._throttle.stop()
        self._presence.hush()

    async def _serve(self, url: str) -> None:
        naoqi = Naoqi(self.patience)
        tasks: list[asyncio.Task[None]] = []
        try:
            await self.in_thread(partial(self._open, naoqi, url))
            if self._wake and not self.halted:
                await self.in_thread(partial(naoqi.call, "ALMotion.wakeUp", seconds=RISING))
            self._wake, self._naoqi = False, naoqi
            tasks = [asyncio.create_task(f(naoqi)) for f in (self._move, self._presence.serve)]
            ended, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            ended.pop().result()
        finally:
            self.is_connected, self._naoqi = False, None
            self.halt()
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
            await self.in_thread(partial(self._close, naoqi))

    def _open(self, naoqi: Naoqi, url: str) -> None:
        naoqi.open(url, list(self._body.joints))
        self._walk(naoqi, (0.0, 0.0))  # it may have walked on while it was out of reach
        self._presence.attach(naoqi)

    def _close(self, naoqi: Naoqi) -> None:
        if self._walking and any(self._walking):
            with contextlib.suppress(OSError, LinkDown, KeyError):
                self._walk(naoqi, (0.0, 0.0))
        self._walking = None
        naoqi.close()

    async def _move(self, naoqi: Naoqi) -> None:
        then = self.now()
        while True:
            now, before = self.now(), self._setpoints.positions
            moved, joints = self._setpoints.advance(now), self._body.joints
            seconds, then = min(max(now - then, PERIOD), LONGEST_STEP), now
            paces = [abs(at - before[j]) / seconds / joints[j].velocity for j, at in moved.items()]
            speed = min(max(HURRY * max(paces, default=0.0), 0.1), 1.0)
            cycle = partial(self._exchange, naoqi, moved, speed, self._throttle.velocity(now))
            try:
                self._publish(now, *await self.in_thread(cycle))
            except Garbled:
                self.counts["garbled frames"] += 1
            await asyncio.sleep(max(now + PERIOD - self.now(), PERIOD / 10))

    def _exchange(
        self, naoqi: Naoqi, moved: dict[str, float], speed: float, velocity: tuple[float, float]
    ) -> tuple[list[float], list[float], list[float]]:
        self._walk(naoqi, velocity)
        if moved:
            naoqi.call("ALMotion.setAngles", list(moved), list(moved.values()), speed)
        joints = list(self._body.joints)
        return (
            numbers(naoqi.call("ALMotion.getAngles", joints, True), len(joints)),
            numbers(naoqi.call("ALMotion.getRobotPosition", True), 3),
            numbers(naoqi.call("ALMotion.getRobotVelocity"), 3),
        )

    def _walk(self, naoqi: Naoqi, velocity: tuple[float, float]) -> None:
        """It ends its step before it stands, so a stop does not topple it."""
        if velocity != self._walking:
            self._walking = (math.nan, math.nan)  # until the robot has answered
            naoqi.call("ALMotion.move", velocity[0], 0.0, velocity[1])
            self._walking = velocity

    def _publish(
        self, time: float, angles: list[float], at: list[float], pace: list[float]
    ) -> None:
        self._posture = dict(zip(self._body.joints, angles, strict=True))
        if not self.is_connected:
            self.connected()
        self._states.publish(joint_state_to_msg(time, self._posture))
        odometry, pose = Odometry(child_frame_id=convert.FRAME), Pose(*at)
        odometry.header.stamp, odometry.header.frame_id = convert.stamp(time), "odom"
        odometry.pose.pose, twist = planar.pose_to_msg(pose), odometry.twist.twist
        twist.linear.x, twist.linear.y, twist.angular.z = pace
        self._odom.publish(odometry)
        moved = planar.transform_to_msg(pose, "odom", convert.FRAME, time)
        self._tf.publish(TFMessage(transforms=[moved]))

    def _follow(self, controller: str, trajectory: Trajectory | None) -> None:
        if controller not in self._setpoints.moving:  # walking and waking move the joints too
            self._setpoints.restart(self._posture, [controller])
        self._setpoints.follow(controller, trajectory)

    def _steer(self, twist: Twist) -> None:
        if self.is_connected and not self.halted:
            self._throttle.set(twist.linear.x, twist.angular.z, self.now())
        else:
            self.counts["dropped commands"] += 1

    async def _operate(self, request: Operate.Request, _: Operate.Response) -> None:
        call = _call_for(request.command, list(request.arguments))
        if self._naoqi is None:
            raise Refused(self.trouble or "the robot is not connected")
        if self.halted and request.command == "wake":
            raise Refused(self.halted)
        self._setpoints.hold()
        self._throttle.stop()
        try:
            await self.in_thread(partial(self._naoqi.call, *call, seconds=RISING))
        except TimeoutError:
            raise Refused("the robot did not answer") from None


def _call_for(command: str, arguments: list[str]) -> tuple[str, *tuple[object, ...]]:
    match [command, *arguments]:
        case ["wake"]:
            return ("ALMotion.wakeUp",)
        case ["rest"]:
            return ("ALMotion.rest",)
        case ["stiffness", chain, value] if chain in CHAINS:
            with contextlib.suppress(ValueError):
                if (LEAST_TO_STAND if chain == "Body" else 0) <= float(value) <= 1:
                    return ("ALMotion.setStiffnesses", chain, float(value))
    stiffness = f"`stiffness CHAIN 0..1`, for {', '.join(CHAINS)} (from {LEAST_TO_STAND})"
    raise Refused(f"use `wake`, `rest`, or {stiffness}")
