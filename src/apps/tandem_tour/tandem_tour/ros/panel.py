"""The console's tab for the guide's statistics."""

from pathlib import Path

from tandem_console.markup import Element, tag
from tandem_console.ros.panel import Console, Panel
from tandem_msgs.msg import Outline
from tandem_ros import qos


class TourPanel(Panel):
    title = "Missions"
    icon = "tour"
    order = 5
    styles = Path(__file__).parents[1] / "static" / "tour.css"

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._figures: list[tuple[str, str]] = []
        if "tour" in self.node.profile.nodes:
            self.subscribe(Outline, "tour/statistics", self._note, qos.LATCHED)

    def view(self) -> Element | None:
        tiles = [tag("div", tag("dt", name), tag("dd", figure)) for name, figure in self._figures]
        return tag("dl.missions", tiles) if tiles else None

    def _note(self, outline: Outline) -> None:
        self._figures = list(zip(outline.labels, outline.details, strict=False))
