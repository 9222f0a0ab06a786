"""Looking up one frame in another, from the transforms on `tf` and `tf_static`."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from tf2_msgs.msg import TFMessage
from transforms3d.quaternions import quat2mat

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_ros import convert, qos
from tandem_ros.node import TandemNode

HISTORY = 200
"""Transforms kept for each link."""


@dataclass(frozen=True)
class _Link:
    parent: str
    time: float | None
    """None for a static link."""
    numbers: tuple[float, ...]
    """The shift, and then the turn as w, x, y, z."""


class Frames:
    """It listens only from the first look-up on, so a node that needs none pays nothing."""

    def __init__(self, node: TandemNode, moving: bool = True) -> None:
        """A node that needs only sensors' mounts spares itself `tf` with `moving=False`."""
        self._moving = moving
        self.on_change: list[Callable[[], None]] = []
        self._node = node
        self._listening = False
        self._links: dict[str, deque[_Link]] = {}
        if not moving:  # it costs nothing, and the mounts are then there for the first reading
            self._listen()

    def pose(self, frame: str, within: str, at: float | None = None) -> Array:
        """The 4 x 4 matrix that takes coordinates in `frame` to those in `within`.

        It is from the latest transforms, or else interpolated for the time `at`.
        """
        self._listen()
        up, down = self._ancestry(frame), self._ancestry(within)
        if up[-1] != down[-1]:
            raise BadInput(f"no transform connects the frames {frame!r} and {within!r} yet")
        while up and down and up[-1] == down[-1]:
            del up[-1], down[-1]
        return np.linalg.inv(self._along(down, at)) @ self._along(up, at)

    def _listen(self) -> None:
        if not self._listening:
            self._listening = True
            if self._moving:
                self._node.create_subscription(TFMessage, "tf", self._hear, qos.STREAM)
            self._node.create_subscription(
                TFMessage, "tf_static", lambda m: self._hear(m, static=True), qos.LATCHED_FROM_MANY
            )

    def _ancestry(self, frame: str) -> list[str]:
        frames = [frame]
        while frames[-1] in self._links and len(frames) <= len(self._links):  # loops are bounded
            frames.append(self._links[frames[-1]][-1].parent)
        return frames

    def _along(self, frames: list[str], at: float | None) -> Array:
        pose = np.eye(4)
        for frame in frames:
            numbers, link = self._numbers(frame, at), np.eye(4)
            link[:3, 3], link[:3, :3] = numbers[:3], quat2mat(numbers[3:])
            pose = link @ pose
        return pose

    def _numbers(self, frame: str, at: float | None) -> Array:
        after = self._links[frame][-1]
        if at is None or after.time is None:
            return np.array(after.numbers)
        for before in reversed(self._links[frame]):
            if before.time is None or after.time is None or after.time < at:
                break
            if before.time <= at:
                first, last = np.array(before.numbers), np.array(after.numbers)
                last[3:] *= np.copysign(1, first[3:] @ last[3:])
                share = (at - before.time) / (after.time - before.time or 1)
                return np.asarray(first + share * (last - first))
            after = before
        raise BadInput(f"`tf` does not have the frame {frame!r} at the time {at:.3f}")

    def _hear(self, message: TFMessage, static: bool = False) -> None:
        for stamped in message.transforms:
            shift, turn = stamped.transform.translation, stamped.transform.rotation
            time = None if static else convert.seconds(stamped.header.stamp)
            numbers = (shift.x, shift.y, shift.z, turn.w, turn.x, turn.y, turn.z)
            history = self._links.setdefault(stamped.child_frame_id, deque(maxlen=HISTORY))
            history.append(_Link(stamped.header.frame_id, time, numbers))
        for notify in self.on_change:
            notify()
