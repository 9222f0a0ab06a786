"""The therapy node."""

from dataclasses import asdict
from typing import Any

from sensor_msgs.msg import Joy

from tandem_core.skill import load_skills
from tandem_description import body_of
from tandem_msgs import msg, srv
from tandem_ros import qos
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.node import TandemNode
from tandem_ros.skills import offer_skills
from tandem_therapy import sessions
from tandem_therapy.actor import Actor
from tandem_therapy.buttons import Presses
from tandem_therapy.check import SKILLS
from tandem_therapy.components import Components
from tandem_therapy.conductor import Conductor
from tandem_therapy.controls import Controls, Order
from tandem_therapy.host import Host
from tandem_therapy.journal import Journal
from tandem_therapy.ros.robot import RosRobot
from tandem_therapy.ros.stack import RosStack
from tandem_therapy.status import Status
from tandem_therapy.store import Store


class TherapyNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("therapy", **options)
        profile, body, components = self.profile, body_of(self.profile), Components()
        self._stack = stack = RosStack(self)
        self._voice = Interlocutor(self, lambda text, _: self._host.hear(text))
        robot = RosRobot(self, body, components, self._voice.say)
        actor = Actor(robot, Store(self.folder, body), profile.base, components)
        self._conductor = conductor = Conductor(stack, actor, Journal(self.folder))
        self._controls = Controls(conductor, stack, actor)
        self._host = Host(self._controls, stack, actor, self._voice, self._names, profile.title)
        self._presses = Presses()

        self._shown: Status | None = None
        self._status = self.create_publisher(msg.SessionStatus, "therapy/status", qos.LATCHED)
        actor.on_change = components.on_change = conductor.on_change = self._show
        stack.library.on_change.append(self._show)
        stack.on_stopped = conductor.watch_stop
        self.create_subscription(Joy, "joy", self._press, qos.EVENTS)
        self.serve(srv.Operate, "therapy/operate", self._operate)
        offer_skills(self, load_skills(profile.skill_files("therapy", SKILLS)), actor)
        actor.light(actor.colours)
        self._show()

    def _names(self) -> list[str]:
        known = sessions.catalogue(self._stack.library.current.programs)
        return [session.name for session in known.values()]

    async def _operate(self, request: srv.Operate.Request, response: srv.Operate.Response) -> None:
        if request.command == "list":
            await self._stack.library.latest()
            response.answer = self._names()
        else:
            await self._controls.obey(Order.of(request.command, *request.arguments), "tablet")

    def _press(self, joy: Joy) -> None:
        for button in self._presses(joy.header.frame_id, joy.buttons):
            self._host.press(button)

    def _show(self) -> None:
        self._voice.take(self._host.stance)
        self.trouble = self._conductor.trouble
        if (status := self._conductor.status) != self._shown:
            self._shown = status
            self._status.publish(msg.SessionStatus(**asdict(status) | {"state": str(status.state)}))
