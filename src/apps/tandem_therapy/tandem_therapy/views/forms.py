"""Each kind of step that the builder offers: its fields, and the step that they make."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tandem_console.markup import Element, tag
from tandem_core.errors import BadInput, SkillFailed
from tandem_core.names import plain
from tandem_core.program import Step
from tandem_therapy import sessions
from tandem_therapy.sessions import CHOICES, as_number

LONGEST_TEXT = 4000

WAIT = "wait"


@dataclass(frozen=True)
class Kind:
    label: str
    icon: str
    new: Step


def _do(skill: str, **arguments: str) -> Step:
    return Step(do=skill, arguments=arguments)


KINDS = {
    "speak": Kind("Speech", "chat_bubble", _do("speak", text="")),
    "play_sound": Kind("Music", "music_note", _do("play_sound", sound="greeting")),
    "move": Kind("Movement", "accessibility_new", _do("move", motion="wave")),
    "lights": Kind("Lights", "lightbulb", _do("lights", colour="blue", part="all")),
    "walk": Kind("Walk", "directions_walk", _do("walk", distance="0.3")),
    "turn": Kind("Turn", "rotate_left", _do("turn", angle="0.7854")),
    WAIT: Kind("Quiet time", "hourglass_empty", Step(wait=3)),
    "wait_for_button": Kind("Wait for a button", "touch_app", _do("wait_for_button")),
    "breakpoint": Kind("Breakpoint", "flag", _do("breakpoint")),
}


def kind_of(step: Step) -> str:
    if step.wait is not None:
        return WAIT
    return "" if plain(step.do) == WAIT else plain(step.do)  # `do: wait` is a slip, and no wait


def fields(step: Step, sounds: Sequence[str], motions: Sequence[str]) -> list[Element]:
    """A step of any other kind has none: the builder can only move it or delete it."""
    given = step.arguments
    match kind_of(step):
        case "speak":
            box = tag(
                "textarea", given.get("text", ""), name="text", rows=2, maxlength=LONGEST_TEXT
            )
            return [tag("label.wide", tag("span", "What to say"), box)]
        case "play_sound":
            return [_choice("Sound", "sound", sounds, given.get("sound", ""))]
        case "move":
            return [_choice("Motion", "motion", motions, given.get("motion", ""))]
        case "lights":
            return [
                _choice("Colour", "colour", CHOICES["colour"], given.get("colour", "")),
                _choice("Which lights", "part", CHOICES["part"], given.get("part", "all")),
                _number("Seconds to glow (0: stay on)", "seconds", given.get("seconds", "0")),
            ]
        case "walk":
            metres = as_number(given.get("distance", "0"))
            way = _choice(
                "Which way", "way", ("forwards", "back"), "back" if metres < 0 else "forwards"
            )
            return [way, _number("Metres", "distance", f"{abs(metres):g}", 3)]
        case "turn":
            degrees = math.degrees(as_number(given.get("angle", "0")))
            way = _choice("Which way", "way", ("left", "right"), "right" if degrees < 0 else "left")
            return [way, _number("Degrees", "degrees", f"{abs(degrees):.0f}", 360)]
        case "wait":
            return [_number("Seconds", "seconds", f"{step.wait:g}")]
        case "wait_for_button":
            return [
                _choice("Which button", "button", CHOICES["button"], given.get("button", "any"))
            ]
        case "breakpoint":
            box = tag("input", name="title", value=given.get("title", ""), maxlength=100)
            return [tag("label.wide", tag("span", "Title of the next part"), box)]
    return []


def filled(step: Step, form: Mapping[str, str]) -> Step:
    """The step, with what its `fields` now hold. What was written by hand around it is kept."""
    sign = -1 if form.get("way") in ("back", "right") else 1
    try:
        match kind_of(step), form:
            case "wait", {"seconds": seconds}:
                return step.model_copy(update={"wait": sessions.within("seconds", seconds)})
            case "walk", {"distance": metres}:
                given = {"distance": f"{sign * sessions.within('distance', metres):g}"}
            case "turn", {"degrees": degrees}:
                angle = sessions.within("angle", str(math.radians(as_number(degrees))))
                given = {"angle": f"{sign * angle:.4f}"}
            case "wait", _:
                raise BadInput("a quiet time needs its seconds")
            case _:
                given = {name: sessions.literal(text[:LONGEST_TEXT]) for name, text in form.items()}
                if not sessions.within("seconds", given.get("seconds", "0")):
                    given.pop("seconds", None)
    except SkillFailed as failed:
        raise BadInput(failed.detail) from None
    return step.model_copy(update={"arguments": given, "says": ""})


def _choice(label: str, name: str, choices: Sequence[str], chosen: str) -> Element:
    known = plain(chosen) in map(plain, choices)
    options = [
        tag("option", each, value=each, selected=plain(each) == plain(chosen), key=each)
        for each in choices
    ]
    missing = None if known else tag("option", f"{chosen} (missing)", value=chosen, selected=True)
    return tag(
        "label", tag("span", label), tag("select", missing, options, name=name, aria_label=label)
    )


def _number(label: str, name: str, value: str, most: float = 1800) -> Element:
    box = tag(
        "input", type="number", name=name, value=value, min=0, max=most, step="any", required=True
    )
    return tag("label", tag("span", label), box)
