"""Text scripts, as the Nao therapy system of Martín and others wrote its sessions.

In a script `move` and `music` only start something, and `wait task` waits for it to end. In a
program a step ends before the next starts. So all that lies between the two becomes a group.
"""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tandem_core.errors import BadInput, SkillFailed
from tandem_core.files import filled_lines
from tandem_core.names import plain
from tandem_core.program import Step
from tandem_core.schema import did_you_mean
from tandem_therapy import sessions
from tandem_therapy.store import name_of

INSTRUCTIONS = ("move", "music", "light", "say", "walk", "turn", "wait", "breakpoint", "format")
MOST_LINES = 5000

_TASKS = {"mov": "move", "move": "move", "music": "music", "light": "light"}


@dataclass(frozen=True)
class _Line:
    number: int
    step: Step | None = None
    starts: str = ""
    joins: str = ""
    """The kinds of task that it starts and waits for. It may wait for "all"."""
    until: int = 0
    """For a task, the number of the line that comes after it has ended."""


def parse_script(text: str, source: str) -> tuple[tuple[Step, ...], list[str]]:
    """The steps, and notes on where their timing is not quite the script's."""
    lines: list[_Line] = []
    for number, written in filled_lines(text, source):
        if not written.startswith(("#", "//")):
            if len(lines) == MOST_LINES:
                raise BadInput(f"has more than {MOST_LINES} instructions", source)
            try:
                lines.append(_line(number, written))
            except ValueError as error:
                raise BadInput(str(error), source, f"line {number}") from error
            except SkillFailed as failed:
                raise BadInput(failed.detail, source, f"line {number}") from failed
    notes: list[str] = []
    steps = _nested([_with_end(lines, index) for index in range(len(lines))], notes)
    if not steps:
        raise BadInput("has no instructions", source)
    return tuple(steps), sorted(set(notes))


def _line(number: int, written: str) -> _Line:
    word, rest = (*written.split(maxsplit=1), "")[:2]
    word = plain(word)
    if word not in INSTRUCTIONS:
        raise ValueError(
            f"there is no instruction {word[:40]!r}; {did_you_mean(word, INSTRUCTIONS)}"
        )
    rest = (rest if word == "say" else re.sub(r"(^|\s)#.*", "", rest)).strip()
    rest = rest[1:-1] if re.fullmatch(r"\"[^\"]*\"|'[^']*'|“[^“”]*”", rest) else rest
    match word, plain(rest).split():
        case "breakpoint", _:
            return _Line(number, _do("breakpoint", **{"title": rest} if rest else {}), joins="all")
        case "format", ["1"]:
            return _Line(number)
        case "format", _:
            raise ValueError(f"has format {rest!r}, and this version of Tandem reads format 1")
        case _, []:
            raise ValueError(f"`{word}` needs something after it")
        case "say", _:
            return _Line(number, _do("speak", text=rest))
        case "wait", words:
            return _wait(number, words)
        case ("walk" | "turn", _):
            return _Line(number, _travel(word, rest), joins="move")
    step = _task(word, rest)
    return _Line(number, step, starts=word, joins=word)  # it follows the last of its kind


def _task(word: str, rest: str) -> Step:
    if word == "move":
        return _do("move", motion=name_of(rest))
    if word == "music":
        return _do("play_sound", sound=name_of(rest))
    words = ["white" if each == "on" else each for each in plain(rest).split()]
    part = next((each for each in words if each in sessions.CHOICES["part"]), "all")
    colour = sessions.one_of("colour", " ".join(each for each in words if each != part))
    return _do("lights", colour=colour, part=part)


def _travel(word: str, rest: str) -> Step:
    if not math.isfinite(amount := sessions.as_number(rest)):
        raise ValueError(f"`{word}` needs a number with a decimal point, not {rest!r}")
    if word == "walk":
        return _do("walk", distance=f"{sessions.within('distance', rest):g}")
    return _do("turn", angle=f"{sessions.within('angle', str(math.radians(amount))):.4f}")


def _wait(number: int, words: list[str]) -> _Line:
    match words:
        case ["task"] | ["task", "all"]:
            return _Line(number, joins="all")
        case ["task", kind] if kind in _TASKS:
            return _Line(number, joins=_TASKS[kind])
        case ["press"]:
            return _Line(number, _do("wait_for_button"))
        case ["press", button]:
            return _Line(number, _do("wait_for_button", button=sessions.one_of("button", button)))
        case [seconds] if math.isfinite(sessions.as_number(seconds)):
            return _Line(number, Step(wait=sessions.within("seconds", seconds)))
    raise ValueError(
        f"cannot wait for {' '.join(words)!r}; write `wait task mov`, `wait task music`, "
        "`wait press left`, or seconds as in `wait 2.5`"
    )


def _do(skill: str, **arguments: str) -> Step:
    return Step(do=skill, arguments={name: sessions.literal(v) for name, v in arguments.items()})


def _with_end(lines: Sequence[_Line], index: int) -> _Line:
    line = lines[index]
    if line.starts == "light":  # it is over at once
        return replace(line, until=line.number + 1)
    ends = (each.number for each in lines[index + 1 :] if each.joins in (line.starts, "all"))
    return replace(line, until=next(ends, lines[-1].number + 1)) if line.starts else line


def _nested(lines: list[_Line], notes: list[str]) -> list[Step]:
    """Of the tasks that start together the longest is taken, with all that happens meanwhile."""
    steps: list[Step] = []
    while lines:
        if not lines[0].starts:
            steps += filter(None, [lines.pop(0).step])
            continue
        longest = max(_started_together(lines), key=lambda line: line.until)
        meanwhile = [line for line in lines if line.number < longest.until and line is not longest]
        lines = [line for line in lines if line.number >= longest.until]
        for task in meanwhile:
            for held in [line for line in lines if line.step and line.number < task.until][:1]:
                notes.append(f"line {held.number} now waits until line {task.number} has ended")
        beside = _nested(list(meanwhile), notes)
        parts = [Step(steps=tuple(beside))] if len(beside) > 1 else beside
        parts = [inner for part in parts for inner in part.parallel or [part]]
        assert longest.step is not None
        parts.insert(sum(line.number < longest.number for line in meanwhile), longest.step)
        steps.append(Step(parallel=tuple(parts)) if len(parts) > 1 else parts[0])
    return steps


def _started_together(lines: Sequence[_Line]) -> list[_Line]:
    together: list[_Line] = []
    for line in itertools.takewhile(lambda line: line.starts, lines):
        if line.starts != "light" and any(line.starts == each.starts for each in together):
            break
        together.append(line)
    return together
