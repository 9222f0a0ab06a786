"""The node `slam`: maps the ceiling's lights, and is a source for the position manager."""

import asyncio
from dataclasses import fields
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Image
from visualization_msgs.msg import MarkerArray

from tandem_core.errors import BadInput
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_core.schema import did_you_mean
from tandem_localization.estimate import Estimate
from tandem_localization.fusion import Moment
from tandem_localization.ros import messages
from tandem_localization.ros.timing import Timeline
from tandem_localization.slam import store
from tandem_localization.slam.camera import Lens
from tandem_localization.slam.fastslam import WHEELS, FastSlam
from tandem_localization.slam.landmarks import Landmarks
from tandem_localization.slam.mapper import Mapper
from tandem_msgs.srv import Operate
from tandem_ros import convert, qos
from tandem_ros.frames import Frames
from tandem_ros.node import TandemNode

SAVING_PERIOD = 60.0
FRESH, SURE = 0.5, 0.08
"""Seconds and metres."""

NOWHERE = Estimate.around(Pose(), 1e3, 1e3)
"""What is published when the pose is in doubt, so that the last fix is no longer believed."""


class SlamNode(TandemNode):
    optional_inputs = ("initialpose",)

    def __init__(self, **options: Any) -> None:
        super().__init__("slam", **options)
        self._lens = Lens(**{f.name: self._of_lens(f.name) for f in fields(Lens)})
        self._threshold = self.parameter("threshold", 128, "The grey of a light.", (1, 254))
        self._count = self.parameter("particles", 10, "How many.", (1, 1000))
        self._slip = self.parameter("slip", 1.0, "Scales odometry's expected error.", (0.05, 20))
        self._seed = self.parameter("seed", 0, "Of the particles.", (0, 2**31))
        name = self.site.path.name.partition(".")[0] or "here"
        self._path = self.folder / "private" / "lights" / f"{name}.yaml"
        self._saved = store.load(self._path)
        # With no map of any kind, the origin is wherever the robot is.
        self._start = self.site.start or (None if self.site.map or len(self._saved) else Pose())
        self._fused: PoseWithCovarianceStamped | None = None
        self._started: Pose | None = None
        """The odometry at the start, since the robot may drive off before its first picture."""
        self._mapper: Mapper | None = None
        self._frames, self._timeline = Frames(self, moving=False), Timeline()

        self._pose = self.create_publisher(PoseWithCovarianceStamped, "slam/pose", qos.STREAM)
        self._lights = self.create_publisher(MarkerArray, "slam/lights", qos.LATCHED)
        self._lights.publish(messages.lights_to_msg(self._saved))
        self.create_subscription(Odometry, "odom", self._drive, qos.STREAM)
        see = self._timeline.timed(self._see)
        self.create_subscription(Image, "omni/image_raw", see, qos.STREAM)
        self.create_subscription(PoseWithCovarianceStamped, "initialpose", self._place, qos.EVENTS)
        self.create_subscription(PoseWithCovarianceStamped, "pose", self._note, qos.STREAM)
        self.serve(Operate, "slam/operate", self._operate)
        self.spawn(self._keep_saving())

    async def close(self) -> None:
        await super().close()
        self._save()

    def _of_lens(self, name: str) -> Any:
        least = {"width": 16, "height": 16, "b": 1.001, "d": 1, "beta": 0.1}.get(name, 0)
        most = 4096 if name in ("width", "height") else 10_000
        return self.parameter(f"lens.{name}", getattr(Lens, name), "Of the model.", (least, most))

    def _drive(self, message: Odometry) -> None:
        if now := self._timeline.add(message):
            self._started = self._started or now.pose
            self._timeline.catch_up(now)

    def _see(self, message: Image, moment: Moment) -> None:
        mount = self._frames.pose(message.header.frame_id or convert.FRAME, within=convert.FRAME)
        rays = self._lens.lights(messages.picture_from_msg(message), self._threshold)
        rays = rays @ mount[:3, :3].T
        mapper = self._mapper = self._mapper or self._begin(mount, moment.pose)
        known = len(mapper.landmarks)
        if surer := self._surer(moment):
            mapper.overrule(surer, moment.pose)
        estimate = mapper.see(rays[rays[:, 2] > 0.1], moment.pose)
        self.trouble = "lost" if mapper.lost else ""
        if self.site.map and not len(mapper.landmarks):  # it could only repeat what it was told
            return
        if estimate or mapper.in_doubt:
            self._pose.publish(messages.estimate_to_msg(estimate or NOWHERE, moment.time))
        if len(mapper.landmarks) != known:
            self._lights.publish(messages.lights_to_msg(mapper.landmarks))

    def _note(self, message: PoseWithCovarianceStamped) -> None:
        self._fused = message

    def _surer(self, moment: Moment) -> Pose | None:
        """The position manager's pose, if it is fresh, and surer than this node alone makes it."""
        fused, self._fused = self._fused, None
        then = fused and self._timeline.trail.at(convert.seconds(fused.header.stamp))
        if not then or abs(moment.time - then.time) > FRESH:
            return None
        estimate = messages.estimate_from_msg(fused)
        return estimate.pose.then(then.pose.to(moment.pose)) if estimate.spread < SURE else None

    def _begin(self, mount: Array, odometry: Pose) -> Mapper:
        x, y, height = mount[:3, 3].tolist()
        rise, chance = (
            max(self.site.ceiling.height - height, 0.3),
            np.random.default_rng(self._seed),
        )
        slam = FastSlam(height, rise, chance, self._count, WHEELS.times(self._slip))
        start = self._start and self._start.then((self._started or odometry).to(odometry))
        return Mapper(slam, start, self._saved, Pose(x, y))

    def _place(self, message: PoseWithCovarianceStamped) -> None:
        self._start, self._started = messages.estimate_from_msg(message).pose, None
        if self._mapper:
            self._mapper.place(self._start)

    def _operate(self, request: Operate.Request, response: Operate.Response) -> None:
        if request.command != "save":
            raise BadInput(f"no such command; {did_you_mean(request.command, ['save'])}")
        self._save()
        response.answer = [str(self._path)] if len(self._saved) else []

    async def _keep_saving(self) -> None:
        while True:
            await asyncio.sleep(SAVING_PERIOD)
            try:
                self._save()
            except BadInput as error:  # the disk may have room again next time
                self.get_logger().warning(str(error))

    def _save(self) -> None:
        landmarks: Landmarks = self._mapper.landmarks if self._mapper else self._saved
        if landmarks is not self._saved and len(landmarks):
            store.save(landmarks, self._path)
            self._saved = landmarks
            self._lights.publish(messages.lights_to_msg(landmarks))
