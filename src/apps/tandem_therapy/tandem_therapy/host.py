"""Taking commands from people in the room, who have no screen, and so are answered aloud."""

import asyncio
from collections.abc import Callable, Coroutine, Sequence
from typing import Any

from tandem_core.errors import TandemError
from tandem_core.names import listed, plain
from tandem_core.turns import Stance, Voice
from tandem_core.turns import State as Turn
from tandem_therapy import buttons, spoken
from tandem_therapy.actor import Actor
from tandem_therapy.buttons import Button
from tandem_therapy.controls import Command, Controls, Order
from tandem_therapy.stack import Stack, cause_of
from tandem_therapy.status import State

MOST_SUGGESTED = 8

# The speech node can hear whatever is suggested.
_PAUSE = "Pause the session."
_IN_SESSION = ("Repeat that.", "Skip this step.", "Go back.", "End the session.")
_STEERING = ("Come here.", "Walk forwards.", "Step back.", "Turn left.", "Turn right.")
_AT_ANY_TIME = frozenset({Command.START, Command.WALK, Command.TURN, Command.APPROACH})


class Host:
    def __init__(
        self,
        controls: Controls,
        stack: Stack,
        actor: Actor,
        voice: Voice,
        sessions: Callable[[], Sequence[str]],
        robot: str,
    ) -> None:
        self._controls, self._conductor, self._stack = controls, controls.conductor, stack
        self._actor, self._voice, self._sessions, self._robot = actor, voice, sessions, robot
        self._obeying = 0
        self._conductor.on_failure = self._apologise
        self._recovery = stack.spawn(controls.recover())

    @property
    def stance(self) -> Stance:
        state = self._conductor.state
        if self._controls.steering:
            return Stance(Turn.BUSY, suggestions=("Stop!",))
        if self._obeying or state == State.RUNNING:
            return Stance(Turn.BUSY, suggestions=(_PAUSE, *_IN_SESSION))
        if state != State.IDLE:
            return Stance(Turn.WAITING, suggestions=("Go on.", _PAUSE, *_IN_SESSION, *_STEERING))
        names = [name.removesuffix(" session") for name in self._sessions()[:MOST_SUGGESTED]]
        starts = (f"Start the {name.removeprefix('the ')} session." for name in names)
        return Stance(Turn.IDLE, suggestions=(*starts, *_STEERING))

    def hear(self, text: str) -> bool:
        """Returns whether it is the session's business."""
        words, status = spoken.bare(text, self._robot), self._conductor.status
        order = spoken.order_in(words, self._sessions())
        engaged = status.state != State.IDLE or self._controls.steering
        for name in () if engaged else self._sessions():
            if words and words == spoken.bare(name):  # the dialogue would run it with no controls
                order = Order(Command.START, (name,))
        if not self._recovery.done() and (order or spoken.asks_for_status(words)):
            self._attend(self._hear_later(text))
        elif order and (engaged or order.command in _AT_ANY_TIME):
            self._obey(order, "voice")
        elif spoken.asks_for_list(words):
            self._voice.say(f"My sessions are: {listed(self._sessions())}.")
        elif spoken.asks_for_status(words) and status.steps and status.state != State.IDLE:
            where = f"step {status.step + 1} of {len(status.steps)} of {status.session}"
            self._voice.say(f"We are at {where}. {status.note}".strip())
        else:  # patients answer questions, and must not be told that they were not understood
            return status.state in (State.RUNNING, State.WAITING)
        return True

    def press(self, button: Button) -> None:
        if button in buttons.FEET and "legs" in self._actor.components.running:
            self._actor.bumps += 1
            return
        status, steering = self._conductor.status, self._controls.steering
        if order := buttons.meaning(button, status, self._actor.cues, self._sessions(), steering):
            self._obey(order, buttons.device_of(button))

    def _obey(self, order: Order, by: str) -> None:
        self._attend(self._carry_out(order, by))

    def _attend(self, work: Coroutine[Any, Any, None]) -> None:
        """The robot is busy from now until that is done."""

        def done(_: object) -> None:
            self._obeying -= 1
            self._conductor.on_change()

        self._obeying += 1
        self._voice.take(self.stance)
        self._stack.spawn(work).add_done_callback(done)

    async def _hear_later(self, text: str) -> None:
        """Just after a start, it is not yet known whether a session was under way."""
        await asyncio.wait([self._recovery])
        self.hear(text)

    async def _carry_out(self, order: Order, by: str) -> None:
        try:
            await self._controls.obey(order, by)
        except TandemError as error:
            self._apologise(cause_of(error))
        else:
            if order.command == Command.CHOOSE:
                self._voice.say(f"{plain(order.arguments[0]).capitalize()}.")

    def _apologise(self, cause: str) -> None:
        cause += "" if cause.endswith("?") else "."
        self._voice.say(f"Sorry, {cause}", f"Because {cause}")
