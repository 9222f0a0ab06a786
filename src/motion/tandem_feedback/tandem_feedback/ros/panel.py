"""The teacher's buttons, in the console."""

from typing import Literal

from std_msgs.msg import String

from tandem_console.markup import Element, call, tag
from tandem_console.ros.panel import Console, Panel, action
from tandem_feedback.pupil import Phase
from tandem_msgs.srv import Operate
from tandem_ros import qos

Command = Literal["go", "punish", "end", "forwards", "back", "left", "right"]

ADVICE = {
    Phase.OFF: "The robot drives, and you press a button whenever it does wrong.",
    Phase.BLIND: "The robot stands until its sensors report.",
    Phase.DRIVING: "It is driving as it has learned to.",
    Phase.BY_HAND: "Move it to a good place, a little before its mistake.",
}


class FeedbackPanel(Panel):
    title = "Driving lesson"
    icon = "thumb_down"

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._phase: Phase | None = None
        if "feedback" in self.node.profile.nodes:
            self._controls = self.node.create_client(Operate, "feedback/operate")
            self.subscribe(String, "feedback/phase", self._note, qos.LATCHED)

    def view(self) -> Element | None:
        if self._phase is None:
            return None
        offered = {
            Phase.OFF: {"go": "Start"},
            Phase.BLIND: {"end": "End"},
            Phase.DRIVING: {"punish": "That was wrong", "end": "End"},
            Phase.BY_HAND: {"go": "Go on"}
            | {way: way.capitalize() for way in ("left", "forwards", "back", "right", "end")},
        }[self._phase]
        buttons = [
            tag(
                "button" if number else "button.primary", words, does=call("press", command=command)
            )
            for number, (command, words) in enumerate(offered.items())
        ]
        return tag("div", tag("p", ADVICE[self._phase]), tag(".inline", *buttons))

    @action
    async def press(self, command: Command) -> None:
        await self.node.call(self._controls, Operate.Request(command=command))

    def _note(self, phase: String) -> None:
        self._phase = Phase(phase.data)
