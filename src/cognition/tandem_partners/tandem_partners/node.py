"""The node that keeps an interaction agent for each person."""

from pathlib import Path
from typing import Any

from std_msgs.msg import Bool, String

from tandem_core import schema
from tandem_core.clock import now
from tandem_core.errors import BadInput
from tandem_core.facts import Fact
from tandem_core.files import shipped
from tandem_core.names import ROBOT
from tandem_core.turns import State
from tandem_msgs import msg, srv
from tandem_partners.acquaintances import Acquaintances, Means
from tandem_partners.company import Company
from tandem_partners.initiatives import Initiatives
from tandem_partners.robot import Robot
from tandem_ros import convert, qos
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import RequestClient

NAME = "partners"
SCREEN = "partners/screen"


class PartnersNode(TandemNode):
    optional_inputs = ("dialogue/doubtful",)

    def __init__(self, **options: Any) -> None:
        super().__init__(NAME, **options)
        file = self.parameter("initiatives", "", "What it may do unasked, if not the usual file.")
        path = Path(file).expanduser() if file else shipped("config", "initiatives.yaml")
        world = WorldMirror(self)
        screen = self.create_publisher(String, SCREEN, qos.LATCHED)
        self._robot = Robot(
            world,
            Interlocutor(self, lambda text, speaker: self._company.hear(text, speaker)),
            RequestClient(self).run,
            lambda text: screen.publish(String(data=text)),
            lambda: bool(screen.get_subscription_count()),
            Acquaintances(self.folder / "private" / "partners.acquaintances"),
        )
        initiatives = schema.load(Initiatives, path).initiatives
        self._company: Company = Company(self._robot, initiatives, self._publish)
        self._company.takes_initiative = self.parameter("initiative", False, "Act unasked.")
        world.on_facts.append(self._company.stir)

        self._agents = self.create_publisher(msg.Partners, NAME, qos.LATCHED)
        self._facts = self.create_publisher(msg.Facts, "facts", qos.LATCHED)
        self._shown = ""
        self._told: frozenset[Fact] | None = None
        self._idle = self._stopped = False
        self.create_subscription(msg.Progress, "executive/progress", self._follow, qos.EVENTS)
        self.create_subscription(msg.DialogueStatus, "dialogue/status", self._note, qos.LATCHED)
        self.create_subscription(Bool, "stopped", self._note, qos.LATCHED)
        self.create_subscription(
            String, "dialogue/doubtful", lambda _: self._robot.misheard.append(now()), qos.EVENTS
        )
        self.serve(srv.Operate, f"{NAME}/operate", self._operate)
        self.spawn(self._company.keep())

    def _follow(self, progress: msg.Progress) -> None:
        self._company.follow(convert.progress_from_msg(progress))

    def _note(self, message: msg.DialogueStatus | Bool) -> None:
        if isinstance(message, Bool):
            self._stopped = message.data
        else:
            self._idle = message.state == State.IDLE
        self._company.is_free = self._idle and not self._stopped

    def _operate(self, request: srv.Operate.Request, _: srv.Operate.Response) -> None:
        people = self._robot.acquaintances
        match request.command, *request.arguments:
            case "initiative", "on" | "off" as switch:
                self._company.takes_initiative = switch == "on"
            case "quiet", "on" | "off" as switch:
                self._robot.must_be_quiet = switch == "on"
            case "introduce", name:
                people.introduce(name)
            case "introduce", name, "speech" | "screen" | "gesture" as means:
                people.introduce(name, Means(means))
            case "forget", name:
                people.forget(name)
            case _:
                raise BadInput(
                    "the commands are `initiative on|off`, `quiet on|off`, "
                    "`introduce NAME [speech|screen|gesture]` and `forget NAME`"
                )
        self._company.stir()

    def _publish(self) -> None:
        if (facts := self._company.facts) != self._told:
            self._told = facts
            self._facts.publish(convert.beliefs_to_msg({ROBOT: facts}, NAME, self.now()))
        rows = self._company.summaries
        if repr(rows) != self._shown:  # as text, since no NaN equals another
            self._shown = repr(rows)
            message = msg.Partners(
                names=[row.name for row in rows],
                members=[",".join(row.members) for row in rows],
                known=[row.known for row in rows],
                means=[row.means.value for row in rows],
                trust=[row.trust for row in rows],
                commitment=[row.commitment for row in rows],
                goals=[row.goal for row in rows],
                states=[str(row.state) for row in rows],
            )
            message.header.stamp = convert.stamp(self.now())
            self._agents.publish(message)
