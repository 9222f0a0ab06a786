"""Which processes are alive, and what their nodes have to say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from tandem_console.markup import Element, sentence, tag

SILENCE = 4.0
"""Seconds without a report after which a process is down. Each reports every second."""


class Condition(StrEnum):
    WELL = "running"
    TROUBLED = "in trouble"
    DOWN = "down"
    ABSENT = "not started"


_TONES = dict(zip(Condition, ("good", "warn", "bad", "quiet"), strict=True))


@dataclass(frozen=True)
class Report:
    process: str
    node: str
    trouble: str
    time: float


class Health:
    def __init__(self, expected: Mapping[str, Sequence[str]]) -> None:
        self._expected = expected
        self._reports: dict[str, dict[str, Report]] = {}

    def note(self, report: Report) -> None:
        self._reports.setdefault(report.process, {})[report.node] = report

    def conditions(self, now: float) -> dict[str, Condition]:
        found = dict.fromkeys(self._expected, Condition.ABSENT)
        for process, reports in self._reports.items():
            if now - max(report.time for report in reports.values()) > SILENCE:
                found[process] = Condition.DOWN
            else:
                troubled = any(report.trouble for report in reports.values())
                found[process] = Condition.TROUBLED if troubled else Condition.WELL
        return found

    def badge(self, now: float) -> str:
        down = list(self.conditions(now).values()).count(Condition.DOWN)
        return f"{down} down" if down else ""

    def view(self, now: float) -> Element:
        return tag("ul.health", (self._card(*pair, now) for pair in self.conditions(now).items()))

    def _card(self, process: str, condition: Condition, now: float) -> Element:
        reports = self._reports.get(process, {})
        notes = [f"{each.node}: {each.trouble}" for each in reports.values() if each.trouble]
        if condition == Condition.DOWN:
            notes = [f"Silent for {now - max(each.time for each in reports.values()):.0f} s"]
        return tag(
            "li",
            tag(
                "header",
                tag("h3", sentence(process)),
                tag(f"span.pill.{_TONES[condition]}", sentence(condition)),
            ),
            tag("small", ", ".join(reports or self._expected[process])),
            (tag("p", note) for note in notes),
            key=process,
        )
