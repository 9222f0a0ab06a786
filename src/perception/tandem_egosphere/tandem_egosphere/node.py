"""The egosphere's node."""

import asyncio
import math
from dataclasses import replace
from typing import Any

from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from rclpy.serialization import deserialize_message
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import MarkerArray

from tandem_core.errors import BadInput
from tandem_core.scene import Scene
from tandem_egosphere import messages
from tandem_egosphere.egosphere import CLOCK_JUMP, Egosphere, Memory, search
from tandem_egosphere.roaming import PlainView, RoamingEgosphere
from tandem_msgs.msg import Things
from tandem_msgs.srv import Locate
from tandem_ros import convert, planar, qos
from tandem_ros.frames import Frames
from tandem_ros.node import TandemNode

DRAWING_PERIOD = 0.2

CORRECTION_PERIOD = 0.5
"""Odometry drifts slowly, so most of localisation's poses need not even be decoded."""


class EgosphereNode(TandemNode):
    optional_inputs = ("pose",)

    def __init__(self, **options: Any) -> None:
        super().__init__("egosphere", **options)
        memory = Memory(
            silence=self.parameter(
                "silence", Memory.silence, "Seconds until a silent source sees nothing.", (0.1, 600)
            ),
            forget_after=self.parameter(
                "forget_after", Memory.forget_after, "Seconds to keep an unseen thing.", (1, 1e7)
            ),
        )
        drives = self.get_parameter("robot").value and self.profile.base
        self._egosphere = self._roaming(memory) if drives else Egosphere(memory)
        self._silence = memory.silence
        self._frames = Frames(self)
        self._latest = Scene.of(time=-math.inf)
        self._scene = self.create_publisher(Things, "egosphere/scene", qos.STREAM)
        self._tf = self.create_publisher(TFMessage, "tf", qos.STREAM)
        self._markers = self.create_publisher(MarkerArray, "egosphere/markers", qos.STREAM)
        self.create_subscription(Things, "egosphere/detections", self._take, qos.EVENTS)
        self.serve(Locate, "egosphere/locate", self._locate)
        self.spawn(self._draw_and_age())

    def _roaming(self, memory: Memory) -> RoamingEgosphere:
        view = PlainView(
            self.parameter("plain_range", 0.0, "Metres within which no thing is missed.", (0, 100)),
            self.parameter("plain_angle", 1.5, "The width of that view, in radians.", (0, 7)),
        )
        egosphere = RoamingEgosphere(memory, view)
        due = -math.inf

        def move(message: Odometry) -> None:
            twist, time = message.twist.twist, convert.seconds(message.header.stamp)
            pose = planar.pose_from_msg(message.pose.pose)
            egosphere.move(time or self.now(), pose, twist.linear.x, twist.angular.z)

        def correct(serialised: bytes) -> None:
            nonlocal due
            if not 0 < due - self.now() <= CORRECTION_PERIOD:
                due = self.now() + CORRECTION_PERIOD
                message = deserialize_message(serialised, PoseWithCovarianceStamped)
                time = convert.seconds(message.header.stamp) or self.now()
                egosphere.correct(time, planar.pose_from_msg(message.pose.pose))

        self.create_subscription(Odometry, "odom", move, qos.STREAM)
        self.create_subscription(PoseWithCovarianceStamped, "pose", correct, qos.STREAM, raw=True)
        return egosphere

    def _take(self, message: Things) -> None:
        seen = convert.scene_from_msg(message)
        if not seen.time:
            seen = replace(seen, time=self.now())
        if message.header.frame_id not in ("", convert.FRAME):
            pose = self._frames.pose(message.header.frame_id, within=convert.FRAME)
            seen = messages.transformed(seen, pose)
        refused = self._egosphere.report(message.source, seen)
        # A report that is no newer than the last scene goes out with the next one.
        if not 0 <= self._latest.time - self._egosphere.time < CLOCK_JUMP:
            self._publish(self._egosphere.time)
        if refused:
            cause = "an id that is empty or repeated, or a NaN or impossible number"
            raise BadInput(f"left out for {cause}", message.source, ", ".join(refused[:5]))

    def _publish(self, now: float) -> None:
        self._latest = self._egosphere.scene(now)
        self._scene.publish(convert.scene_to_msg(self._latest, "egosphere"))

    async def _draw_and_age(self) -> None:
        while True:
            await asyncio.sleep(DRAWING_PERIOD)
            silent = self.now() - self._egosphere.time > self._silence
            self.trouble = "no source is reporting" if silent else ""
            if silent:
                self._publish(self.now())
            if not self._latest:
                continue
            header = Header(stamp=convert.stamp(self._latest.time), frame_id=convert.FRAME)
            if self._tf.get_subscription_count():
                seen = (thing for thing in self._latest if thing.visible)
                self._tf.publish(messages.transforms(seen, header))
            if self._markers.get_subscription_count():
                self._markers.publish(messages.markers(self._latest, header))

    def _locate(self, request: Locate.Request, response: Locate.Response) -> None:
        scene = self._egosphere.scene(self.now())
        near = (request.near.x, request.near.y, request.near.z)
        found = search(scene, request.ids, request.kind, request.only_visible, near, request.within)
        response.things = convert.scene_to_msg(found, "egosphere")
        response.unknown = [name for name in request.ids if name not in scene]
