"""Which programs are sessions, what their steps may be given, and their steps in words."""

import functools
import math
import re
from collections.abc import Mapping

from tandem_core.colours import COLOURS, Rgb
from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.files import read_text
from tandem_core.library import parse_item
from tandem_core.names import plain
from tandem_core.program import Program, Step
from tandem_core.schema import did_you_mean
from tandem_therapy.store import SHIPPED

PREVIEW = "session preview"
"""The name under which a session that is being built is run."""

STAGECRAFT = frozenset({"speak", "play_sound", "move", "lights", "wait_for_button", "breakpoint"})
WAITS = frozenset({"wait_for_button", "breakpoint"})

LIGHTS = ("eyes", "ears", "chest", "feet")
HUES: dict[str, Rgb] = {
    **{name: rgb for name, rgb in COLOURS.items() if name not in ("black", "grey", "brown")},
    "white": (1.0, 1.0, 1.0),
    "off": (0.0, 0.0, 0.0),
}
CHOICES = {
    "colour": tuple(HUES),
    "part": ("all", *LIGHTS),
    "button": ("any", "left", "right", "chest", "head"),
}
RANGES = {
    "distance": (-3.0, 3.0, "metres"),
    "angle": (-math.tau - 0.01, math.tau + 0.01, "radians"),
    "seconds": (0.0, 1800.0, "seconds"),
}
_BUTTONS = {"any": "a button", "left": "the left foot", "right": "the right foot"}


def is_session(program: Program) -> bool:
    alone = not (program.roles or program.arguments) and plain(program.name) != PREVIEW
    calls = set(program.calls)
    return alone and (bool(calls & STAGECRAFT) or calls <= {"walk", "turn", "approach"})


@functools.cache
def shipped() -> dict[str, Program]:
    items = (parse_item(read_text(file), file) for file in sorted(SHIPPED.glob("sessions/*.yaml")))
    return {plain(item.name): item for item in items if isinstance(item, Program)}


def catalogue(programs: Mapping[str, Program]) -> dict[str, Program]:
    """By plain name. The robot's own copy hides the one that comes with Tandem."""
    return {
        name: each for name, each in sorted({**shipped(), **programs}.items()) if is_session(each)
    }


def find(name: str, programs: Mapping[str, Program]) -> Program:
    known = catalogue(programs)
    for wanted in (plain(name), plain(f"{name} session")):
        if wanted in known:
            return known[wanted]
    raise BadInput(f"no session is called {name!r}; {did_you_mean(name, known)}")


def one_of(argument: str, value: str) -> str:
    if plain(value) not in CHOICES[argument]:
        detail = f"there is no {argument} {value!r}; {did_you_mean(value, CHOICES[argument])}"
        raise SkillFailed(Failure.BAD_ARGUMENTS, argument, detail)
    return plain(value)


def within(argument: str, value: str) -> float:
    low, high, unit = RANGES[argument]
    if not low <= (number := as_number(value)) <= high:
        detail = f"the {argument} must be from {low:.3g} to {high:.4g} {unit}, not {value!r}"
        raise SkillFailed(Failure.BAD_ARGUMENTS, argument, detail)
    return number


def as_number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def literal(text: str) -> str:
    """A leading dollar sign would name a program's argument. The full-width one does not."""
    return re.sub(r"^\$", "\uff04", text.strip())


def is_wait(step: Step) -> bool:
    """Whether all that it does is to wait for the therapist."""
    return plain(step.do) in WAITS


def is_content(step: Step) -> bool:
    """Whether it gives the patients something to hear or to watch, and so is worth repeating."""
    return any(part.do and plain(part.do) not in {*WAITS, "lights"} for part in step.walk())


def sentences(text: str) -> list[str]:
    ends = r"(?<!\bMr\.)(?<!\bMs\.)(?<!\bDr\.)(?<!\bSt\.)(?<!\bMrs\.)(?<=[.?!])\s+|\s*\n\s*"
    return [sentence for sentence in map(_one_line, re.split(ends, text)) if sentence]


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def speaking_time(sentence: str) -> float:
    """Seconds that the robot's voice takes over it, to within about a tenth."""
    letters, digits = sum(map(str.isalpha, sentence)), sum(map(str.isdigit, sentence))
    return 0.93 + 0.06 * letters + 0.32 * digits + 0.5 * len(re.findall("[,;:]", sentence))


def clock(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"


def button_words(button: str) -> str:
    return _BUTTONS.get(button, f"the {button}")


def describe(step: Step) -> str:
    if step.says:
        return step.says
    if step.parallel or step.steps:
        parts = map(describe, step.parallel or step.steps)
        return (" + " if step.parallel else ", then ").join(parts)
    if step.net:
        return "A Petri net"
    if step.retry:
        return "Try again"
    if not step.do:
        return f"Wait {step.wait:g} s" if step.wait is not None else "Wait until " + step.until[0]
    return _call(plain(step.do), step.arguments)


def _call(skill: str, given: Mapping[str, str]) -> str:
    match skill, given:
        case "speak", {"text": text}:
            return f"Say “{_one_line(text)}”"
        case "play_sound", {"sound": sound}:
            return f"Play “{sound}”"
        case "move", {"motion": motion}:
            return f"Move: {motion}"
        case "lights", {"colour": colour}:
            part = given.get("part", "all")
            glow = f", glowing for {given['seconds']} s" if "seconds" in given else ""
            return f"{'Lights' if part == 'all' else part.capitalize()} {colour}{glow}"
        case "walk", {"distance": text} if math.isfinite(metres := as_number(text)):
            return f"Walk {abs(metres):g} m {'back' if metres < 0 else 'forwards'}"
        case "turn", {"angle": text} if math.isfinite(angle := as_number(text)):
            return f"Turn {abs(math.degrees(angle)):.0f}° to the {'right' if angle < 0 else 'left'}"
        case "approach", _:
            return "Go to the nearest person"
        case "wait_for_button", _:
            return f"Wait for {button_words(given.get('button', 'any'))}"
        case "breakpoint", _:
            return f"Breakpoint: {given['title']}" if given.get("title") else "Breakpoint"
    return " ".join([skill.replace("_", " ").capitalize(), *given.values()])
