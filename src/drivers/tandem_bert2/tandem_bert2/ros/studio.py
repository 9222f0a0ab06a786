"""Emulated motion capture: Vicon Tracker, and a bridge that publishes TF."""

import asyncio
import contextlib
import socket
from collections.abc import Callable
from typing import Any

from geometry_msgs.msg import TransformStamped
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage
from transforms3d.quaternions import quat2mat

from tandem_bert2.emulation import tracker_packets
from tandem_bert2.markers import Room
from tandem_bert2.ros.capture import ROOM
from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.scene import Array, Scene, Thing
from tandem_description.tree import pose, quaternion
from tandem_device.ros.emulator import EmulatorNode
from tandem_msgs.msg import Things
from tandem_ros import convert, qos

Send = Callable[[list[tuple[str, Array]], float], None]


class Studio(EmulatorNode):
    def __init__(self, driver: str, **options: Any) -> None:
        super().__init__(driver, **options)
        self.settings = self.profile.parameters.get(driver, {})
        path = self.parameter("room", str(self.settings.get("room", ROOM)), "As the driver's.")
        self._base = schema.load(Room, self.profile.file(path)).base.matrix
        self._things: dict[str, Thing] = {}
        self._send: Send | None = None
        self._objects = self.create_publisher(Things, f"sim/{driver}/objects", qos.LATCHED)
        self.on_reading(Things, "mocap/markers", self._capture)

    async def stream(self, send: Send) -> None:
        self._send = send
        try:
            await asyncio.Event().wait()
        finally:
            self._send = None

    def _capture(self, message: Things) -> None:
        scene, bodies = convert.scene_from_msg(message), []
        before = {name: _looks(thing) for name, thing in self._things.items()}
        for thing in scene:
            self._things[thing.id], placed = thing, pose(thing.position)
            placed[:3, :3] = quat2mat([thing.orientation[3], *thing.orientation[:3]])
            bodies.append((thing.id, self._base @ placed))
        if any(before.get(name) != _looks(self._things[name]) for name in scene.ids):
            self._objects.publish(convert.scene_to_msg(Scene.of(self._things.values()), "mocap"))
        if self._send:
            self._send(bodies, scene.time)


class ViconEmulator(Studio):
    def __init__(self, **options: Any) -> None:
        super().__init__("vicon", **options)
        self._block = self.parameter("block", 1024, "Bytes in a packet.", (256, 1024))
        self._rate = float(str(self.settings.get("frame_rate", 100.0)))
        self._destination: tuple[str, int] | None = None
        if given := self.parameter("destination", "", "HOST:PORT, if not the emulated driver's."):
            self._aim(String(data=given))
        else:
            self.create_subscription(String, "sim/vicon/listener", self._aim, qos.LATCHED)

    async def run(self) -> None:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:

            def send(bodies: list[tuple[str, Array]], time: float) -> None:
                for packet in tracker_packets(round(time * self._rate), bodies, self._block):
                    with contextlib.suppress(OSError):  # Tracker does not care who listens
                        if self._destination:
                            sender.sendto(packet, self._destination)

            self.announce("127.0.0.1:0")
            await self.stream(send)

    def _aim(self, address: String) -> None:
        host, _, port = address.data.rpartition(":")
        if not (host and port.isdecimal() and 0 < int(port) < 2**16):
            raise BadInput("must be HOST:PORT", self.get_name(), "parameter destination")
        self._destination = (host, int(port))


class TfCaptureEmulator(Studio):
    def __init__(self, **options: Any) -> None:
        super().__init__("tf_capture", **options)
        self._tf = self.create_publisher(TFMessage, "bridge/tf", qos.STREAM)

    async def run(self) -> None:
        self.announce("bridge/tf")
        await self.stream(self._publish)

    def _publish(self, bodies: list[tuple[str, Array]], time: float) -> None:
        message = TFMessage()
        for name, placed in bodies:
            stamped = TransformStamped(child_frame_id=name)
            stamped.header.frame_id, stamped.header.stamp = "world", convert.stamp(time)
            shift, turn = stamped.transform.translation, stamped.transform.rotation
            shift.x, shift.y, shift.z = placed[:3, 3].tolist()
            turn.x, turn.y, turn.z, turn.w = quaternion(placed)
            message.transforms.append(stamped)
        self._tf.publish(message)


def _looks(thing: Thing) -> tuple[object, ...]:
    return thing.kind, thing.agent, thing.shape, thing.colour, thing.size
