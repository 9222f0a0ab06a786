"""The buttons of a WiiMote and of the robot's body, and what each means."""

from collections.abc import Sequence
from enum import IntEnum

from tandem_core.names import plain
from tandem_therapy.actor import Cue
from tandem_therapy.controls import STRIDE, SWIVEL, Command, Order
from tandem_therapy.status import State, Status


class Button(IntEnum):
    """Places in a `Joy` message. The first eleven are as ROS's WiiMote driver has them."""

    ONE = 0
    TWO = 1
    A = 2
    B = 3
    PLUS = 4
    MINUS = 5
    LEFT = 6
    RIGHT = 7
    UP = 8
    DOWN = 9
    HOME = 10
    LEFT_FOOT = 11
    RIGHT_FOOT = 12
    CHEST = 13
    HEAD_FRONT = 14
    HEAD_MIDDLE = 15
    HEAD_REAR = 16


FEET = (Button.LEFT_FOOT, Button.RIGHT_FOOT)

_AWAITED = {
    "any": (Button.LEFT_FOOT, Button.CHEST),
    "left": (Button.LEFT_FOOT,),
    "right": (Button.RIGHT_FOOT,),
    "chest": (Button.CHEST,),
    "head": (Button.HEAD_FRONT, Button.HEAD_MIDDLE, Button.HEAD_REAR),
}
_ALWAYS = {
    Button.HOME: Order(Command.STOP),
    Button.ONE: Order(Command.END),
    Button.TWO: Order(Command.APPROACH),
    Button.HEAD_MIDDLE: Order(Command.APPROACH),
    Button.UP: Order(Command.WALK, (str(STRIDE),)),
    Button.DOWN: Order(Command.WALK, (str(-STRIDE),)),
    Button.LEFT: Order(Command.TURN, (str(SWIVEL),)),
    Button.RIGHT: Order(Command.TURN, (str(-SWIVEL),)),
}
_IN_SESSION = {
    Button.B: Command.REPEAT,
    Button.RIGHT_FOOT: Command.REPEAT,
    Button.PLUS: Command.SKIP,
    Button.HEAD_FRONT: Command.SKIP,
    Button.MINUS: Command.BACK,
    Button.HEAD_REAR: Command.BACK,
}


class Presses:
    """A device reports all its buttons again and again. A press is one that was up before."""

    def __init__(self) -> None:
        self._down: dict[str, set[Button]] = {}

    def __call__(self, device: str, states: Sequence[int]) -> list[Button]:
        down = {button for button, state in zip(Button, states, strict=False) if state}
        pressed, self._down[device] = down - self._down.get(device, set()), down
        return sorted(pressed)


def device_of(button: Button) -> str:
    return "WiiMote" if button <= Button.HOME else "robot's button"


def meaning(
    button: Button, status: Status, cues: Sequence[Cue], sessions: Sequence[str], steering: bool
) -> Order | None:
    if any(button in _AWAITED[cue.button] for cue in cues):
        return Order(Command.CONTINUE)
    if button in _ALWAYS:
        return _ALWAYS[button]
    if button in (Button.A, Button.CHEST):
        if steering or status.state == State.RUNNING:
            return Order(Command.HALT if steering else Command.PAUSE)
        if status.state == State.WAITING and button == Button.CHEST:
            return None  # the step asks for another
        return Order(Command.START if status.state == State.IDLE else Command.CONTINUE)
    command = _IN_SESSION.get(button)
    if command and status.state != State.IDLE:
        return Order(command)
    if command in (Command.SKIP, Command.BACK) and sessions:
        names, way = list(map(plain, sessions)), 1 if command == Command.SKIP else -1
        now = names.index(plain(status.session)) if plain(status.session) in names else -(way > 0)
        return Order(Command.CHOOSE, (sessions[(now + way) % len(sessions)],))
    return None
