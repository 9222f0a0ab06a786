"""Pairing each message with the odometry of its own time."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from nav_msgs.msg import Odometry

from tandem_localization.fusion import Moment, Trail
from tandem_ros import convert
from tandem_ros.planar import pose_from_msg

EARLIEST = 2.0
"""Seconds for which a message waits for its odometry."""

MOST_WAITING = 50


class Timeline:
    def __init__(self) -> None:
        self.trail = Trail()
        self._waiting: deque[tuple[float, Callable[[Moment], None]]] = deque(maxlen=MOST_WAITING)

    def timed(self, use: Callable[[Any, Moment], None]) -> Callable[[Any], None]:
        """A subscription's callback. A message that is too old for the trail is dropped."""

        def hear(message: Any) -> None:
            time = convert.seconds(message.header.stamp)
            if moment := self.trail.at(time):
                use(message, moment)
            else:
                self._waiting.append((time, partial(use, message)))

        return hear

    def add(self, message: Odometry) -> Moment | None:
        """None if it is out of order."""
        time = convert.seconds(message.header.stamp)
        return self.trail.latest if self.trail.add(time, pose_from_msg(message.pose.pose)) else None

    def catch_up(self, now: Moment) -> None:
        """Use the messages whose odometry has come."""
        for _ in range(len(self._waiting)):
            time, use = self._waiting.popleft()
            if moment := self.trail.at(time):
                use(moment)
            elif 0 < time - now.time < EARLIEST:
                self._waiting.append((time, use))
