"""The reasoner's node."""

import math
from pathlib import Path
from typing import Any

from std_msgs.msg import Bool, String

from tandem_core import extras
from tandem_core.errors import BadInput, Refused, Unavailable
from tandem_core.repertoire import Repertoire
from tandem_core.schema import did_you_mean
from tandem_core.skill import Request, load_skills
from tandem_core.world import World
from tandem_msgs import msg, srv
from tandem_reasoner.errand import GOALS, Row
from tandem_reasoner.goals import load_goals
from tandem_reasoner.reasoner import Reasoner, Settings
from tandem_reasoner.soar import Soar
from tandem_ros import convert, qos
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.loop import wall_sleep, wall_timeout
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import PATIENCE, TandemNode
from tandem_ros.skills import RequestClient, SkillsMirror, offer_skills


class ReasonerNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        extras.require("soar")
        super().__init__("reasoner", **options)
        files = self.parameter("goals", [""], "Goal files, named relative to the profile.")
        own = sorted(self.folder.glob("goals/*.y*ml"))
        settings = Settings(
            load_goals([*own, *(self.profile.file(name) for name in files if name)]),
            self.parameter("left_alone", [""], "Skills that are only for other skills to use."),
            self.parameter(
                "answer_within", Settings.answer_within, "Seconds to wait for an answer.", (1, 3600)
            ),
        )
        self._soar = Soar(self.parameter("chunking", True, "Whether Soar learns from subgoals."))
        self._world, self._skills = WorldMirror(self), SkillsMirror(self)
        self._executive = RequestClient(self)
        self._kb = self.create_client(srv.Query, "kb/query")
        self._goals = self.create_publisher(msg.Outline, GOALS, qos.LATCHED)
        voice = Interlocutor(self, lambda text, speaker: reasoner.hear(text, speaker))
        reasoner = Reasoner(self, voice, self._soar, settings, self.spawn, self._show)
        self.create_subscription(Bool, "stopped", lambda m: reasoner.note_stop(m.data), qos.LATCHED)
        self.create_subscription(
            String, "dialogue/heard", lambda m: reasoner.overhear(m.data), qos.EVENTS
        )
        self.serve(srv.Operate, "reasoner/operate", self._operate)
        skills = self.profile.skill_files("reasoner", Path(__file__).parents[1] / "skills")
        offer_skills(self, load_skills(skills), reasoner)

    def world(self) -> World:
        return self._world()

    def repertoire(self) -> Repertoire:
        return Repertoire(dict(self._skills.skills), self._world.library.current.programs)

    async def ready(self) -> None:
        try:
            async with wall_timeout(PATIENCE):
                while not self._skills.ready:
                    await wall_sleep(0.02)
        except TimeoutError:
            raise Unavailable("some of my skills are not there") from None

    async def run(self, request: Request) -> None:
        await self._executive.run(request)

    async def query(self, pattern: str) -> list[str]:
        try:
            response = await self.call(self._kb, srv.Query.Request(terms=[pattern]))
        except (Refused, Unavailable):  # then the person is asked instead
            return []
        return list(response.answer.values)

    async def close(self) -> None:
        await super().close()
        self._soar.close()

    def _operate(self, request: srv.Operate.Request, response: srv.Operate.Response) -> None:
        answers = {
            "decisions": lambda: [str(self._soar.decisions)],
            "chunks": lambda: self._soar.chunks,
        }
        if request.command not in answers:
            hint = did_you_mean(request.command, answers)
            raise BadInput(f"no command is called {request.command!r}; {hint}")
        response.answer = answers[request.command]()

    def _show(self, rows: list[Row]) -> None:
        outline = msg.Outline()
        outline.header.stamp = convert.stamp(self.now())
        outline.parents = [row.parent for row in rows]
        outline.labels = [row.label for row in rows]
        outline.kinds = [row.kind for row in rows]
        outline.states = [str(row.state) for row in rows]
        outline.details = [row.detail for row in rows]
        outline.values = [float(self._soar.decisions), *[math.nan] * (len(rows) - 1)]
        self._goals.publish(outline)
