"""The nodes `primitives` and `mocap`."""

from typing import Any

from tandem_msgs import msg
from tandem_primitives.detector import DROPOUT, Detector
from tandem_primitives.mocap import Steadier
from tandem_ros import convert, qos
from tandem_ros.node import TandemNode


class PrimitivesNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("primitives", **options)
        dropout = self.parameter(
            "dropout", DROPOUT, "Seconds unseen before a thing is out of sight.", within=(0, 10)
        )
        self._detector = Detector(dropout)
        self._primitives = self.create_publisher(msg.Primitive, "primitives", qos.EVENTS)
        self.create_subscription(msg.Things, "egosphere/scene", self._see, qos.STREAM)

    def _see(self, message: msg.Things) -> None:
        for primitive in self._detector.update(convert.scene_from_msg(message)):
            self._primitives.publish(convert.primitive_to_msg(primitive))


class MocapNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("mocap", **options)
        self._steadiers: dict[str, Steadier] = {}
        self._detections = self.create_publisher(msg.Things, "egosphere/detections", qos.STREAM)
        self.create_subscription(msg.Things, "mocap/markers", self._see, qos.STREAM)

    def _see(self, message: msg.Things) -> None:
        source = message.source or self.get_name()
        if source not in self._steadiers:
            self._steadiers[source] = Steadier()
        steady = self._steadiers[source].update(convert.scene_from_msg(message))
        self._detections.publish(convert.scene_to_msg(steady, source, message.header.frame_id))
