"""The page from which a session is run: a few large controls that never change places."""

from collections.abc import Sequence

from tandem_console.markup import Call, Element, call, icon, sentence, tag
from tandem_console.views.conversation import sound_switch
from tandem_core.names import plain
from tandem_therapy.controls import STRIDE, SWIVEL, Command
from tandem_therapy.status import State, Status

_STATES = {
    State.IDLE: ("quiet", "Not started"),
    State.RUNNING: ("robot", "Running"),
    State.PAUSED: ("warn", "Paused"),
    State.WAITING: ("person", "Waiting for you"),
}


def view(status: Status | None, sessions: Sequence[str], robot: str) -> Element:
    if status is None:
        return tag(".tablet", tag("p.fault", icon("error"), "The therapy node is not running."))
    idle = status.state == State.IDLE
    tone, words = _STATES[status.state]
    log = tag("button.quiet", icon("download"), "Log", does=call("export"), key="log")
    end = tag("button.quiet", icon("close"), "End", popovertarget="ending", key="end")
    return tag(
        ".tablet",
        tag(
            "header",
            tag("h2", "Choose a session" if idle else sentence(status.session), key="title"),
            tag(f"span.pill.{tone}", words, role="status", key="state"),
            sound_switch(robot),
            log if idle else end,
        ),
        _choices(status, sessions) if idle else _steps(status),
        tag("p.note", status.note, role="alert", key="note"),
        _transport(status),
        _steering(),
        tag("small", f"Running now: {', '.join(status.components) or 'nothing'}", key="running"),
        _ending(),
    )


def _order(command: Command, *arguments: object) -> Call:
    return call("operate", command=str(command), arguments=list(map(str, arguments)))


def _control(label: str, symbol: str, does: Call, enabled: bool = True, look: str = "") -> Element:
    return tag(f"button{look}", icon(symbol), label, does=does, disabled=not enabled)


def _choices(status: Status, sessions: Sequence[str]) -> Element:
    cards = (
        tag(
            "button",
            sentence(name),
            does=_order(Command.CHOOSE, name),
            aria_pressed=str(plain(name) == plain(status.session)).lower(),
            key=name,
        )
        for name in sessions
    )
    return tag(".choices", cards, key="choices")


def _steps(status: Status) -> Element:
    """A step can be jumped to only at a standstill, so that a stray touch disturbs nothing."""
    rows = (
        tag(
            f"li{'.done' * (index < status.step)}",
            tag(
                "button",
                tag("span.number", str(index + 1)),
                tag("span", words),
                does=_order(Command.JUMP, index + 1),
                disabled=status.state == State.RUNNING or index == status.step,
            ),
            aria_current="step" if index == status.step else None,
        )
        for index, words in enumerate(status.steps)
    )
    return tag("ol.running", rows, aria_label="Steps", key="steps")


def _transport(status: Status) -> Element:
    state, under_way = status.state, status.state != State.IDLE
    start = "Start", "play_arrow", _order(Command.START), bool(status.session)
    go_on = "Continue", "play_arrow", _order(Command.CONTINUE), state != State.RUNNING
    return tag(
        ".transport",
        _control(*(go_on if under_way else start), look=".primary.main"),
        _control(
            "Pause",
            "pause",
            _order(Command.PAUSE),
            state in (State.RUNNING, State.WAITING),
            ".main",
        ),
        _control("Back", "skip_previous", _order(Command.BACK), under_way),
        _control("Repeat", "replay", _order(Command.REPEAT), under_way),
        _control("Skip", "skip_next", _order(Command.SKIP), under_way),
        role="group",
        aria_label="Session",
        key="transport",
    )


def _steering() -> Element:
    return tag(
        ".steering",
        _control("Turn left", "rotate_left", _order(Command.TURN, SWIVEL)),
        _control("Walk forwards", "arrow_upward", _order(Command.WALK, STRIDE)),
        _control("Turn right", "rotate_right", _order(Command.TURN, -SWIVEL)),
        _control("Go to person", "person_pin_circle", _order(Command.APPROACH)),
        _control("Walk back", "arrow_downward", _order(Command.WALK, -STRIDE)),
        _control("Stand still", "accessibility", _order(Command.HALT)),
        role="group",
        aria_label="Walking",
        key="steering",
    )


def _ending() -> Element:
    return tag(
        ".sheet",
        tag("header", tag("h2", "End the session here?")),
        tag(
            ".inline",
            tag(
                "button.danger", "End the session", does=_order(Command.END), popovertarget="ending"
            ),
            tag("button", "Keep it", popovertarget="ending"),
        ),
        id="ending",
        popover=True,
        key="ending",
    )
