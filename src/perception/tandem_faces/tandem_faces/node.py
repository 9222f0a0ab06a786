"""The faces node."""

import asyncio
import contextlib
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from hri_msgs.msg import Expression, IdsList
from rclpy.exceptions import InvalidTopicNameException
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile, qos_profile_sensor_data
from sensor_msgs.msg import CameraInfo, Image
from std_msgs.msg import Header
from transforms3d.euler import euler2mat

from tandem_core.cameras import webcam
from tandem_core.errors import BadInput, Refused, TandemError
from tandem_core.pixels import Picture
from tandem_core.scene import Array
from tandem_faces import messages, sources
from tandem_faces.conversation import PATIENCE, Introductions
from tandem_faces.gallery import Gallery
from tandem_faces.pose import FIELD_OF_VIEW, Lens
from tandem_faces.tracking import Track
from tandem_faces.watcher import Watcher
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.frames import Frames
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode
from tandem_ros.skills import SkillsMirror
from tandem_ros.transport import make_room_for_images

ROS = "ros:"

STALE = 3.0
"""Seconds by the wall clock after which the last picture no longer says who is there."""

_OPTICAL = np.array([[0.0, 0, 1], [-1, 0, 0], [0, -1, 0]])


class FacesNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        make_room_for_images()
        super().__init__("faces", **options)
        source = self.parameter(
            "source", f"{ROS}camera/image_raw", "ros:TOPIC, webcam, webcam:N, or a video file."
        )
        reliable = self.parameter("reliable", True, "False for a camera that sends by best effort.")
        self._field_of_view = self.parameter(
            "field_of_view", FIELD_OF_VIEW, "Radians, for a camera with no CameraInfo.", (0.05, 3)
        )
        self._mount = self._declare_mount()
        self._humans = self.parameter("humans", "humans", "Where the topics of REP 155 start.")
        self._patience = self.parameter(
            "patience", PATIENCE, "Seconds to wait for a face, when asked about one.", (0, 600)
        )
        self._gallery = Gallery(self.folder)
        self._watcher = Watcher(self._gallery)
        self._frames = Frames(self)
        self._info = CameraInfo()
        self._came = 0.0
        self._fault = ""

        self._faces = self.create_publisher(msg.Faces, "faces", qos.STREAM)
        self._heads = self.create_publisher(msg.Things, "egosphere/detections", qos.STREAM)
        self._expressions: dict[str, Publisher] = {}
        try:
            tracked = f"{self._humans}/faces/tracked"
            self._tracked = self.create_publisher(IdsList, tracked, qos.STREAM)
            self._open(source, reliable)
        except InvalidTopicNameException as error:
            raise BadInput(f"not the name of a topic: {error}", "faces") from error
        self.serve(srv.Operate, "faces/operate", self._operate)
        self._converse()
        self.spawn(self._keep_watch())

    def _converse(self) -> None:
        def verbs() -> set[str]:
            return {verb for skill in offered.skills.values() for verb in skill.verbs}

        offered, voice = SkillsMirror(self), Interlocutor(self, lambda text, _: talk.hear(text))
        talk: Introductions = Introductions(self._watcher, voice, self.spawn, self._patience, verbs)

    def _declare_mount(self) -> Array:
        about = "x, y, z, pitch and yaw of a camera that `tf` does not have."
        given = self.parameter("mount", [0.0, 0.0, 1.2, 0.0, 0.0], about)
        if len(given) != 5 or not all(isinstance(n, int | float) and abs(n) < 100 for n in given):
            raise BadInput("must be five numbers: x, y, z, pitch, yaw", "faces", "parameter mount")
        mount = np.eye(4)
        mount[:3, :3], mount[:3, 3] = euler2mat(0, *given[3:]) @ _OPTICAL, given[:3]
        return mount

    def _open(self, source: str, reliable: bool) -> None:
        if not source.startswith(ROS):
            self.spawn(self._capture(source))
            return
        topic = source.removeprefix(ROS)
        newest = QoSProfile(depth=1) if reliable else qos_profile_sensor_data
        self.create_subscription(Image, topic, self._on_image, newest)
        beside = "".join(topic.rpartition("/")[:2]) + "camera_info"
        self.create_subscription(CameraInfo, beside, self._on_info, qos_profile_sensor_data)

    def _on_info(self, info: CameraInfo) -> None:
        self._info = info

    def _on_image(self, image: Image) -> None:
        camera = self._mount
        if image.header.frame_id:
            with contextlib.suppress(BadInput):
                camera = self._frames.pose(image.header.frame_id, convert.FRAME)
        try:
            when = convert.seconds(image.header.stamp) or self.now()
            self._see(messages.picture_of(image), when, camera)
        except TandemError as error:
            self._report(str(error))

    async def _capture(self, source: str) -> None:
        """A webcam is tried until it works, and a file is played once, at its own pace."""
        device = webcam(source)
        while True:
            frames = sources.film(device) if device else sources.read(Path(source))
            start = self.now()
            try:
                while frame := await asyncio.to_thread(next, frames, None):
                    await asyncio.sleep(0 if device else start + frame.time - self.now())
                    self._see(frame.picture, self.now(), self._mount)
                self._report(f"{source} has ended")
            except TandemError as error:
                self._report(str(error))
            if not device:
                return
            await wall_sleep(1.0)

    def _see(self, picture: Picture, when: float, camera: Array) -> None:
        height, width = picture.shape[:2]
        lens = messages.lens_of(self._info, width)
        lens = lens or Lens.guessed(width, height, self._field_of_view)
        faces = self._watcher.see(picture, when)
        self._came = time.monotonic()
        self._report("")
        poses = [camera @ face.sighting.pose.in_camera(lens) for face in faces]
        self._publish(when, faces, poses, (width, height))

    def _publish(
        self, when: float, faces: Sequence[Track], poses: Sequence[Array], size: tuple[int, int]
    ) -> None:
        header = Header(stamp=convert.stamp(when), frame_id=convert.FRAME)
        self._faces.publish(messages.faces_to_msg(header, faces, poses, *size))
        self._heads.publish(messages.heads_to_msg(header, faces, poses))
        self._tracked.publish(IdsList(header=header, ids=[face.id for face in faces]))
        for gone in self._expressions.keys() - self._watcher.tracked:
            self.destroy_publisher(self._expressions.pop(gone))
        for face in faces:
            if face.id not in self._expressions:
                topic = f"{self._humans}/faces/{face.id}/expression"
                self._expressions[face.id] = self.create_publisher(Expression, topic, qos.STREAM)
            self._expressions[face.id].publish(messages.expression_to_msg(header, face))

    async def _keep_watch(self) -> None:
        while True:
            await wall_sleep(1.0)
            if self._came and time.monotonic() - self._came > STALE:
                self._came = 0.0
                self._watcher.look_away()
                self._publish(self.now(), [], [], (1, 1))
                self._report(self._fault or "the pictures have stopped")

    async def _operate(self, request: srv.Operate.Request, response: srv.Operate.Response) -> None:
        name = " ".join(request.arguments).strip()
        match request.command, bool(name):
            case "enrol", True:
                await self._watcher.wait_for_face(self._patience)
                self._watcher.enrol(name)
            case "forget", True:
                if not self._watcher.forget(name):
                    raise Refused(f"no face is enrolled as {name!r}")
            case "list", False:
                response.answer = self._watcher.enrolled
            case _:
                raise BadInput("the commands are `enrol NAME`, `forget NAME` and `list`")

    def _report(self, fault: str) -> None:
        self._fault = fault
        trouble = "; ".join(filter(None, [fault, *self._gallery.problems]))
        if trouble and trouble != self.trouble:
            self.get_logger().warning(trouble)
        self.trouble = trouble
