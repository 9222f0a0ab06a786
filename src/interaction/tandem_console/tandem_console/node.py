"""The console on ROS."""

from typing import Any

from tandem_ros.node import TandemNode


class ConsoleNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("console", **options)
