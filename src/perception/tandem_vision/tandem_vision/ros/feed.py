"""A ROS camera as a source: each picture, with the depth, lens and pose of the same moment."""

import contextlib
from collections import deque
from collections.abc import Callable
from typing import Any

from rclpy.exceptions import InvalidTopicNameException
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import CameraInfo, Image

from tandem_core import pixels
from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_ros import convert, qos, session
from tandem_ros.frames import Frames
from tandem_ros.loop import wall_sleep, wall_timeout
from tandem_ros.node import TandemNode
from tandem_vision.camera import Lens
from tandem_vision.settings import ROS, Settings
from tandem_vision.sources import Frame

SAME_MOMENT = 0.02
"""Seconds by which the stamps of a picture and its depth may differ."""

WAITING = 8
"""Pictures that may wait for their depth or their transform."""


class Feed:
    def __init__(
        self,
        node: TandemNode,
        settings: Settings,
        posed: Callable[[], bool],
        take: Callable[[Frame], None],
    ) -> None:
        """While `posed()` is true the camera's pose is known otherwise, and `tf` is not asked."""
        self._topic = settings.source.removeprefix(ROS)
        self.lacking = f"no picture has come on {self._topic}"
        """What keeps frames from being taken. Empty while they are."""
        self._settings = settings
        self._posed = posed
        self._take = take
        self._pictures: deque[Image] = deque(maxlen=WAITING)
        self._depths: deque[Image] = deque(maxlen=WAITING)
        self._info: CameraInfo | None = None
        self._frames = Frames(node)
        self._frames.on_change.append(self._pair)
        self._info_topic = "".join(self._topic.rpartition("/")[:2]) + "camera_info"
        quality = qos.STREAM if settings.reliable else qos_profile_sensor_data

        def listen(kind: Any, topic: str, keep: Callable[[Any], None]) -> None:
            def hear(message: Any) -> None:
                keep(message)
                self._pair()

            try:
                node.create_subscription(kind, topic, hear, quality)
            except InvalidTopicNameException as error:
                raise BadInput(f"{topic!r} is not the name of a topic", "vision") from error

        listen(CameraInfo, self._info_topic, lambda info: setattr(self, "_info", info))
        if settings.depth:
            listen(Image, settings.depth, self._depths.append)
        listen(Image, self._topic, self._pictures.append)

    def _pair(self) -> None:
        """Take the oldest picture that is complete. Any before it never will be."""
        lacking = ""
        for image in list(self._pictures):
            try:
                lens, pose, depth = self._lens(), self._pose(image), self._depth(image)
            except BadInput as error:
                lacking = str(error)
                continue
            while self._pictures.popleft() is not image:
                pass
            try:
                picture = _decoded(pixels.picture, image, self._topic)
                metres = depth and _decoded(pixels.depth, depth, self._settings.depth)
                self._take(Frame(convert.seconds(image.header.stamp), picture, metres, lens, pose))
            except BadInput as error:
                self.lacking = str(error)
                raise
            self.lacking = ""
        if len(self._pictures) == WAITING:
            self.lacking = lacking

    def _lens(self) -> Lens | None:
        info = self._info
        if info is None or not info.k[0]:  # a driver with no calibration sends zeros
            if self._posed():
                return None
            raise BadInput("no calibrated CameraInfo has come", self._info_topic)
        distortion = tuple(info.d) if any(info.d) else ()
        if distortion and info.distortion_model not in ("plumb_bob", "rational_polynomial"):
            cause = f"the distortion model {info.distortion_model!r} is not supported"
            raise BadInput(cause, self._info_topic)
        fx, _, cx, _, fy, cy, *_ = map(float, info.k)
        return Lens(info.width, info.height, (fx, fy), (cx, cy), distortion)

    def _pose(self, image: Image) -> Array | None:
        if self._posed():
            return None
        header = image.header
        return self._frames.pose(header.frame_id, convert.FRAME, convert.seconds(header.stamp))

    def _depth(self, image: Image) -> Image | None:
        if not self._settings.depth:
            return None

        def apart(depth: Image) -> float:
            return abs(convert.seconds(depth.header.stamp) - convert.seconds(image.header.stamp))

        nearest = min(self._depths, key=apart, default=None)
        if nearest is None or apart(nearest) > SAME_MOMENT:
            raise BadInput("no depth has come with the pictures' stamps", self._settings.depth)
        return nearest


def _decoded(decode: Callable[..., Any], image: Image, topic: str) -> Any:
    layout = (image.encoding, image.width, image.height, image.step, bool(image.is_bigendian))
    try:
        return decode(memoryview(image.data), *layout)
    except BadInput as error:
        raise BadInput(error.cause, topic) from error


def watch(settings: Settings, posed: bool, enough: Callable[[Frame], bool], seconds: float) -> None:
    """For a command: hand frames to `enough` until it returns true, or the time is up."""

    async def main(running: session.Session) -> None:
        verdicts = [False]

        def take(frame: Frame) -> None:
            if not verdicts[-1]:
                verdicts.append(enough(frame))

        feed = Feed(running.probe("onlooker"), settings, lambda: posed, take)
        with contextlib.suppress(TimeoutError):
            async with wall_timeout(seconds):
                while not verdicts[-1]:
                    await wall_sleep(0.05)
        if len(verdicts) == 1:
            raise BadInput(feed.lacking)

    session.run(main)
