"""The node that offers the service skills."""

import math
from collections import deque
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

from geometry_msgs.msg import PoseWithCovarianceStamped
from rclpy.serialization import deserialize_message

from tandem_core.errors import Refused, Unavailable
from tandem_core.facts import Fact
from tandem_core.meaning import Talk
from tandem_core.names import ROBOT
from tandem_core.planar import Pose
from tandem_core.skill import Request, load_skills
from tandem_core.world import World
from tandem_language import parse
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.loop import wall_sleep, wall_timeout
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import PATIENCE, TandemNode
from tandem_ros.planar import pose_from_msg
from tandem_ros.skills import RequestClient, offer_skills
from tandem_service.answers import BUILT_IN, Answers
from tandem_service.attendant import Attendant, Patience
from tandem_service.sights import Eyes

SOURCE = "service"

FRESH_FACE = 1.0
"""Seconds."""

_ABOUT_THE_ERRAND = (Talk.CANCEL, Talk.WHY, Talk.STATUS)


class ServiceNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__(SOURCE, **options)
        self.title = self.profile.title
        self._world = WorldMirror(self)
        self._poses: deque[tuple[float, Pose]] = deque(maxlen=40)
        self._faces: tuple[float, bytes] = (-math.inf, b"")
        self._navigation = RequestClient(self, "navigation/run")
        self._motor = RequestClient(self, "motor/run")
        self._gallery = self.create_client(srv.Operate, "faces/operate")
        self._kb = self.create_client(srv.Query, "kb/query")
        self._facts = self.create_publisher(msg.Facts, "facts", qos.LATCHED)
        self.create_subscription(PoseWithCovarianceStamped, "pose", self._locate, qos.STREAM)
        self.create_subscription(msg.Faces, "faces", self._see_faces, qos.STREAM, raw=True)

        reach = self.parameter(
            "sight", Eyes.reach, "Metres within which a person's looks are told.", (1, 30)
        )
        view = self.parameter("view", 150.0, "Degrees within which they are.", (40, 360))
        patience = self.parameter(
            "answer_within", Patience.answer, "Seconds to wait for an answer.", (1, 600)
        )
        own = self.folder / BUILT_IN.name
        self._attendant = Attendant(
            self,
            Interlocutor(self, self._hear),
            Answers(self.title, datetime.now, [own] if own.exists() else []),
            Eyes(reach, math.radians(view) / 2),
            Patience(patience, 2 * patience),
            self._tell,
        )
        files = self.profile.skill_files(SOURCE, Path(__file__).parent / "skills")
        offer_skills(self, load_skills(files), self._attendant)
        self.spawn(self._attendant.watch())

    def world(self) -> World:
        return self._world()

    def pose(self, at: float | None = None) -> Pose | None:
        if not self._poses or at is None:
            return self._poses[-1][1] if self._poses else None
        return min(reversed(self._poses), key=lambda stamped: abs(stamped[0] - at))[1]

    async def located(self) -> None:
        await self._world.until_ready()
        try:
            async with wall_timeout(PATIENCE):
                while not self._poses:
                    await wall_sleep(0.02)
        except TimeoutError:
            raise Unavailable("pose is silent") from None

    async def drive(self, skill: str, arguments: Mapping[str, str]) -> None:
        await self._navigation.run(Request(skill, arguments))

    async def move(self, skill: str, arguments: Mapping[str, str]) -> None:
        await self._motor.run(Request(skill, arguments))

    def face(self) -> str | None:
        time, serialised = self._faces
        if self.now() - time > FRESH_FACE:
            return None
        faces = deserialize_message(serialised, msg.Faces)
        distances = [
            math.hypot(*faces.positions[3 * i : 3 * i + 3]) for i in range(len(faces.names))
        ]
        return min(zip(distances, faces.names, strict=True), default=(0.0, None))[1]

    async def enrol(self, name: str) -> None:
        await self.call(self._gallery, srv.Operate.Request(command="enrol", arguments=[name]))

    async def query(self, pattern: str) -> list[str]:
        try:
            return list(
                (await self.call(self._kb, srv.Query.Request(terms=[pattern]))).answer.values
            )
        except (Refused, Unavailable):  # the site's own lists still serve
            return []

    def _hear(self, text: str, speaker: str) -> bool:
        if not self._attendant.is_listening:
            return False
        aside = any(act.action in _ABOUT_THE_ERRAND for act in parse(text).acts)
        return not aside and self._attendant.hear(text)

    def _locate(self, message: PoseWithCovarianceStamped) -> None:
        self._poses.append(
            (convert.seconds(message.header.stamp), pose_from_msg(message.pose.pose))
        )

    def _see_faces(self, serialised: bytes) -> None:
        self._faces = (self.now(), serialised)

    def _tell(self, facts: frozenset[Fact]) -> None:
        self._facts.publish(convert.beliefs_to_msg({ROBOT: facts}, SOURCE, self.now()))
