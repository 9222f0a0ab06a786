"""The node `localization`: the particle filter and the position manager."""

import asyncio
from functools import cached_property, partial
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid, Odometry
from sensor_msgs.msg import LaserScan
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_core.schema import did_you_mean
from tandem_localization.estimate import Drift, Estimate
from tandem_localization.fusion import Fusion, Moment
from tandem_localization.localizer import START, Localizer, Quality, quality_of
from tandem_localization.reading import Reading
from tandem_localization.ros import messages
from tandem_localization.ros.timing import Timeline
from tandem_localization.walls import Walls
from tandem_localization.wiimote import TagMap
from tandem_msgs.msg import Blobs, Landmarks
from tandem_msgs.srv import Operate
from tandem_ros import convert, qos
from tandem_ros.frames import Frames
from tandem_ros.node import TandemNode
from tandem_ros.planar import MAP, ODOM, transform_to_msg

FILTER = "particle filter"
SILENCE = 2.0
"""Seconds without odometry after which the pose is not to be trusted."""

SENSORS = {
    "laser": (LaserScan, "scan"),
    "stargazer": (Landmarks, "stargazer/landmarks"),
    "wiimote": (Blobs, "wiimote/blobs"),
}


class LocalizationNode(TandemNode):
    optional_inputs = ("initialpose", "stargazer/landmarks", "wiimote/blobs")

    def __init__(self, **options: Any) -> None:
        super().__init__("localization", **options)
        sensors = self._sensors()
        sources = self.parameter("sources", list[str](), "Topics of other sources' poses.")
        blend = self.parameter("blend", True, "Whether to fuse sources, or follow the surest.")
        slip = self.parameter("slip", 1.0, "Scales the error expected of odometry.", (0.05, 20))
        seed = self.parameter("seed", 0, "Of the particles.", (0, 2**31))
        drift = Drift().times(slip)
        self._localizer = Localizer(np.random.default_rng(seed), drift)
        self._fusion, self._timeline = Fusion(drift, blend), Timeline()
        self._frames = Frames(self, moving=False)
        self._senses = bool(sensors)
        self._walls = Walls(self.site.grid) if "laser" in sensors else None
        self._start = Estimate.around(self.site.start, *START) if self.site.start else None
        self._mounts: dict[str, Array] = {}
        self._frames.on_change.append(self._mounts.clear)
        self._quality: Quality | None = None

        self._pose = self.create_publisher(PoseWithCovarianceStamped, "pose", qos.STREAM)
        self._tf = self.create_publisher(TFMessage, "tf", qos.STREAM)
        self._qualities = self.create_publisher(String, "localization/quality", qos.LATCHED)
        if self.site.map:
            grid = messages.grid_to_msg(self.site.grid)
            self.create_publisher(OccupancyGrid, "map", qos.LATCHED).publish(grid)
        self.create_subscription(Odometry, "odom", self._drive, qos.STREAM)
        self.create_subscription(PoseWithCovarianceStamped, "initialpose", self._place, qos.EVENTS)
        for sensor in sensors:
            hear = self._timeline.timed(partial(self._read, sensor))
            self.create_subscription(*SENSORS[sensor], hear, qos.STREAM)
        for topic in sources:
            hear = self._timeline.timed(partial(self._fix, topic))
            self.create_subscription(PoseWithCovarianceStamped, topic, hear, qos.STREAM)
        self.serve(Operate, "localization/operate", self._operate)
        self.spawn(self._watch())

    def _sensors(self) -> list[str]:
        ceiling = self.site.ceiling
        mapped = {"laser": self.site.map, "stargazer": ceiling.landmarks, "wiimote": ceiling.tags}
        possible = [sensor for sensor in SENSORS if mapped[sensor]]
        sensors = self.parameter("sensors", possible, "Any of laser, stargazer and wiimote.")
        for sensor in sensors:
            if sensor not in possible:
                known = f"the site has nothing for a {sensor} to see"
                cause = known if sensor in SENSORS else did_you_mean(sensor, SENSORS)
                raise BadInput(f"{sensor!r}: {cause}", self.get_name(), "parameter sensors")
        return sensors

    @cached_property
    def _tags(self) -> TagMap:
        return TagMap(self.site.ceiling)

    def _drive(self, message: Odometry) -> None:
        first = self._timeline.trail.latest is None
        if now := self._timeline.add(message):
            if first:
                self._restart(self._start)
            try:
                self._timeline.catch_up(now)
                self._localizer.drive(now.pose)
            finally:
                self._publish(now)

    def _read(self, sensor: str, message: Any, moment: Moment) -> None:
        if not self._localizer.due(sensor, moment.pose, moment.time):
            return
        reading = self._reading(message)
        if reading and self._localizer.take(sensor, reading, moment.pose, moment.time):
            self._report(moment)

    def _reading(self, message: Any) -> Reading | None:
        frame, ceiling = message.header.frame_id or convert.FRAME, self.site.ceiling
        if frame not in self._mounts:
            self._mounts[frame] = self._frames.pose(frame, within=convert.FRAME)
        if isinstance(message, LaserScan) and self._walls:
            return messages.scan_from_msg(message, self._mounts[frame], self._walls)
        if isinstance(message, Landmarks):
            return messages.sightings_from_msg(message, self._mounts[frame], ceiling)
        return messages.blobs_from_msg(message, self._mounts[frame], self._tags, ceiling.height)

    def _fix(self, source: str, message: PoseWithCovarianceStamped, moment: Moment) -> None:
        estimate = messages.estimate_from_msg(message)
        if quality_of(estimate) is Quality.BAD:
            self._fusion.withdraw(source)
            return
        self._fusion.fix(source, estimate, moment)
        if not self._senses:  # the filter has nothing but the start, which is now outdone
            self._fusion.withdraw(FILTER)
        elif self._localizer.lost:
            self._localizer.suggest(estimate, moment.pose)

    def _place(self, message: PoseWithCovarianceStamped) -> None:
        self._restart(messages.estimate_from_msg(message))

    def _operate(self, request: Operate.Request, response: Operate.Response) -> None:
        if request.command == "search":
            self._restart(None)
        elif request.command != "place":
            raise BadInput(f"no such command; {did_you_mean(request.command, ['place', 'search'])}")
        elif pose := self.site.pose_of(where := " ".join(request.arguments)):
            self._restart(Estimate.around(pose, 0.3, 0.3))
        else:
            raise BadInput(f"{where!r} is not a place, a room or `x y theta`")

    def _restart(self, estimate: Estimate | None) -> None:
        self._start = estimate
        if moment := self._timeline.trail.latest:
            self._fusion.clear()
            self._localizer.restart(estimate, moment.pose)
            self._report(moment)

    def _report(self, moment: Moment) -> None:
        self._fusion.withdraw(FILTER)
        if estimate := self._localizer.estimate(moment.pose):
            self._fusion.fix(FILTER, estimate, moment)

    def _publish(self, now: Moment) -> None:
        estimate = self._fusion.estimate(now)
        quality, dissenters = quality_of(estimate), self._fusion.dissenters
        shaky = self._localizer.shaky and not self._localizer.lost
        if quality is Quality.GOOD and (dissenters or shaky):
            quality = Quality.AVERAGE
        disputed = f"{' and '.join(dissenters)} left out for disagreeing" if dissenters else ""
        self._rate(quality, "lost" if quality is Quality.BAD else disputed)
        if estimate:
            self._pose.publish(messages.estimate_to_msg(estimate, now.time))
            offset = estimate.pose.then(now.pose.inverse())
            self._tf.publish(TFMessage(transforms=[transform_to_msg(offset, MAP, ODOM, now.time)]))

    def _rate(self, quality: Quality, trouble: str) -> None:
        self.trouble = trouble
        if quality is not self._quality:
            self._quality = quality
            self._qualities.publish(String(data=quality.value))

    async def _watch(self) -> None:
        while True:
            before = self._timeline.trail.latest
            await asyncio.sleep(SILENCE)
            if self._timeline.trail.latest is None:
                self.trouble = "waiting for odometry"
            elif self._timeline.trail.latest is before:
                self._rate(Quality.BAD, "odometry has stopped")
