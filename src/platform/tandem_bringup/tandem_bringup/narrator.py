"""Telling a scenario on the terminal as it is played."""

from rich.console import Console
from rich.text import Text

from tandem_bringup.rehearsal import Line
from tandem_bringup.scenario import Deed, Scenario
from tandem_core.names import ROBOT
from tandem_core.workspace import PERSON

_VERBS = {"touch": "touches", "push": "pushes", "leave": "leaves the room", "return": "comes back"}
_STATES = {"place": "at", "held_by": "held by", "on": "on", "covered_by": "covered by"}


class Narrator:
    """With no console it is silent."""

    def __init__(self, console: Console | None) -> None:
        self._console = console
        self._robot = ROBOT
        self._person = ""
        self._names: dict[str, str] = {}

    def begin(self, robot: str, scenario: Scenario) -> None:
        self._robot = robot
        self._person = next(iter(scenario.names), "")
        props = [*scenario.things, *(cue.add for cue in scenario.steps if cue.add)]
        self._names = {p.id: f"the {p.name or p.label or f'{p.colour} {p.shape}'}" for p in props}
        if self._console:
            self._console.rule(Text(robot, "bold"))

    def caption(self, text: str) -> None:
        self._print(Text(f"\n{text}", "bold"))

    def line(self, line: Line) -> None:
        who, style = (self._robot, "cyan") if line.speaker == ROBOT else ("Person", "yellow")
        self._print(Text.assemble((f"{line.time:6.1f} ", "dim"), (f"{who:>7}: ", style), line.text))

    def deed(self, deed: Deed) -> None:
        words = [deed.who or self._person, _VERBS.get(deed.action, f"{deed.action}s")]
        words += [self._names.get(deed.object, "")]
        if deed.other:
            words += ["with", self._names.get(deed.other, deed.other)]
        if deed.to:
            words += ["aside" if deed.to == PERSON else f"to {self._names.get(deed.to, deed.to)}"]
        self.aside(*words)

    def aside(self, *words: str) -> None:
        self._print(Text(f"{'':16}({' '.join(filter(None, words))})", "italic dim"))

    def confirmed(self, thing: str, key: str, value: str | None) -> None:
        state = f"{_STATES[key]} {self._names.get(value or '', value or 'nothing')}"
        self.true(f"{self._names.get(thing, thing)} is {state}")

    def true(self, words: str) -> None:
        self._print(Text(f"{'':8}  true: {words}", "green"))

    def failed(self, cause: str) -> None:
        self._print(Text(f"{'':8}FAILED: {cause}", "bold red"))

    def _print(self, text: Text) -> None:
        if self._console:
            self._console.print(text, soft_wrap=True)
