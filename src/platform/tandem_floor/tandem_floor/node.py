"""The floor on ROS: the clock, the base, the joints, the sensors, and the stage."""

import asyncio
import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial
from typing import Any

from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.duration import Duration
from rclpy.publisher import Publisher
from sensor_msgs.msg import Image, JointState, Joy, LaserScan
from std_msgs.msg import Bool
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import BadInput
from tandem_core.facts import Fact
from tandem_core.names import ROBOT
from tandem_core.staging import Direction
from tandem_floor import messages
from tandem_floor.floor import Floor
from tandem_floor.sensors import Mounted
from tandem_floor.stage import Stage
from tandem_msgs import msg, srv
from tandem_ros import convert, lockstep, qos
from tandem_ros.node import TandemNode
from tandem_ros.transport import make_room_for_images

SOURCE = "detector"

ACK_WAIT = 0.5
"""Seconds by the wall clock to wait for a picture to arrive, when in lockstep."""


@dataclass(frozen=True)
class Feed:
    """A sensor's topic. Its reading is taken only while someone listens."""

    topic: Publisher
    rate: float
    read: Callable[[], Any]


class FloorNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        make_room_for_images()
        super().__init__("floor", **options)
        if self.get_parameter("use_sim_time").value:
            raise BadInput("makes simulated time, and so cannot have use_sim_time", "floor")
        seed = self.parameter("seed", 0, "Decides how people walk, and all noise.")
        speed = self.parameter("speed", 1.0, "Times real time; 0 sets no limit.", (0, 1000))
        followers = self.parameter("followers", [""], "The processes that the clock waits for.")
        abreast = self.parameter("abreast", [""], "Followers that the clock is never ahead of.")
        self.floor = floor = self._build(seed)
        self.stage = Stage(floor)
        self.stage.slip(self.parameter("slip", 0.0, "The share of grasps that slip.", (0, 1)))
        for number in range(self.parameter("visitors", 0, "People who wander about.", (0, 200))):
            self.stage.wander(f"visitor {number + 1}")
        self._pacer = lockstep.Pacer(self, speed, filter(None, followers), abreast)
        self._patient = any(followers)
        self._outbox: list[tuple[Publisher, Any]] = []
        self._ticked = asyncio.Event()
        self._told: frozenset[Fact] | None = None
        self._button_down = False

        self._feeds: list[Feed] = []
        self._connect_body()
        self._connect_sensors()
        self._detections = self.create_publisher(msg.Things, "egosphere/detections", qos.STREAM)
        self._facts = self.create_publisher(msg.Facts, "facts", qos.LATCHED)
        self._joy = self.create_publisher(Joy, "joy", qos.EVENTS)
        if faces := floor.faces:
            self._faces = self.create_publisher(msg.Faces, "faces", qos.STREAM)

            def operate(request: srv.Operate.Request, response: srv.Operate.Response) -> None:
                response.answer = faces.operate(request.command, request.arguments)

            self.serve(srv.Operate, "faces/operate", operate)
        self.create_subscription(Bool, "stopped", lambda m: floor.halt(m.data), qos.LATCHED)
        self.serve(srv.Stage, "sim/stage", self._direct)
        self.serve(srv.Truth, "sim/truth", lambda _, reply: messages.fill_truth(reply, floor))
        self.spawn(self._run())

    def _build(self, seed: int) -> Floor:
        return Floor(self.profile, self.site, seed)

    async def _before_tick(self) -> None:
        """For a subclass whose physics runs in another program."""

    def _feed(self, kind: Any, topic: str, rate: float, read: Callable[[], Any]) -> None:
        self._feeds.append(Feed(self.create_publisher(kind, topic, qos.STREAM), rate, read))

    def _connect_body(self) -> None:
        floor, rate = self.floor, 1 / lockstep.TICK
        if floor.drives:
            self._feed(Odometry, "odom", rate, partial(messages.odometry_to_msg, floor))
            self._feed(TFMessage, "tf", rate, partial(messages.odometry_to_tf, floor))
            self.create_subscription(Twist, "cmd_vel", self._drive, qos.STREAM)
        if floor.groups:
            read = partial(messages.joint_state_to_msg, floor)
            self._feed(JointState, "joint_states", floor.sensors.joint_rate, read)
        for name in floor.groups:
            topic, command = f"{name}/joint_trajectory", partial(self._command, name)
            self.create_subscription(JointTrajectory, topic, command, qos.STREAM)

    def _connect_sensors(self) -> None:
        floor, mounts = self.floor, dict[str, Mounted]()

        def fit(frame: str, kind: Any, topic: str, read: Callable[[], Any], to_msg: Any) -> None:
            def message() -> Any:
                return to_msg(read(), messages.header(floor.time, frame))

            mounts[frame] = entry = getattr(floor.sensors, frame)
            self._feed(kind, topic, entry.rate, message)

        if floor.laser:
            fit("laser", LaserScan, "scan", floor.scan, partial(messages.scan_to_msg, floor.laser))
        if floor.sonar:
            to_msg = partial(messages.scan_to_msg, floor.sonar)
            fit("sonar", LaserScan, "sonar", floor.echoes, to_msg)
        if floor.stargazer:
            topic = "stargazer/landmarks"
            fit("stargazer", msg.Landmarks, topic, floor.landmarks, messages.landmarks_to_msg)
        if floor.wiimote:
            fit("wiimote", msg.Blobs, "wiimote/blobs", floor.blobs, messages.blobs_to_msg)
        if floor.omni:
            fit("omni", Image, "omni/image_raw", floor.picture, messages.picture_to_msg)
        fixed = self.create_publisher(TFMessage, "tf_static", qos.LATCHED)
        fixed.publish(messages.mounts_to_tf(mounts))

    async def _run(self) -> None:
        floor = self.floor
        steps = round(floor.sensors.joint_rate * lockstep.TICK) if floor.groups else 1
        while True:
            await self._before_tick()
            for _ in range(steps):
                before = floor.time
                floor.step(lockstep.TICK / steps)
                self._sense(before)
            self._report_buttons()
            await self._pacer.tick(floor.time, self._publish)

    def _sense(self, before: float) -> None:
        floor, has = self.floor, self.floor.sensors

        def is_due(rate: float) -> bool:
            return math.floor(floor.time * rate + 1e-6) > math.floor(before * rate + 1e-6)

        for feed in self._feeds:
            if is_due(feed.rate) and feed.topic.get_subscription_count():
                self._outbox.append((feed.topic, feed.read()))
        if not (has.people or has.things) or not is_due(has.detector_rate):
            return
        seen = floor.detect()
        self._outbox.append((self._detections, convert.scene_to_msg(seen.scene, SOURCE)))
        if seen.facts != self._told:
            self._told = seen.facts
            facts = convert.beliefs_to_msg({ROBOT: seen.facts}, SOURCE, floor.time)
            self._outbox.append((self._facts, facts))
        if floor.faces:
            faces = floor.faces.look(floor.time, floor.pose, seen.people)
            if self._faces.get_subscription_count():
                view = floor.faces.entry.view_degrees
                self._outbox.append((self._faces, messages.faces_to_msg(faces, view, floor.time)))

    def _report_buttons(self) -> None:
        """A button is down for one tick, and up for the next."""
        if self._button_down or self.stage.pressed:
            button = None if self._button_down else self.stage.pressed.pop(0)
            self._button_down = button is not None
            self._outbox.append((self._joy, messages.joy_to_msg(button, self.floor.time)))

    def _publish(self) -> None:
        for topic, message in self._outbox:
            topic.publish(message)
            if self._patient and isinstance(message, Image):
                # Fast DDS resends a lost fragment only seconds later, unless it is asked.
                topic.wait_for_all_acked(Duration(seconds=ACK_WAIT))
        self._outbox.clear()
        self._ticked.set()

    def _drive(self, message: Twist) -> None:
        self.floor.drive(message.linear.x, message.angular.z)

    def _command(self, controller: str, message: JointTrajectory) -> None:
        trajectory = messages.trajectory_from_msg(message, f"{controller}/joint_trajectory")
        self.floor.command(controller, message.joint_names, *trajectory)

    async def _direct(self, request: srv.Stage.Request, _: srv.Stage.Response) -> None:
        given = {field.name: getattr(request, field.name) for field in fields(Direction)}
        over = self.stage.direct(Direction(**given))
        while not over():
            self._ticked.clear()
            await self._ticked.wait()
