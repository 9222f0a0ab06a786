"""The console's view of the goal stack."""

from pathlib import Path

from tandem_console.markup import Element, icon, sentence, tag
from tandem_console.ros.panel import Console, Panel
from tandem_msgs import msg
from tandem_reasoner.errand import GOALS, Standing
from tandem_ros import qos

_PILLS = {
    Standing.ACTIVE: ("robot", "Under way"),
    Standing.DONE: ("good", "Done"),
    Standing.FAILED: ("bad", "Given up"),
}
_MARKS = {Standing.DONE: "check", Standing.FAILED: "close", Standing.ACTIVE: "flag"}


class GoalsPanel(Panel):
    title = "Goals"
    icon = "flag"
    order = 5
    styles = Path(__file__).with_name("panel.css")

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._outline = msg.Outline()
        self.subscribe(msg.Outline, GOALS, self._note, qos.LATCHED)

    def view(self) -> Element | None:
        outline = self._outline
        if "reasoner" not in self.node.profile.nodes:
            return None
        if not outline.labels:
            return tag("p.empty", "Give me an errand, and my goals and subgoals show here.")
        tone, words = _PILLS[Standing(outline.states[0])]
        return tag(
            ".goals",
            tag("header", tag("h3", outline.labels[0]), tag(f"span.pill.{tone}", words)),
            self._below(0),
            tag("p.reason", sentence(outline.details[0]) + ".") if outline.details[0] else None,
            tag("p.empty", f"{outline.values[0]:.0f} Soar decisions since I started"),
        )

    def _below(self, parent: int) -> Element | None:
        rows = [row for row, above in enumerate(self._outline.parents) if above == parent]
        return tag("ol", map(self._row, rows)) if rows else None

    def _row(self, row: int) -> Element:
        outline = self._outline
        kind, state = outline.kinds[row], Standing(outline.states[row])
        skill_mark = "play_arrow" if state == Standing.ACTIVE else "subdirectory_arrow_right"
        mark = _MARKS.get(state, "more_horiz") if kind == "goal" else skill_mark
        line = tag(
            f".line.{kind}.{state}",
            tag("span.mark", icon(mark)),
            tag("span.what", sentence(outline.labels[row])),
            tag("code", outline.details[row]),
        )
        return tag("li", line, self._below(row))

    def _note(self, outline: msg.Outline) -> None:
        self._outline = outline
