"""A gamepad works the head: its sticks turn the neck and eyes, and its buttons show emotions."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Coroutine, Sequence
from typing import Any

from tandem_core.errors import SkillFailed
from tandem_core.skill import Request
from tandem_expression.actor import Actor, Sticks

Run = Callable[[Request], Awaitable[None]]
Spawn = Callable[[Coroutine[Any, Any, None]], asyncio.Task[None]]

BUTTONS = ("happy", "angry", "sad", "surprised", "afraid", "disgusted")
AXES = (0, 1, 3, 4)
"""Left and up on the left stick, then on the right, as `joy_node` numbers an Xbox pad's."""
DEAD_ZONE = 0.1
PRIORITY = 5
"""Over what was asked for in words, and under anything urgent."""


class Joystick:
    def __init__(self, actor: Actor, run: Run, spawn: Spawn) -> None:
        self._actor, self._run, self._spawn = actor, run, spawn
        self._down: set[str] = set()
        self._showing: asyncio.Task[None] | None = None
        self._steering: asyncio.Task[None] | None = None

    def read(self, axes: Sequence[float], buttons: Sequence[int]) -> None:
        pushed = (axes[axis] if axis < len(axes) else 0.0 for axis in AXES)
        a, b, c, d = (min(max(at, -1), 1) if abs(at) > DEAD_ZONE else 0.0 for at in pushed)
        self._actor.push(Sticks((a, b), (c, d)) if any((a, b, c, d)) else None)
        if self._actor.sticks and (self._steering is None or self._steering.done()):
            self._steering = self._spawn(self._ask(Request("follow_joystick", {}, PRIORITY)))
        down = {emotion for emotion, pressed in zip(BUTTONS, buttons, strict=False) if pressed}
        if down - self._down:
            if self._showing:
                self._showing.cancel()
            blend = {"expression": " + ".join(sorted(down))}
            self._showing = self._spawn(self._ask(Request("express", blend, PRIORITY + 1)))
        self._down = down

    async def _ask(self, request: Request) -> None:
        """A refusal, as while the robot is stopped, needs no answer: the head stays still."""
        with contextlib.suppress(SkillFailed):
            await self._run(request)
