"""Motion capture, as `mocap/markers`: from Vicon's UDP stream, or from any bridge's TF."""

import asyncio
import errno
import math
import socket
from collections.abc import Mapping
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus, KeyValue
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage
from transforms3d.quaternions import quat2mat

from tandem_bert2 import vicon
from tandem_bert2.markers import Markers, Room
from tandem_core import schema
from tandem_core.scene import Array
from tandem_description.tree import pose
from tandem_device.link import LinkDown
from tandem_device.ros.driver import DriverNode
from tandem_device.ros.vendor import checked
from tandem_msgs.msg import Things
from tandem_ros import convert, qos

ROOM = "../wiring/bert2_room.yaml"

REFUSALS: dict[int | None, str] = {
    errno.EACCES: "is a port that you have no permission for: use one above 1023",
    errno.EADDRINUSE: "is in use by another program",
    errno.EADDRNOTAVAIL: "is not an address of this machine: is its network cable in?",
}


class CaptureNode(DriverNode):
    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, moves=False, **options)
        path = self.parameter("room", ROOM, "What each rigid body is, and where the robot stands.")
        rate = self.parameter("rate", 30.0, "About how many frames a second to pass on.", (1, 200))
        self.markers = Markers(schema.load(Room, self.profile.file(path)), rate)
        self._things = self.create_publisher(Things, "mocap/markers", qos.STREAM)
        if self.emulated:  # a scenario's things are in no file, and looks do not go over the wire
            self.create_subscription(Things, f"sim/{name}/objects", self._learn, qos.LATCHED)

    def see(self, poses: Mapping[str, Array], time: float) -> None:
        if not self.is_connected:
            self.connected()
        if self.markers.is_due(time):
            self._things.publish(convert.scene_to_msg(self.markers.scene(poses, time), "mocap"))

    def diagnosis(self) -> DiagnosticStatus:
        status = super().diagnosis()
        status.values.append(
            KeyValue(key="unlisted", value=", ".join(sorted(self.markers.unknown)))
        )
        return status

    def _learn(self, things: Things) -> None:
        for thing in convert.scene_from_msg(things):
            self.markers.learn(vicon.wire_name(thing.id), thing)


class ViconNode(CaptureNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("vicon", **options)
        self._rate = self.parameter("frame_rate", 100.0, "The Vicon system's, in Hz.", (1, 2000))
        if self.emulated:
            self._bound = self.create_publisher(String, "sim/vicon/listener", qos.LATCHED)
        description = "This machine's address and the port that Tracker sends to, as HOST:PORT."
        self.keep_connected("listen", description, self._serve)

    async def _serve(self, address: str) -> None:
        host, _, port = address.rpartition(":")
        if not (host and port.isdecimal() and int(port) < 2**16):
            raise LinkDown("is not HOST:PORT, such as 192.168.10.2:51001")
        stream, loop = vicon.Stream(self._rate), asyncio.get_running_loop()
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as listener:
            listener.setblocking(False)
            try:
                listener.bind((host, int(port)))
            except OSError as error:
                raise LinkDown(REFUSALS.get(error.errno, f"cannot be used: {error}")) from error
            if self.emulated:
                self._bound.publish(String(data="{}:{}".format(*listener.getsockname())))
            while True:
                try:
                    async with asyncio.timeout(self.patience):
                        packet = await loop.sock_recv(listener, 2**16)
                except TimeoutError:  # the port stays ours
                    self.is_connected = False
                    self.report(f"nothing arrives at {address}: is Tracker's UDP stream enabled?")
                    continue
                try:
                    for time, frame in stream.receive(packet, self.now()):
                        self.see(frame.poses, time)
                except vicon.Garbled:
                    self.counts["garbled frames"] += 1
                await asyncio.sleep(0)  # a flood must not keep the other drivers waiting


class TfCaptureNode(CaptureNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("tf_capture", **options)
        self._listening = False
        self._poses: dict[str, Array] = {}
        self._news = asyncio.Event()
        self.keep_connected("topic", "Where the bridge publishes, such as /tf.", self._serve)

    async def _serve(self, topic: str) -> None:
        if not self._listening:
            self.create_subscription(TFMessage, checked(topic), self._hear, qos.STREAM)
            self._listening = True
        try:
            while True:
                self._news.clear()
                async with asyncio.timeout(self.patience):
                    await self._news.wait()
        except TimeoutError:
            raise LinkDown("has none of the room's objects: is the bridge running?") from None

    def _hear(self, message: TFMessage) -> None:
        """A bridge may send each body by itself, so they are gathered until a frame is due."""
        time = None
        for stamped in message.transforms:
            if (name := stamped.child_frame_id) not in self.markers:
                continue
            shift, turn = stamped.transform.translation, stamped.transform.rotation
            at, wxyz = (shift.x, shift.y, shift.z), (turn.w, turn.x, turn.y, turn.z)
            if not (math.isfinite(sum(at)) and 0.5 < math.hypot(*wxyz) < 2):
                self.counts["garbled frames"] += 1
                continue
            self._poses[name], time = pose(at), convert.seconds(stamped.header.stamp)
            self._poses[name][:3, :3] = quat2mat(wxyz)
        if time is not None:
            self._news.set()
            if self.markers.is_due(time):
                poses, self._poses = self._poses, {}
                self.see(poses, time)
