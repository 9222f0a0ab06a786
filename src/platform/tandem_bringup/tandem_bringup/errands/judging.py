"""What must happen in an errand, by the simulator's truth and by what people can hear."""

import datetime
import math
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from tandem_bringup.stagehand import TrueScene
from tandem_core.facts import Fact
from tandem_core.names import ROBOT, plain

EARSHOT = 2.0
"""Metres from the robot within which it is heard."""

_NUMBERS = ("zero|no|none|nobody", "one", "two", "three", "four", "five", "six", "seven", "eight")


@dataclass(frozen=True)
class Moment:
    truth: TrueScene
    said: str = ""
    """By the robot, just now."""
    heard: str = ""

    def holds(self, *terms: str) -> bool:
        return Fact(*terms) in self.truth.facts

    def is_at(self, who: str, place: str) -> bool:
        return self.holds(who, "isAt", place) or self.holds(who, "isIn", place)

    def distance(self, name: str) -> float:
        """From the robot to a person or a thing."""
        agents, things = self.truth.agents, self.truth.things
        other = agents[name] if name in agents else things[name].thing if name in things else None
        return math.dist(agents[ROBOT].position[:2], other.position[:2]) if other else math.inf

    def told(self, person: str) -> str:
        return plain(self.said) if self.distance(person) <= EARSHOT else ""


@dataclass(frozen=True)
class Milestone:
    lacking: str
    """What is wrong if it never comes."""
    reached: Callable[[Moment], object]
    lasts: bool = False
    """Whether it must still hold at the end."""


def first_missed(milestones: Sequence[Milestone], moments: Sequence[Moment]) -> str:
    """Empty if all were reached, in their order."""
    at = 0
    for milestone in milestones:
        found = next((n for n in range(at, len(moments)) if milestone.reached(moments[n])), None)
        if found is None or (milestone.lasts and not milestone.reached(moments[-1])):
            return milestone.lacking
        at = found
    return ""


def mentions(text: str, words: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(plain(words))}(?!\w)", text))


def names_only(text: str, right: Collection[str], wrong: Collection[str]) -> bool:
    """Whether it names all that is right, and hedges with nothing that is wrong."""
    if not all(mentions(text, words) for words in right):
        return False
    for words in right:
        text = text.replace(plain(words), " ")
    return not any(mentions(text, words) for words in wrong)


def gives_number(text: str, number: int) -> bool:
    def says(n: int) -> bool:
        return bool(re.search(rf"\b({n}|{_NUMBERS[n]})\b", text.replace("no one", "nobody")))

    return [n for n in range(len(_NUMBERS)) if says(n)] == [number]


def tells_of(topic: str, title: str, today: datetime.date) -> Callable[[str], object]:
    """A test of whether some words are about a topic. Days are checked against the calendar."""
    topic = plain(topic)
    day = today + datetime.timedelta(days="tomorrow" in topic)
    weekday, date = f"{day:%A}".lower(), rf"\b{day.day}(st|nd|rd|th)?\b"
    patterns = {
        r"day of the month|\bdate\b": date,
        r"day of the week": weekday,
        r"\bday\b|today|tomorrow": f"{weekday}|{date}",
        r"\btime\b": r"\d[:.]\d\d|o'clock|\b(past|minutes to)\b",
        r"team": r"\b(team|country|affiliation|from|belong)\b",
        r"yourself|your name": re.escape(plain(title)),
        r"joke": r"\?.*\w|joke",
    }
    for about, pattern in patterns.items():
        if re.search(about, topic):
            return lambda text: re.search(pattern, text) and not text.startswith("sorry")
    words = [word for word in re.findall(r"\w+", topic) if len(word) > 3] or [topic]
    return lambda text: all(word in text for word in words) and not text.startswith("sorry")
