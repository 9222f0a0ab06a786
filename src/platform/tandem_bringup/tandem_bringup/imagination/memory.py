"""Giving the imagined robot the memories of the real one."""

from collections.abc import Iterable, Set
from dataclasses import replace

from tandem_core.facts import Fact
from tandem_core.names import ROBOT
from tandem_core.scene import Scene, Thing
from tandem_msgs import msg
from tandem_ros import convert, qos
from tandem_ros.node import TandemNode

SOURCE = "memory"


class Memory:
    def __init__(self, node: TandemNode) -> None:
        self._node = node
        self._things = node.create_publisher(msg.Things, "egosphere/detections", qos.EVENTS)
        self._facts = node.create_publisher(msg.Facts, "facts", qos.LATCHED)

    def recall(self, things: Iterable[Thing], silence: float) -> None:
        """As old reports, so that the egosphere knows of each thing and does not see it.

        A report is old once it is `silence` seconds so.
        """
        now = self._node.now()
        for thing in things:
            when = now - max(thing.age, silence + 0.05)
            seen = Scene.of([replace(thing, visible=True, age=0.0)], when)
            self._things.publish(convert.scene_to_msg(seen, f"{SOURCE} of {thing.id}"))

    def believe(self, facts: Set[Fact]) -> None:
        self._facts.publish(convert.beliefs_to_msg({ROBOT: facts}, SOURCE, self._node.now()))
