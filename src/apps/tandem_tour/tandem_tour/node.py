"""The tour guide as a node: an interlocutor that runs skills through the executive."""

import asyncio
import contextlib
from typing import Any

import numpy as np
from std_msgs.msg import Bool, String

from tandem_core.clock import now
from tandem_core.errors import BadInput, Refused, Unavailable
from tandem_core.names import plain
from tandem_core.planar import Pose
from tandem_core.repertoire import Repertoire
from tandem_core.schema import did_you_mean
from tandem_language import parse
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.frames import Frames
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import RequestClient, SkillsMirror
from tandem_tour.guide import Guide, Habits
from tandem_tour.policies import Localisation
from tandem_tour.robot import Drive, Robot
from tandem_tour.statistics import Logbook
from tandem_tour.wishes import Want, Wish, wish_in

COMMANDS = {
    "lead": Want.LEAD,
    "tour": Want.TOUR,
    "pause": Want.PAUSE,
    "resume": Want.GO_ON,
    "next": Want.NEXT,
    "cancel": Want.CANCEL,
}

SAVING = 60.0
"""Seconds between saves of the time on duty. The end of a mission is saved at once."""


class TourNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("tour", **options)
        habits = Habits(
            self.parameter(
                "give_up",
                Habits.give_up,
                "Seconds blocked or lost until a mission fails.",
                (1, 3600),
            ),
            self.parameter(
                "roam_after", Habits.roam_after, "Seconds alone until it seeks visitors.", (1, 1e9)
            ),
        )
        self._world = WorldMirror(self)
        self._skills = SkillsMirror(self)
        self._frames = Frames(self)
        self._localisation = self.create_client(srv.Operate, "localization/operate")
        self._logbook = Logbook(self.folder / "private" / "missions.json")
        self._robot = Robot(
            self.profile.title,
            self.site,
            Interlocutor(self, self._hear),
            RequestClient(self).run,
            lambda: self._world().scene,
            self._search,
        )
        self.guide = Guide(self._robot, self._logbook, habits)

        self._statistics = self.create_publisher(msg.Outline, "tour/statistics", qos.LATCHED)
        self._logbook.on_save.append(self._show)
        self._show()
        self.create_subscription(msg.NavigationStatus, "navigation/status", self._note, qos.LATCHED)
        self.create_subscription(msg.ZoneEvent, "navigation/zones", self._cross, qos.EVENTS)
        self.create_subscription(String, "localization/quality", self._judge, qos.LATCHED)
        self.create_subscription(Bool, "stopped", self._stop, qos.LATCHED)
        self.create_subscription(msg.Faces, "faces", self._recognise, qos.STREAM)
        self.serve(srv.Operate, "tour/operate", self._operate)
        self.spawn(self.guide.run())
        self.spawn(self._keep_time())

    def _hear(self, text: str, _: str) -> bool:
        world = self._world()
        vocabulary = Repertoire(self._skills.skills, world.library.programs).vocabulary(world)
        return self.guide.grant(wish_in(parse(text, vocabulary), self.site, self.guide.engaged))

    def _operate(self, request: srv.Operate.Request, response: srv.Operate.Response) -> None:
        if request.command == "statistics":
            response.answer = [
                f"{name}: {value}" for name, value in self._logbook.statistics.rows()
            ]
            return
        if request.command not in COMMANDS:
            hint = did_you_mean(request.command, [*COMMANDS, "statistics"])
            raise BadInput(f"no command is called {request.command!r}; {hint}")
        names = self.site.names
        for name in request.arguments:
            if plain(name) not in names:
                raise BadInput(f"no place is called {name!r}; {did_you_mean(name, names)}")
        if (request.command == "lead") != bool(request.arguments):
            raise BadInput("`lead` takes one or more places, and the other commands none")
        places = tuple(names[plain(name)] for name in request.arguments)
        if not self.guide.grant(Wish(COMMANDS[request.command], places)):
            raise Refused(f"there is no mission that `{request.command}` applies to")

    async def _search(self) -> None:
        if self._localisation.service_is_ready():  # another localisation may have no such service
            with contextlib.suppress(Unavailable, Refused):
                await self.call(self._localisation, srv.Operate.Request(command="search"))

    def _note(self, status: msg.NavigationStatus) -> None:
        self.guide.drove(Drive(*(getattr(status, field) for field in Drive._fields)))

    def _cross(self, event: msg.ZoneEvent) -> None:
        if event.entered and event.kind != "room":
            self.guide.entered(event.zone)

    def _judge(self, message: String) -> None:
        known = message.data in tuple(Localisation)
        self._robot.localisation = Localisation(message.data) if known else Localisation.BAD

    def _stop(self, message: Bool) -> None:
        self._robot.stopped = message.data

    def _recognise(self, faces: msg.Faces) -> None:
        if len(faces.positions) != 3 * len(faces.names):
            raise BadInput("needs a position for each name", "faces")
        for name, spot in zip(faces.names, np.reshape(faces.positions, (-1, 3)), strict=True):
            if name:
                if faces.header.frame_id not in ("", convert.FRAME):
                    spot = self._frames.pose(faces.header.frame_id, convert.FRAME) @ [*spot, 1]
                self._robot.names[name] = (now(), Pose(spot[0], spot[1]))

    def _show(self) -> None:
        self.trouble = self._logbook.trouble
        labels, figures = map(list, zip(*self._logbook.statistics.rows(), strict=True))
        blank = [""] * len(labels)
        outline = msg.Outline(labels=labels, details=figures, kinds=blank, states=blank)
        outline.parents, outline.values = [-1] * len(labels), [float("nan")] * len(labels)
        self._statistics.publish(outline)

    async def _keep_time(self) -> None:
        while True:
            for _ in range(int(SAVING)):
                await asyncio.sleep(1)
                self._logbook.add(seconds=1)
                if self._statistics.get_subscription_count():
                    self._show()
            self._logbook.save()

    async def close(self) -> None:
        await super().close()
        self._logbook.save()
