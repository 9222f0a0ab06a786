"""The conversation so far, and the ways to add to it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from tandem_console.markup import Element, call, icon, tag

LONGEST_LINE = 1000

_STATES = {
    "": "Starting",
    "idle": "Listening",
    "busy": "Busy",
    "asking": "Asking you",
    "waiting": "Waiting for you",
}
_PROMPTS = {"name": "Type a name", "yes_or_no": "Yes or no?"}


class Speaker(StrEnum):
    ROBOT = "robot"
    PERSON = "person"
    DOUBTFUL = "doubtful"


@dataclass(frozen=True)
class Line:
    number: int
    speaker: Speaker
    text: str


@dataclass(frozen=True)
class Stance:
    state: str = ""
    expects: str = ""
    suggestions: Sequence[str] = ()


def sound_switch(robot: str) -> Element:
    """Turns the page's sound on and off, from whichever panel it is in."""
    return tag(
        "button.round.quiet.sound",
        icon("volume_off"),
        icon("volume_up"),
        aria_label=f"Hear {robot}'s voice",
        title=f"Hear {robot}'s voice",
        key="sound",
    )


def view(robot: str, lines: Iterable[Line], stance: Stance, can_hear: bool) -> Element:
    sound = sound_switch(robot)
    state = tag("span.state", _STATES.get(stance.state, stance.state), data_state=stance.state)
    chips = (
        tag("button.chip", text, does=call("say", text=text), key=text)
        for text in dict.fromkeys(stance.suggestions)
    )
    return tag(
        ".conversation",
        tag("header", tag("h2", "Conversation"), state, sound if can_hear else None),
        tag(".lines", tag("ol", map(_line, lines), role="log", aria_label="Conversation")),
        tag(".suggestions", chips, role="group", aria_label="Suggestions"),
        _composer(_PROMPTS.get(stance.expects, f"Say something to {robot}"), can_hear),
    )


def _line(line: Line) -> Element:
    doubt = tag("small", "not heard clearly") if line.speaker == Speaker.DOUBTFUL else None
    return tag(f"li.{line.speaker}", line.text, doubt, key=line.number, dir="auto")


def _composer(prompt: str, can_hear: bool) -> Element:
    return tag(
        "form.composer",
        tag(
            "input",
            name="text",
            placeholder=prompt,
            aria_label="Say something",
            autocomplete="off",
            enterkeyhint="send",
            maxlength=LONGEST_LINE,
            required=True,
        ),
        tag(
            "button.round.microphone",
            icon("mic" if can_hear else "mic_off"),
            type="button",
            aria_label="Microphone",
            title="Talk" if can_hear else "This robot runs no speech node",
            disabled=not can_hear,
        ),
        tag("button.round.primary", icon("arrow_upward"), aria_label="Send"),
        does=call("say"),
        data_clears=True,
    )
