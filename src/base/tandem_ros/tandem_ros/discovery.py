"""Telling when discovery is over: every process then sees the same graph.

No process can tell by itself, since it cannot know of an endpoint that it has yet to discover.
"""

import contextlib
import time
import zlib

from std_msgs.msg import String

from tandem_ros import qos
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode

TOPIC = "clock/graph"

PERIOD = 0.1

GIVE_UP = 30.0
"""Seconds by the wall clock, in case other nodes keep coming and going."""


def fingerprint(node: TandemNode) -> str:
    """Of every endpoint that this process knows of, those of services and actions included."""
    lookups = (
        node.get_publisher_names_and_types_by_node,
        node.get_subscriber_names_and_types_by_node,
    )
    endpoints = []
    for name in sorted(node.get_node_names_and_namespaces()):
        with contextlib.suppress(RuntimeError):  # the node has just gone
            endpoints.append((name, [lookup(*name, no_demangle=True) for lookup in lookups]))
    return f"{zlib.crc32(repr(endpoints).encode()):08x}"


def report(node: TandemNode, name: str) -> None:
    """Say what graph this process sees, until the simulated clock starts."""
    publisher = node.create_publisher(String, TOPIC, qos.LATCHED)

    async def keep_saying() -> None:
        deadline, last = time.monotonic() + 4 * GIVE_UP, ""
        while node.now() == 0 and time.monotonic() < deadline:
            if (seen := fingerprint(node)) != last:
                publisher.publish(String(data=f"{seen} {name}"))
                last = seen
            await wall_sleep(PERIOD)

    node.spawn(keep_saying())


class Census:
    def __init__(self, node: TandemNode) -> None:
        self._node = node
        self._seen: dict[str, str] = {}
        node.create_subscription(String, TOPIC, self._hear, qos.LATCHED_FROM_MANY)

    @property
    def agreed(self) -> bool:
        """Whether every process that reports sees the graph that this one does."""
        everyone = len(self._seen) >= self._node.count_publishers(
            self._node.resolve_topic_name(TOPIC)
        )
        return everyone and set(self._seen.values()) <= {fingerprint(self._node)}

    async def agreement(self) -> None:
        deadline = time.monotonic() + GIVE_UP
        while not self.agreed and time.monotonic() < deadline:
            await wall_sleep(PERIOD)

    def _hear(self, message: String) -> None:
        seen, _, name = message.data.partition(" ")
        self._seen[name] = seen
