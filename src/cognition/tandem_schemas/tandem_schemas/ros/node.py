"""The model as a node, and the rest of the stack as the model sees it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from rclpy.serialization import deserialize_message
from std_msgs.msg import Bool

from tandem_core.errors import BadInput, Unavailable
from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene
from tandem_core.skill import Request
from tandem_core.world import World
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.loop import wall_sleep
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import RequestClient, SkillsMirror
from tandem_schemas import outline
from tandem_schemas.beliefs.context import Contact, Thresholds
from tandem_schemas.model import USUAL, Model
from tandem_schemas.ros.outlines import OutlinePublisher

NAME = "schemas"

VIEWPOINTS = ("robot", "speaker")
SWITCH = {"on": True, "true": True, "off": False, "false": False}


class RosRobot:
    def __init__(self, node: TandemNode) -> None:
        self.name = node.profile.name
        self.stopped = False
        self.occupied = False
        self._node = node
        self._world = WorldMirror(node)
        self._skills = SkillsMirror(node)
        self._executive = RequestClient(node)
        self._query = node.create_client(srv.Query, "kb/query")
        self._revise = node.create_client(srv.Revise, "kb/revise")
        self._felt = node.create_publisher(msg.Things, "egosphere/detections", qos.STREAM)

    def missing(self) -> list[str]:
        needs = {
            "the scene or the library": self._world.ready,
            "the skills": self._skills.ready,
            "the executive": self._executive.ready,
            "the knowledge base": self._query.service_is_ready(),
        }
        return [need for need, ready in needs.items() if not ready]

    def world(self) -> World:
        return self._world()

    def repertoire(self) -> Repertoire:
        return Repertoire(self._skills.skills, self._world.library.current.programs)

    async def run(self, request: Request) -> None:
        await self._executive.run(request)

    def report(self, felt: Scene) -> None:
        self._felt.publish(convert.scene_to_msg(felt, NAME))

    async def query(self, patterns: Sequence[str]) -> list[dict[str, str]]:
        request = srv.Query.Request(terms=list(patterns))
        return convert.answer_from_msg((await self._node.call(self._query, request)).answer)

    async def revise(self, add: Sequence[str], retract: Sequence[str]) -> None:
        request = srv.Revise.Request(add=list(add), retract=list(retract), memory="long_term")
        await self._node.call(self._revise, request)


class SchemasNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__(NAME, **options)
        curious = self.parameter("curiosity", False, "Lift new things while nothing is asked.")
        viewpoint = self.parameter("viewpoint", "robot", "Whose left and behind: robot or speaker.")
        if viewpoint not in VIEWPOINTS:
            cause = f"must be {' or '.join(VIEWPOINTS)}, not {viewpoint!r}"
            raise BadInput(cause, NAME, "parameter viewpoint")
        self._robot = RosRobot(self)
        self.model: Model = Model(
            self._robot,
            Interlocutor(self, lambda text, speaker: self.model.hear(text, speaker)),
            curious=curious,
            mirrored=viewpoint == "speaker",
            thresholds=self._thresholds(),
        )
        self._outlines = (
            OutlinePublisher(self, f"{NAME}/plans", lambda: outline.plans(self.model)),
            OutlinePublisher(self, f"{NAME}/histories", lambda: outline.schemas(self.model)),
        )
        self.model.on_cycle = self._show
        self.create_subscription(msg.Forces, "forces", self._feel, qos.STREAM)
        self.create_subscription(
            msg.Things, "egosphere/detections", self._see, qos.STREAM, raw=True
        )
        self.create_subscription(Bool, "stopped", self._on_stopped, qos.LATCHED)
        self.create_subscription(msg.DialogueStatus, "dialogue/status", self._note, qos.LATCHED)
        self.serve(srv.Operate, f"{NAME}/operate", self._operate)
        self.spawn(self._live())

    async def close(self) -> None:
        await super().close()
        await self.model.memory.close()

    def _thresholds(self) -> Thresholds:
        # What the motor takes for noise, or for no contact at all, is no collision here either.
        contact = self.profile.parameters.get("motor", {}).get("contact_force")
        collision = max(USUAL.collision, contact if isinstance(contact, int | float) else 0.0)
        thresholds = Thresholds(
            self.parameter(
                "heavy", USUAL.heavy, "Kilograms from which a thing is heavy.", (0, 100)
            ),
            self.parameter("small", USUAL.small, "The width below which it is small.", (0, 1)),
            self.parameter("large", USUAL.large, "The width above which it is large.", (0, 1)),
            self.parameter(
                "collision", float(collision), "Newtons that are a collision.", (0, 1e3)
            ),
        )
        if thresholds.small > thresholds.large:
            raise BadInput("must not be greater than `large`", NAME, "parameter small")
        return thresholds

    async def _live(self) -> None:
        while True:
            while missing := self._robot.missing():
                self.trouble = f"waiting for {', '.join(missing)}"
                await wall_sleep(0.02)
            try:
                await self.model.run()
            except Unavailable as error:
                self.get_logger().warning(str(error))

    def _show(self) -> None:
        self.trouble = self.model.memory.trouble
        for publisher in self._outlines:
            publisher.refresh()

    def _see(self, serialised: bytes) -> None:
        """The sources need telling apart only while a hand is one of them."""
        if self.model.beliefs.grips:
            message = deserialize_message(serialised, msg.Things)
            if message.header.frame_id in ("", convert.FRAME) and message.source != NAME:
                try:
                    self.model.beliefs.sense(message.source, convert.scene_from_msg(message))
                except BadInput:
                    return  # the egosphere warns of it

    def _feel(self, message: msg.Forces) -> None:
        if len(message.forces) == len(message.positions) == 3 * len(message.names):
            rows = np.reshape([message.positions, message.forces], (2, -1, 3))
            if np.isfinite(rows).all():
                positions, forces = (map(tuple, part) for part in rows.tolist())
                self.model.feel(tuple(map(Contact, message.names, positions, forces)))

    def _on_stopped(self, stopped: Bool) -> None:
        self._robot.stopped = stopped.data
        if stopped.data:
            self.model.stop()

    def _note(self, status: msg.DialogueStatus) -> None:
        self._robot.occupied = status.state != status.IDLE

    def _operate(self, request: srv.Operate.Request, _: srv.Operate.Response) -> None:
        words = [word.casefold() for word in request.arguments]
        if request.command != "curiosity" or len(words) != 1 or words[0] not in SWITCH:
            raise BadInput("the one command is `curiosity`, with `on` or `off`", f"{NAME}/operate")
        self.model.be_curious(SWITCH[words[0]])
