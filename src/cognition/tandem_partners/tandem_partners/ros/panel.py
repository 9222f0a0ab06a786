"""The console's view of the interaction agents, and the screen on which the robot writes."""

import math
from pathlib import Path

from std_msgs.msg import String

from tandem_console.markup import Element, sentence, tag
from tandem_console.ros.panel import Console, Panel, Place
from tandem_msgs import msg
from tandem_partners.node import NAME, SCREEN
from tandem_ros import qos

_HEADINGS = ("Who", "Addressed by", "Trust", "Goal", "Commitment")


class PartnersPanel(Panel):
    title = "Partners"
    icon = "group"
    order = 35
    styles = Path(__file__).with_name("panel.css")

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._agents = msg.Partners()
        self.subscribe(msg.Partners, NAME, self._note, qos.LATCHED)

    def view(self) -> Element | None:
        if not self._agents.names:
            return None
        headings = tag("tr", [tag("th", heading, scope="col") for heading in _HEADINGS])
        return tag("table.partners", headings, map(self._row, range(len(self._agents.names))))

    def _row(self, row: int) -> Element:
        agents = self._agents
        goal = f"{sentence(agents.goals[row])} ({agents.states[row]})" if agents.goals[row] else ""
        return tag(
            "tr",
            tag("th", agents.names[row], "" if agents.known[row] else " (new)", scope="row"),
            tag("td", sentence(agents.means[row])),
            tag("td", _chance(agents.trust[row])),
            tag("td", goal),
            tag("td", _chance(agents.commitment[row])),
        )

    def _note(self, agents: msg.Partners) -> None:
        self._agents = agents


class ScreenPanel(Panel):
    title = "For you"
    place = Place.SIDE
    order = 1

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._text = ""
        self.subscribe(String, SCREEN, self._note, qos.LATCHED)

    def view(self) -> Element | None:
        return tag("p.for-you", self._text, role="alert") if self._text else None

    def _note(self, text: String) -> None:
        self._text = text.data


def _chance(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.0%}"
