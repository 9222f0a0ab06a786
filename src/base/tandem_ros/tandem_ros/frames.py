"""Looking up one frame in another, from the latest transforms on `tf` and `tf_static`."""

import numpy as np
from tf2_msgs.msg import TFMessage
from transforms3d.quaternions import quat2mat

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_ros import qos
from tandem_ros.node import TandemNode


class Frames:
    """It listens only from the first look-up on, so a node that needs none pays nothing."""

    def __init__(self, node: TandemNode) -> None:
        self._node = node
        self._listening = False
        self._links: dict[str, tuple[str, Array]] = {}

    def pose(self, frame: str, within: str) -> Array:
        """The 4 x 4 matrix that takes coordinates in `frame` to those in `within`."""
        if not self._listening:
            self._listening = True
            self._node.create_subscription(TFMessage, "tf", self._hear, qos.STREAM)
            self._node.create_subscription(
                TFMessage, "tf_static", self._hear, qos.LATCHED_FROM_MANY
            )
        (root, up), (other_root, down) = self._in_root(frame), self._in_root(within)
        if root != other_root:
            raise BadInput(f"no transform connects the frames {frame!r} and {within!r} yet")
        return np.linalg.inv(down) @ up

    def _in_root(self, frame: str) -> tuple[str, Array]:
        pose = np.eye(4)
        for _ in self._links:  # bounded, should the frames form a loop
            if frame not in self._links:
                break
            frame, link = self._links[frame]
            pose = link @ pose
        return frame, pose

    def _hear(self, message: TFMessage) -> None:
        for stamped in message.transforms:
            shift, turn = stamped.transform.translation, stamped.transform.rotation
            link = np.eye(4)
            link[:3, :3] = quat2mat([turn.w, turn.x, turn.y, turn.z])
            link[:3, 3] = shift.x, shift.y, shift.z
            self._links[stamped.child_frame_id] = (stamped.header.frame_id, link)
