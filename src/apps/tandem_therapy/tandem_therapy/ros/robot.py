"""The robot's senses and actuators, on the topics that a simulator and a driver share."""

import array
import contextlib
import math
from collections.abc import AsyncIterator, Callable, Mapping
from typing import Any, Generic, TypeVar

from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data
from rclpy.subscription import Subscription
from sensor_msgs.msg import JointState
from std_msgs.msg import Bool, ColorRGBA, String, UInt8MultiArray
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_core.colours import Rgb
from tandem_core.errors import Unavailable
from tandem_core.names import ROBOT
from tandem_core.planar import Point, Pose
from tandem_core.scene import Kind
from tandem_description import Body
from tandem_msgs.msg import Things
from tandem_ros import convert, planar, qos
from tandem_ros.loop import wall_sleep, wall_timeout
from tandem_ros.node import PATIENCE, TandemNode
from tandem_therapy.actor import Sensing
from tandem_therapy.components import Components
from tandem_therapy.limits import Trajectory
from tandem_therapy.recordings import to_wav
from tandem_therapy.sessions import LIGHTS
from tandem_therapy.tunes import Samples

T = TypeVar("T")

GLIMPSE = 1.0
"""Seconds for which a person who is out of view is still taken to be there."""
LONGEST_SPEECH = 120.0


async def until(check: Callable[[], object], missing: str, patience: float = PATIENCE) -> None:
    try:
        async with wall_timeout(patience):
            while not check():
                await wall_sleep(0.02)
    except TimeoutError:
        raise Unavailable(missing) from None


class Sense(Generic[T]):
    """A subscription that exists only while its component runs."""

    def __init__(
        self,
        node: TandemNode,
        components: Components,
        name: str,
        kind: Any,
        topic: str,
        read: Callable[[Any], T | None],
    ) -> None:
        self._node, self._components, self._name = node, components, name
        self._kind, self._topic, self._read = kind, topic, read
        self._subscription: Subscription | None = None
        self._latest: list[T] = []

    @contextlib.asynccontextmanager
    async def __call__(self) -> AsyncIterator[Callable[[], T]]:
        with self._components.using(self._name, self._switch):
            await until(lambda: self._latest, f"nothing is heard on {self._topic}")
            yield lambda: self._latest[0]

    def _switch(self, on: bool) -> None:
        self._latest.clear()
        if on:  # best effort hears a driver of either reliability
            details = self._kind, self._topic, self._hear, qos_profile_sensor_data
            self._subscription = self._node.create_subscription(*details)
        else:
            self._node.destroy_subscription(self._subscription)

    def _hear(self, message: Any) -> None:
        if (value := self._read(message)) is not None:
            self._latest[:] = [value]


class RosRobot:
    def __init__(
        self, node: TandemNode, body: Body, components: Components, say: Callable[[str], None]
    ) -> None:
        self._body, self._say = body, say
        self._posture: dict[str, float] = {}
        self._unsaid: list[str] = []
        self._speaking = False
        self._joints = Sense(node, components, "joints", JointState, "joint_states", self._feel)
        self._odometry = Sense(node, components, "odometry", Odometry, "odom", _pose)
        self._people = Sense(node, components, "people", Things, "egosphere/scene", _people)
        self._controllers = {
            name: node.create_publisher(JointTrajectory, f"{name}/joint_trajectory", qos.STREAM)
            for name in body.controllers
        }
        self._lights = {
            name: node.create_publisher(ColorRGBA, f"lights/{name}", qos.LATCHED) for name in LIGHTS
        }
        self._velocity = node.create_publisher(Twist, "cmd_vel", qos.STREAM)
        self._sound = node.create_publisher(UInt8MultiArray, "sound", qos.STREAM)
        self._speech = node.create_subscription(Bool, "speech/speaking", self._note, qos.LATCHED)
        node.create_subscription(String, "dialogue/said", self._echo, qos.TRANSCRIPT)

    def joints(self) -> Sensing[Mapping[str, float]]:
        return self._joints()

    @contextlib.asynccontextmanager
    async def odometry(self) -> AsyncIterator[Callable[[], Pose]]:
        await until(self._velocity.get_subscription_count, "nothing listens on cmd_vel")
        async with self._odometry() as pose:
            yield pose

    def people(self) -> Sensing[Mapping[str, Point]]:
        return self._people()

    async def follow(self, trajectories: Mapping[str, Trajectory]) -> None:
        messages = {name: _message(trajectory) for name, trajectory in trajectories.items()}
        for name in messages:
            listening = self._controllers[name].get_subscription_count
            await until(listening, f"nothing listens on {name}/joint_trajectory")
        for name, message in messages.items():
            self._controllers[name].publish(message)

    def hold_still(self) -> None:
        for name, publisher in self._controllers.items():
            publisher.publish(JointTrajectory(joint_names=self._body.controllers[name].joints))

    def drive(self, speed: float, turn_rate: float) -> None:
        twist = Twist()
        twist.linear.x, twist.angular.z = speed, turn_rate
        self._velocity.publish(twist)

    def shine(self, light: str, colour: Rgb) -> None:
        self._lights[light].publish(ColorRGBA(r=colour[0], g=colour[1], b=colour[2], a=1.0))

    def sound(self, samples: Samples) -> None:
        if self._sound.get_subscription_count():
            self._sound.publish(UInt8MultiArray(data=array.array("B", to_wav(samples))))

    def say(self, text: str) -> None:
        self._unsaid.append(text)
        self._say(text)

    async def until_quiet(self) -> None:
        try:
            await until(lambda: not self._unsaid, "the dialogue does not speak")
        finally:
            self._unsaid.clear()
        await until(
            lambda: not (self._speaking and self._speech.get_publisher_count()),
            "the voice does not come to an end",
            LONGEST_SPEECH,
        )

    def _note(self, speaking: Bool) -> None:
        self._speaking = speaking.data

    def _echo(self, said: String) -> None:
        self._unsaid = [text for text in self._unsaid if text != said.data]

    def _feel(self, state: JointState) -> Mapping[str, float] | None:
        """A driver may report its joints in several messages."""
        pairs = zip(state.name, state.position, strict=False)
        self._posture |= {name: position for name, position in pairs if math.isfinite(position)}
        return self._posture if self._posture.keys() >= self._body.joints.keys() else None


def _pose(odometry: Odometry) -> Pose | None:
    pose = planar.pose_from_msg(odometry.pose.pose)
    return pose if all(map(math.isfinite, pose)) else None


def _people(things: Things) -> Mapping[str, Point]:
    return {
        thing.id: thing.position[:2]
        for thing in convert.scene_from_msg(things)
        if thing.kind in (Kind.BODY, Kind.HEAD) and thing.agent != ROBOT and thing.age < GLIMPSE
    }


def _message(trajectory: Trajectory) -> JointTrajectory:
    message = JointTrajectory(joint_names=trajectory.joints)
    columns = trajectory.times, trajectory.positions, trajectory.velocities
    for time, positions, velocities in zip(*(each.tolist() for each in columns), strict=True):
        point = JointTrajectoryPoint(positions=positions, velocities=velocities)
        point.time_from_start.sec, point.time_from_start.nanosec = divmod(round(time * 1e9), 10**9)
        message.points.append(point)
    return message
