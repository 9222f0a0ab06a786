"""The node that publishes spatial facts, and the one that shares them with other robots."""

import contextlib
import math
import time
import uuid
from typing import Any

from rclpy.serialization import deserialize_message
from std_msgs.msg import Header

from tandem_core.errors import BadInput
from tandem_core.facts import Relation, matching
from tandem_core.names import ROBOT
from tandem_msgs.msg import Facts, Things
from tandem_msgs.srv import Query
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_spatial.peers import Peers, Sighting, sightings
from tandem_spatial.perspective import Anatomy
from tandem_spatial.situation import Beliefs, Situation

SOURCE = "spatial"

DRAWING_PERIOD = 0.5

SIGHTINGS = "/tandem/peers/sightings"
"""Absolute, since it is the one topic that robots in different namespaces have in common."""


class SpatialNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__(SOURCE, **options)
        anatomy = Anatomy(
            field_of_view=self.parameter(
                "field_of_view", Anatomy.field_of_view, "A person's, in radians.", (0.1, math.tau)
            ),
            reach=self.parameter(
                "reach", Anatomy.reach, "Metres from the hips that a person reaches.", (0.1, 3)
            ),
            robot_field_of_view=self.parameter(
                "robot_field_of_view",
                Anatomy.robot_field_of_view,
                "Radians about its gaze in which the robot notices every thing.",
                (0.1, math.tau),
            ),
        )
        self._situation = Situation(self.profile.workspace, anatomy)
        self._held: dict[str, set[str]] = {}
        self._published: Beliefs | None = None
        self._drawn: list[object] = []
        self._drawn_at = -math.inf
        self._facts = self.create_publisher(Facts, "facts", qos.LATCHED)
        self._drawing = self.create_publisher(Things, "spatial/beliefs", qos.LATCHED)
        self.create_subscription(Things, "egosphere/scene", self._see, qos.STREAM, raw=True)
        self.create_subscription(Facts, "facts", self._hear, qos.LATCHED_FROM_MANY)

    def _hear(self, message: Facts) -> None:
        if message.source != SOURCE:
            facts = convert.beliefs_from_msg(message).get(ROBOT, ())
            self._held[message.source] = {f.object for f in matching(facts, ROBOT, Relation.HOLDS)}

    def _see(self, serialised: bytes) -> None:
        # The header comes first, so it can be read without the rest.
        now = convert.seconds(deserialize_message(serialised, Header).stamp)
        if not self._situation.wants(now):
            return
        scene = convert.scene_from_msg(deserialize_message(serialised, Things))
        beliefs = self._situation.assess(scene, set().union(*self._held.values()))
        if beliefs is not self._published:
            self._published = beliefs
            self._facts.publish(convert.beliefs_to_msg(beliefs, SOURCE, now))
        if abs(now - self._drawn_at) >= DRAWING_PERIOD:
            self._draw(now)

    def _draw(self, now: float) -> None:
        states: list[object] = [layout.arrangement for layout in self._situation.layouts.values()]
        if states != self._drawn:
            self._drawn, self._drawn_at = states, now
            self._drawing.publish(convert.scene_to_msg(self._situation.believed_scene(), SOURCE))


class PeersNode(TandemNode):
    """Robots have clocks of their own, so all that is between them goes by the wall clock."""

    def __init__(self, **options: Any) -> None:
        super().__init__("peers", **options)
        share = self.parameter("share", False, "Answer for other robots, and ask them in turn.")
        self._stale_after = self.parameter(
            "stale_after", 3.0, "Seconds after which a silent robot has dropped out.", (0.1, 600)
        )
        self._peers = Peers(self._stale_after)
        self._sender = uuid.uuid4().hex
        self._world = WorldMirror(self) if share else None
        self.serve(Query, "peers/where", self._where)
        if self._world:
            self._sightings = self.create_publisher(Facts, SIGHTINGS, qos.STREAM)
            self.create_subscription(Facts, SIGHTINGS, self._hear, qos.STREAM)
            self._world.on_facts.append(self._report)
            self._world.library.on_change.append(self._report)
            self.spawn(self._keep_reporting())

    async def close(self) -> None:
        await super().close()
        if self._world:
            self._sightings.publish(Facts(source=self._sender))

    def _where(self, request: Query.Request, response: Query.Response) -> None:
        if len(request.terms) != 1:
            raise BadInput(
                f"needs one term, a thing's name, not {len(request.terms)}", "peers/where"
            )
        rows = []
        if self._world:
            rows = self._peers.where(
                time.monotonic(), request.terms[0], self._world.library.current
            )
        response.answer = convert.answer_to_msg(Sighting._fields, rows)

    def _hear(self, message: Facts) -> None:
        if message.source != self._sender:
            self._peers.hear(time.monotonic(), message.source, convert.beliefs_from_msg(message))

    def _report(self) -> None:
        assert self._world
        title = self.profile.title
        report = {title: sightings(self._world(), title)}
        self._sightings.publish(convert.beliefs_to_msg(report, self._sender, self.now()))

    async def _keep_reporting(self) -> None:
        while True:
            with contextlib.suppress(BadInput):  # spatial has said what is wrong with the scene
                self._report()
            await wall_sleep(min(1.0, self._stale_after / 3))
