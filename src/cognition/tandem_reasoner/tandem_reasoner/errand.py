"""How far a command has got, and that put into words and rows for people."""

from dataclasses import dataclass, field
from enum import StrEnum

from tandem_core.world import World
from tandem_reasoner import wording
from tandem_reasoner.goals import Goal
from tandem_reasoner.soar import Subgoal

GOALS = "reasoner/goals"
"""The topic that carries the rows."""


class Standing(StrEnum):
    WAITING = "waiting"
    ACTIVE = "active"
    DONE = "done"
    FAILED = "failed"


@dataclass(frozen=True)
class Row:
    parent: int
    label: str
    kind: str
    state: str
    detail: str = ""


@dataclass
class Errand:
    text: str
    goals: list[Goal] = field(default_factory=list)
    index: int = 0
    """Of the goal in hand."""
    stack: tuple[Subgoal, ...] = ()
    """As Soar gave it with its last choice."""
    standing: Standing = Standing.ACTIVE
    reason: str = ""
    """Why it was given up."""

    def status(self, world: World) -> str:
        if not self.stack:
            return "I am working out what you asked for."
        action = self.stack[-1].by
        aim = self._aim()
        same = aim == wording.command(action, world)
        return f"I am {wording.doing(action, world)}{'' if same else f', in order to {aim}'}."

    def why(self, world: World) -> str:
        if self.reason:
            return f"Because {self.reason}."
        if not self.stack:
            return f'Because you said "{self.text}"'
        *above, innermost = (subgoal.by for subgoal in self.stack)
        purposes = [f", so that I can {wording.command(a, world)}" for a in reversed(above)]
        now = wording.doing(innermost, world)
        return f"I am {now}{''.join(purposes)}, because you asked me to {self._aim()}."

    def rows(self, world: World) -> list[Row]:
        rows = [Row(-1, self.text, "command", self.standing, self.reason)]
        for index, goal in enumerate(self.goals):
            if goal.series and index > self.index:
                continue
            past = Standing.DONE if index < self.index else Standing.WAITING
            state = self.standing if index == self.index else past
            rows.append(Row(0, goal.words, "goal", state, "; ".join(map(str, goal.state))))
            for subgoal in self.stack if state == Standing.ACTIVE else ():
                running = Standing.ACTIVE if subgoal is self.stack[-1] else Standing.WAITING
                words = wording.command(subgoal.by, world)
                rows.append(Row(len(rows) - 1, words, "skill", running, str(subgoal.desired)))
        return rows

    def _aim(self) -> str:
        return self.goals[min(self.index, len(self.goals) - 1)].words
