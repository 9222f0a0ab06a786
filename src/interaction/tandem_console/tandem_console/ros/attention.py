"""Subscriptions that exist only while someone wants what they carry."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial

from rclpy.subscription import Subscription

from tandem_ros.node import TandemNode


class Attention:
    def __init__(self, node: TandemNode) -> None:
        self._node = node
        self._makers: list[Callable[[], Subscription]] = []
        self._made: list[Subscription] = []

    @contextlib.contextmanager
    def governing(self) -> Iterator[None]:
        """Take charge of the subscriptions that are made in this block."""
        node, before = self._node, set(self._node.subscriptions)
        yield
        for new in [each for each in node.subscriptions if each not in before]:
            details = (new.msg_type, new.topic_name, new.callback, new.qos_profile)
            self._makers.append(partial(node.create_subscription, *details, raw=new.raw))
            node.destroy_subscription(new)

    def pay(self, wanted: bool) -> None:
        """Not from a subscription's callback, while the executor goes through them."""
        if wanted and not self._made:
            self._made = [make() for make in self._makers]
        while self._made and not wanted:
            self._node.destroy_subscription(self._made.pop())
