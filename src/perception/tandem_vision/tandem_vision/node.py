"""The vision node."""

import array
import asyncio
from dataclasses import replace
from typing import Any

import cv2
from sensor_msgs.msg import Image

from tandem_core import schema
from tandem_core.errors import BadInput, Unavailable
from tandem_msgs.msg import Things
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode
from tandem_ros.transport import make_room_for_images
from tandem_vision.calibration import Mount
from tandem_vision.people import Landmarker, People
from tandem_vision.ros.feed import Feed
from tandem_vision.settings import ROS, Settings
from tandem_vision.sight import Sight
from tandem_vision.sources import Capture, Frame
from tandem_vision.templates import Shelf

SOURCE = "vision"

UPKEEP = 1.0
"""Seconds by the wall clock between looks at the templates, and between tries at a source."""


class VisionNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        make_room_for_images()
        super().__init__("vision", **options)
        given = {
            name: self.parameter(name, field.default, field.description or "")
            for name, field in Settings.model_fields.items()
        }
        self._settings = settings = schema.validate(Settings, given, "vision")
        cv2.setNumThreads(1)  # pictures this small gain less from threads than their waking costs
        self._sight = Sight(self.profile.workspace, settings.box_from)
        self._mount = Mount(settings.calibration(self.profile))
        self._shelf = Shelf(settings.templates(self.profile))
        self._revision: object = None
        self._wants_people = bool(settings.person)
        self._troubles = {"source": "", "templates": "", "people": ""}
        self._detections = self.create_publisher(Things, "egosphere/detections", qos.STREAM)
        self._feed: Feed | None = None
        if settings.source.startswith(ROS):
            self._feed = Feed(self, settings, lambda: self._mount.calibrated, self._see)
        else:
            self._pictures = self.create_publisher(Image, "camera/image_raw", qos.STREAM)
            self.spawn(self._capture())
        self._load_templates()
        self.spawn(self._keep_up())

    def _see(self, frame: Frame) -> None:
        view = self._mount.view(frame)
        if self._wants_people:
            self._wants_people = False
            try:
                self._sight.people = People(self._settings.person, Landmarker())
            except Unavailable as error:
                self._report("people", str(error))
        self._detections.publish(convert.scene_to_msg(self._sight.see(view), SOURCE))

    async def _capture(self) -> None:
        """A webcam is opened only once it is calibrated, so that `tandem calibrate` can have it."""
        while True:
            try:
                self._mount.stored()
                await self._play(Capture(self._settings.source))
            except BadInput as error:
                self._report("source", str(error))
                await wall_sleep(UPKEEP)
            else:
                self._report("source", f"{self._settings.source} has ended")
                return

    async def _play(self, capture: Capture) -> None:
        start = self.now()
        try:
            while frame := await _next(capture):
                if capture.live:
                    frame = replace(frame, time=self.now())
                else:
                    frame = replace(frame, time=start + frame.time)
                    await asyncio.sleep(frame.time - self.now())
                if self._pictures.get_subscription_count():
                    self._pictures.publish(_image(frame))
                self._see(frame)
                self._report("source", "")
        finally:
            capture.close()

    async def _keep_up(self) -> None:
        while True:
            await wall_sleep(UPKEEP)
            self._load_templates()
            if self._feed:
                self._report("source", self._feed.lacking, log=False)

    def _load_templates(self) -> None:
        if (revision := self._shelf.revision()) != self._revision:
            self._revision = revision
            templates, problems = self._shelf.load()
            self._sight.know(templates)
            self._report("templates", "; ".join(map(str, problems)))

    def _report(self, subject: str, trouble: str, log: bool = True) -> None:
        if log and trouble and trouble != self._troubles[subject]:
            self.get_logger().warning(trouble)
        self._troubles[subject] = trouble
        self.trouble = "; ".join(filter(None, self._troubles.values()))


async def _next(capture: Capture) -> Frame | None:
    """A webcam blocks until its next frame, and the process's other nodes must not wait for it."""
    return await asyncio.to_thread(capture.read) if capture.live else capture.read()


def _image(frame: Frame) -> Image:
    height, width = frame.picture.shape[:2]
    data = array.array("B", frame.picture.tobytes())
    image = Image(height=height, width=width, encoding="rgb8", step=3 * width, data=data)
    image.header.stamp, image.header.frame_id = convert.stamp(frame.time), "camera_optical_frame"
    return image
