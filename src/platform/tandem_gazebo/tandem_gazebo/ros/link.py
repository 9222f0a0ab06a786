"""A running Gazebo, which is paused but for the one tick at a time that it is told to take."""

import asyncio
import contextlib
import math
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.duration import Duration
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile
from sensor_msgs.msg import Image, JointState, LaserScan
from std_msgs.msg import Empty, String
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import TandemError, Unavailable
from tandem_core.names import listed
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_gazebo import bridge
from tandem_gazebo.cast import Cast
from tandem_gazebo.programs import Programs
from tandem_gazebo.recording import SAME_TIME, Track
from tandem_gazebo.ros import messages
from tandem_gazebo.roster import Roster
from tandem_gazebo.setting import MODELS, POSE_RATE, ROBOT, TICK, WORLD, figure_names, load_name
from tandem_gazebo.world import BRIDGE_FILE, WORLD_FILE, write_files
from tandem_ros import convert, qos
from tandem_ros.loop import running_loop, wall_timeout
from tandem_ros.node import TandemNode

IDLE_LAPS = 200
"""A paused Gazebo repeats its joint states. After so many, what it was told has been lost."""

LAST_LAPS = 2
"""After so many, it has sent all the poses of the tick."""

LONGEST_SILENCE = 5.0
"""Seconds by the wall clock that a tick's pictures, scans and poses are waited for."""


