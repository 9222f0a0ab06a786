"""What the builder and the tablet share."""

from pathlib import Path

from tandem_console.ros.panel import Console, Panel, Place
from tandem_core.program import Program
from tandem_msgs.msg import SessionStatus
from tandem_msgs.srv import Operate
from tandem_ros import qos
from tandem_therapy import sessions
from tandem_therapy.status import State, Status

STATIC = Path(__file__).parent.parent / "static"
STATUS = "therapy/status"


class TherapyPanel(Panel):
    place = Place.PAGE

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self.applies = "therapy" in self.node.profile.nodes
        self._status: Status | None = None
        if self.applies:
            self._operate = self.node.create_client(Operate, "therapy/operate")
            self.subscribe(SessionStatus, STATUS, self._note, qos.LATCHED)

    @property
    def status(self) -> Status | None:
        return self._status if self.applies and self.node.count_publishers(STATUS) else None

    @property
    def sessions(self) -> dict[str, Program]:
        return sessions.catalogue(self.console.world.library.current.programs)

    async def send(self, command: str, *arguments: str) -> None:
        await self.node.call(self._operate, Operate.Request(command=command, arguments=arguments))

    def _note(self, status: SessionStatus) -> None:
        steps, components = tuple(status.steps), tuple(status.components)
        state = State(status.state)
        self._status = Status(state, status.session, status.step, steps, status.note, components)
