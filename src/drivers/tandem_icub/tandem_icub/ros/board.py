"""One part of the robot, behind YARP's `controlBoard_nws_ros2`."""

import math
from collections.abc import Callable, Mapping, Sequence

from sensor_msgs.msg import JointState
from std_msgs.msg import Int8MultiArray
from yarp_control_msgs.msg import PositionDirect
from yarp_control_msgs.srv import SetControlModes

from tandem_core.errors import Unavailable
from tandem_device.link import LinkDown
from tandem_device.ros.driver import DriverNode
from tandem_device.ros.vendor import positions_in, topic_under
from tandem_ros import convert, qos

POSITIONAL = ord("p")
"""The wrapper cuts each mode's word down to its first letter."""

AILMENTS = {ord("h"): "in a hardware fault", ord("i"): "idle"}


class Board:
    def __init__(
        self, node: DriverNode, root: str, part: str, axes: Sequence[str], news: Callable[[], None]
    ) -> None:
        self.axes = axes
        """Those that we drive."""
        self.positions: dict[str, float] = {}
        self.stamp = 0.0
        self._heard = -math.inf
        self.is_fresh = False
        self._node, self._part, self._news = node, part, news
        self._modes: Sequence[int] = ()
        name = topic_under(root, part)
        self._topic = f"{name}/joint_states"
        self._direct = node.create_publisher(PositionDirect, f"{name}/position_direct", qos.STREAM)
        self._set_modes = node.create_client(SetControlModes, f"{name}/set_modes")
        node.create_subscription(JointState, self._topic, self._sense, qos.STREAM)
        topic = f"{self._topic}/controlModes"
        node.create_subscription(Int8MultiArray, topic, self._note_modes, qos.STREAM)

    @property
    def is_heard(self) -> bool:
        return bool(self._modes) and self._node.now() - self._heard <= self._node.patience

    def check(self) -> None:
        """Raises `LinkDown` unless it can be driven."""
        if not self.is_heard:
            raise LinkDown(f"sends nothing on {self._topic}: is yarprobotinterface running?")
        if missing := [axis for axis in self.axes if axis not in self.positions]:
            raise LinkDown(f"has no {', '.join(missing)} in its {self._part}")
        for axis, mode in zip(self.positions, self._modes, strict=False):
            if mode != POSITIONAL and axis in self.axes:  # someone may have their hands in it
                state = AILMENTS.get(mode, "out of position control")
                raise LinkDown(f"has {axis} {state}: put it into position control, in yarpmotorgui")

    async def take_over(self) -> None:
        try:
            reply = await self._node.call(
                self._set_modes, self._request("POSITION_DIRECT"), self._node.patience
            )
        except Unavailable:
            raise LinkDown(f"takes no commands for its {self._part}: set `msgs_name`") from None
        if reply.response != "OK":
            raise LinkDown(f"refuses direct control of its {self._part}: {reply.response}")

    def hand_back(self) -> None:
        """In the mode that the robot's other software expects."""
        self._set_modes.call_async(self._request("POSITION"))

    def send(self, setpoints: Mapping[str, float]) -> None:
        if names := [axis for axis in self.axes if axis in setpoints]:
            positions = [setpoints[axis] for axis in names]
            self._direct.publish(PositionDirect(names=names, positions=positions))

    def _request(self, mode: str) -> SetControlModes.Request:
        return SetControlModes.Request(names=list(self.axes), modes=[mode] * len(self.axes))

    def _sense(self, state: JointState) -> None:
        positions = positions_in(state)
        if positions is None or (self._node.is_connected and set(self.axes) - set(positions)):
            self._node.counts["garbled frames"] += 1
            return
        self.positions, self._heard, self.is_fresh = positions, self._node.now(), True
        self.stamp = convert.seconds(state.header.stamp) or self._heard
        self._news()

    def _note_modes(self, modes: Int8MultiArray) -> None:
        if len(modes.data) == len(self.positions):
            self._modes = modes.data