class Link:
    def __init__(self, node: TandemNode, cast: Cast) -> None:
        self._node, self._cast = node, cast
        self._window = node.parameter("window", False, "Whether to open Gazebo's window.")
        self._models = node.parameter(
            "models", MODELS, "The most things in Gazebo, and the most figures.", (1, 500)
        )
        self._patience = node.parameter(
            "patience", 90.0, "Seconds that Gazebo may take to start or to answer.", (0.1, 3600)
        )
        self._programs = Programs(WORLD, node.context.get_domain_id())
        self._folder = tempfile.TemporaryDirectory(prefix="tandem-gazebo-")
        self._roster = Roster(cast, self._models)
        self._news = asyncio.Event()
        self._laps = 0
        self._started = False
        self._attached = dict.fromkeys(cast.setting.hands, False)
        self._senders: dict[str, Publisher] = {}
        self._sources: list[Any] = []
        self._due: dict[str, tuple[Track[Any], float]] = {}
        """What each tick waits for, with its rate."""
        self._complete = math.inf
        """When, by the wall clock, a tick last had all of it."""
        self._connect()

    @property
    def _time(self) -> float:
        return self._cast.joints.latest[0]

    async def advance(self, now: float) -> None:
        """Have Gazebo take the tick that starts at `now`. If it cannot, the process ends."""
        try:
            if not self._started:
                await self._start()
            plan = self._cast.plan(now)
            await self._change_models()
            self._command(now, plan)
            await self._step(now + TICK)
        except TandemError as error:
            running_loop().call_exception_handler({"message": str(error), "exception": error})
            await asyncio.Event().wait()

    def close(self) -> None:
        self._programs.stop()
        self._folder.cleanup()

    def _connect(self) -> None:
        cast, setting = self._cast, self._cast.setting
        self._open(Empty, bridge.STEP, bridge.PAUSE)
        self._open(Twist, *(f"{name}/{bridge.CMD_VEL}" for name in figure_names(self._models)))
        self._listen(JointState, bridge.JOINT_STATES, self._hear_joints)
        self._listen(TFMessage, bridge.POSES, self._hear_poses, qos.EVENTS)
        if setting.body:
            self._open(JointTrajectory, bridge.TRAJECTORY)
        if setting.base:
            self._open(Twist, bridge.CMD_VEL)
            self._record(Odometry, bridge.ODOM, cast.odometry, messages.odometry_from_msg)
            self._due |= {bridge.ODOM: (cast.odometry, POSE_RATE), ROBOT: (cast.pose, POSE_RATE)}
        if setting.laser:
            self._record(LaserScan, bridge.SCAN, cast.scans, messages.ranges_from_msg)
            self._due[bridge.SCAN] = (cast.scans, setting.laser.rate)
        for name, shots in cast.shots.items():
            for topic, track in (("image", shots.colour), ("depth_image", shots.depth)):
                self._record(Image, f"{name}/{topic}", track, messages.pixels_from_msg)
                self._due[f"{name}/{topic}"] = (track, setting.cameras[name].rate)
        for hand in setting.hands:
            self._open(Empty, f"{hand}/attach", f"{hand}/detach")
            self._listen(String, f"{hand}/state", partial(self._hear_joint, hand))

    def _open(self, kind: Any, *names: str) -> None:
        for name in names:
            self._senders[name] = self._node.create_publisher(kind, bridge.in_ros(name), qos.STREAM)

    def _listen(
        self, kind: Any, name: str, take: Callable[[Any], None], quality: QoSProfile = qos.STREAM
    ) -> None:
        def hear(message: Any) -> None:
            take(message)
            self._news.set()

        topic = bridge.in_ros(name)
        self._sources.append(self._node.create_subscription(kind, topic, hear, quality))

    def _record(self, kind: Any, name: str, track: Track[Any], read: Callable[[Any], Any]) -> None:
        self._listen(kind, name, lambda m: track.add(convert.seconds(m.header.stamp), read(m)))

    def _hear_joints(self, message: JointState) -> None:
        """They come on every lap of Gazebo's loop, paused or not, and so serve as its clock."""
        stamp, limbs = convert.seconds(message.header.stamp), self._cast.limbs
        self._laps = 0 if stamp > self._time else self._laps + 1
        if stamp > self._time:
            counted = dict(zip(message.name, message.position, strict=True))
            self._cast.joints.add(stamp, limbs.posture(counted) if limbs else {})

    def _hear_poses(self, message: TFMessage) -> None:
        for model in message.transforms:
            stamp = convert.seconds(model.header.stamp)
            position, turn = messages.placement_from_msg(model.transform)
            if model.child_frame_id == ROBOT:
                self._cast.pose.add(stamp, Pose(*position[:2], 2 * math.atan2(*turn[2:])))
            else:
                self._roster.report(model.child_frame_id, stamp, position, turn)

    def _hear_joint(self, hand: str, state: String) -> None:
        self._attached[hand] = state.data == "attached"

    async def _start(self) -> None:
        folder, node = Path(self._folder.name), self._node
        write_files(Cast(self._cast.setting), folder, self._models)
        seed, namespace = node.get_parameter("seed").value, node.get_namespace()
        self._programs.start(
            folder / WORLD_FILE, folder / BRIDGE_FILE, namespace, seed, self._window
        )
        await self._until(lambda: self._time >= 0, "start")
        await self._until(
            lambda: (
                all(sender.get_subscription_count() for sender in self._senders.values())
                and all(source.get_publisher_count() for source in self._sources)
            ),
            "connect its bridge",
        )
        await self._greet()
        self._started, self._complete = True, time.monotonic()

    async def _greet(self) -> None:
        """The bridge may discover us later than we did it. Once it has acknowledged, it has."""
        senders = self._senders
        greeted = [sender for name, sender in senders.items() if name.endswith(bridge.CMD_VEL)]
        for sender in greeted:
            sender.publish(Twist())
        if limbs := self._cast.limbs:
            greeted.append(senders[bridge.TRAJECTORY])
            rest = np.zeros((1, len(limbs.joints)))
            greeted[-1].publish(messages.trajectory_to_msg(limbs.joints, np.zeros(1), rest))
        brief = Duration(seconds=0.05)
        await self._until(
            lambda: all(sender.wait_for_all_acked(brief) for sender in greeted), "hear the node"
        )

    async def _change_models(self) -> None:
        changes, cast = self._roster.update(self._time), self._cast
        for hand in cast.setting.hands:
            if load_name(hand) in changes.gone:
                await self._fasten(hand, False)
        for name in changes.gone:
            await asyncio.to_thread(self._programs.remove, name)
        if files := [Path(self._folder.name, f"{name}.sdf") for name in changes.new]:
            for file, text in zip(files, changes.new.values(), strict=True):
                file.write_text(text)
            await asyncio.to_thread(self._programs.create, files)
        for hand in cast.loads.values():
            await self._fasten(hand, True)
        if pose := cast.carried_to:
            cast.carried_to = None
            cast.pose.add(self._time + 2 * SAME_TIME, pose)
            turn = {"z": math.sin(pose.theta / 2), "w": math.cos(pose.theta / 2)}
            await asyncio.to_thread(self._programs.place, ROBOT, {"x": pose.x, "y": pose.y}, turn)
        self._report(self._roster.left_out)

    async def _fasten(self, hand: str, wanted: bool) -> None:
        verb = "attach" if wanted else "detach"
        ask = partial(self._senders[f"{hand}/{verb}"].publish, Empty())
        await self._until(lambda: self._attached[hand] == wanted, f"{verb} a thing", ask)

    def _command(self, now: float, plan: tuple[Array, Array] | None) -> None:
        cast, senders = self._cast, self._senders
        if plan and cast.limbs:
            senders[bridge.TRAJECTORY].publish(messages.trajectory_to_msg(cast.limbs.joints, *plan))
        if cast.setting.base:
            speed, turn_rate = cast.velocity
            senders[bridge.CMD_VEL].publish(messages.twist_to_msg((speed, 0, 0), turn_rate))
        for name, velocity in self._roster.steer(max(now, self._time)).items():
            senders[f"{name}/{bridge.CMD_VEL}"].publish(messages.twist_to_msg(velocity.tolist()))

    async def _step(self, end: float) -> None:
        def arrived() -> bool:
            return self._time > end - SAME_TIME

        if arrived():  # someone has pressed play in the window
            self._senders[bridge.PAUSE].publish(Empty())
        await self._until(arrived, "step", partial(self._senders[bridge.STEP].publish, Empty()))
        await self._until(lambda: self._laps >= LAST_LAPS or self._time > end + TICK, "pause")
        await self._await_reports(end)

    async def _await_reports(self, end: float) -> None:
        """One that was sent before its topic had connected is lost, and only a step brings more."""

        def owed() -> list[str]:
            late = [
                name
                for name, (track, rate) in self._due.items()
                if max(track.latest[0], 0) < end - max(1 / rate, TICK) + SAME_TIME
            ]
            return late + self._roster.unreported(end - TICK)

        with contextlib.suppress(TimeoutError):
            async with wall_timeout(min(LONGEST_SILENCE, self._patience / 2)):
                await self._until(lambda: not owed(), "report")
        if not (lacking := owed()):
            self._complete = time.monotonic()
        elif time.monotonic() - self._complete > self._patience:
            hint = "; to render, it needs OpenGL 3.3 or Mesa"
            raise Unavailable(f"Gazebo sends nothing for {listed(lacking)}{hint}")

    async def _until(
        self, check: Callable[[], bool], what: str, ask: Callable[[], None] | None = None
    ) -> None:
        deadline, asked = time.monotonic() + self._patience, False
        while not check():
            if ask and (not asked or self._laps > IDLE_LAPS):
                ask()
                asked, self._laps = True, 0
            self._programs.check()
            if time.monotonic() > deadline:
                raise Unavailable(f"in {self._patience:g} s, Gazebo did not {what}")
            self._news.clear()
            with contextlib.suppress(TimeoutError):
                async with wall_timeout(0.2):
                    await self._news.wait()

    def _report(self, left_out: list[str]) -> None:
        trouble = f"Gazebo lacks {listed(left_out)}; raise gazebo.models" if left_out else ""
        if trouble and trouble != self._node.trouble:
            self._node.get_logger().warning(trouble)
        self._node.trouble = trouble
