"""Nets hear ROS topics, and are shown on one."""

import asyncio
import functools
import importlib
from collections.abc import Mapping
from typing import Any

from rclpy.exceptions import InvalidTopicNameException
from rclpy.qos import QoSProfile, ReliabilityPolicy

from tandem_core.errors import Failure, SkillFailed, TandemError
from tandem_core.net import Message
from tandem_executive.nets.log import Log
from tandem_executive.nets.moment import Moment
from tandem_executive.nets.outside import Outside
from tandem_msgs import msg
from tandem_ros import convert, qos
from tandem_ros.node import TandemNode

NETS = "nets"
MOST_TOPICS = 100

_FROM_ANYONE = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)
"""A reliable subscription would not hear a sensor that publishes with best effort."""


def moment_to_msg(moment: Moment, time: float) -> msg.Net:
    message = msg.Net(**moment.model_dump())
    message.header.stamp = convert.stamp(time)
    return message


class Topics(Outside):
    def __init__(self, node: TandemNode) -> None:
        self._node = node
        self._log = Log(node.folder / "private" / "nets")
        self._shown = node.create_publisher(msg.Net, NETS, qos.EVENTS)
        self._waiting: dict[tuple[str, type], dict[asyncio.Future[None], Message]] = {}

    def expect(self, message: Message) -> None:
        """A subscription stays, so that the next net need not wait to be discovered."""
        topic, kind = key = message.topic, _kind(message)
        if key in self._waiting:
            return
        if len(self._waiting) >= MOST_TOPICS:
            raise _refusal(message, f"nets already listen to {MOST_TOPICS} topics")
        try:
            heard = functools.partial(self._heard, key)
            self._node.create_subscription(kind, topic, heard, _FROM_ANYONE)
        except (InvalidTopicNameException, RuntimeError, ValueError) as error:
            raise _refusal(message, f"I cannot listen to {topic} as {message.type}") from error
        self._waiting[key] = {}

    async def hear(self, message: Message) -> None:
        self.expect(message)
        waiting = self._waiting[message.topic, _kind(message)]
        waiting[come := asyncio.get_running_loop().create_future()] = message
        try:
            await come
        finally:
            del waiting[come]

    def show(self, moment: Moment) -> None:
        self._shown.publish(moment_to_msg(moment, self._node.now()))
        try:
            self._log.add(self._node.now(), moment)
        except TandemError as error:
            self._node.get_logger().warning(f"not logged: {error}", throttle_duration_sec=60)

    def _heard(self, key: tuple[str, type], received: Any) -> None:
        for come, message in self._waiting[key].items():
            if not come.done() and _has(received, message.where):
                come.set_result(None)


def _kind(message: Message) -> type:
    try:
        package, name = message.type.replace("/msg/", "/").split("/")
        kind: type = getattr(importlib.import_module(f"{package}.msg"), name)
    except (AttributeError, ImportError, ValueError) as error:
        raise _refusal(message, f"no message type is called {message.type}") from error
    for path in message.where:
        try:
            _field(kind(), path)
        except AttributeError as error:
            raise _refusal(message, f"{message.type} has no field {path}") from error
    return kind


def _field(received: Any, path: str) -> Any:
    return functools.reduce(getattr, path.split("."), received)


def _has(received: Any, values: Mapping[str, object]) -> bool:
    return all(_field(received, path) == value for path, value in values.items())


def _refusal(message: Message, cause: str) -> SkillFailed:
    return SkillFailed(Failure.BAD_ARGUMENTS, message.topic, cause)
