"""The therapist's commands, which are the same from a tablet, a button and a spoken word."""

import asyncio
from dataclasses import dataclass
from enum import StrEnum

from tandem_core.errors import BadInput, Failure, Refused, SkillFailed, TandemError
from tandem_core.library import parse_item
from tandem_core.names import plain
from tandem_core.program import Program, Step
from tandem_core.schema import did_you_mean
from tandem_core.skill import Priority, Request
from tandem_therapy import sessions
from tandem_therapy.actor import Actor
from tandem_therapy.conductor import Conductor
from tandem_therapy.journal import Happening
from tandem_therapy.stack import Stack, cause_of
from tandem_therapy.status import State

STRIDE = 0.25
"""Metres that one press walks."""
SWIVEL = 0.5236
"""Radians that one press turns: 30 degrees."""
MOST_QUEUED = 4
"""So that a button that is pressed again and again cannot send the robot across the room."""


class Command(StrEnum):
    CHOOSE = "choose"
    START = "start"
    PREVIEW = "preview"
    PAUSE = "pause"
    CONTINUE = "continue"
    REPEAT = "repeat"
    SKIP = "skip"
    BACK = "back"
    JUMP = "jump"
    END = "end"
    WALK = "walk"
    TURN = "turn"
    APPROACH = "approach"
    HALT = "halt"
    STOP = "stop"


@dataclass(frozen=True)
class Order:
    command: Command
    arguments: tuple[str, ...] = ()

    @classmethod
    def of(cls, command: str, *arguments: str) -> "Order":
        if plain(command) not in tuple(Command):
            hint = did_you_mean(command, map(str, Command))
            raise BadInput(f"there is no command {command!r}; {hint}")
        return cls(Command(plain(command)), arguments)


class Controls:
    def __init__(self, conductor: Conductor, stack: Stack, actor: Actor) -> None:
        self.conductor = conductor
        self._stack, self._actor = stack, actor
        self._in_order = asyncio.Lock()
        self._legs = asyncio.Lock()
        self._steering: set[asyncio.Task[None]] = set()

    @property
    def steering(self) -> bool:
        return bool(self._steering)

    async def recover(self) -> None:
        async with self._in_order:
            await self.conductor.recover()

    async def obey(self, order: Order, by: str) -> None:
        """Returns once it has begun. `by` says, for the log, where it came from."""
        match order.command, order.arguments:
            case Command.STOP, ():
                return await self._stack.stop()
            case Command.HALT, ():
                return self._halt()
            case Command.PAUSE, ():  # now, and again after any start that is still being checked
                self._halt()
                self.conductor.pause(by)
            case Command.WALK, (distance,):
                return await self._steer("walk", {"distance": distance}, by)
            case Command.TURN, (angle,):
                return await self._steer("turn", {"angle": angle}, by)
            case Command.APPROACH, ():
                return await self._steer("approach", {}, by)
        async with self._in_order:
            return await self._conduct(order, by)

    async def _conduct(self, order: Order, by: str) -> None:
        conductor = self.conductor
        moves = {
            Command.CONTINUE: conductor.go_on,
            Command.REPEAT: conductor.repeat,
            Command.SKIP: conductor.skip,
            Command.BACK: conductor.back,
        }
        match order.command, order.arguments:
            case command, () if command in moves:
                await moves[command](by)
            case Command.PAUSE, ():
                conductor.pause(by)
            case Command.END, ():
                self._halt()
                conductor.end(by)
            case Command.JUMP, (step,):
                await conductor.jump(_index(step), by)
            case Command.CHOOSE, (name,):
                conductor.choose(await self._find(name))
            case Command.START, () if conductor.state != State.IDLE and not conductor.previewing:
                await conductor.go_on(by)
            case Command.START, (() | (_,) | (_, _)) as given:
                await conductor.start(await self._find(*given[:1]), by, *map(_index, given[1:]))
            case Command.PREVIEW, (text, *step) if len(step) < 2:
                await conductor.preview(_program(text), *map(_index, step))
            case _:
                raise BadInput(f"`{order.command}` does not take {len(order.arguments)} arguments")

    async def _find(self, name: str = "") -> Program:
        chosen = None if self.conductor.previewing else self.conductor.session
        if not name and chosen is None:
            raise Refused("choose a session first")
        wanted = name or (chosen.name if chosen else "")
        return sessions.find(wanted, (await self._stack.repertoire()).programs)

    async def _steer(self, skill: str, arguments: dict[str, str], by: str) -> None:
        try:
            for argument, value in arguments.items():
                sessions.within(argument, value)
        except SkillFailed as failed:
            raise BadInput(failed.detail) from None
        await self._stack.refuse_if_stopped()
        if len(self._steering) < MOST_QUEUED:
            task = self._stack.spawn(self._travel(Request(skill, arguments, Priority.URGENT)))
            self.conductor.note = ""
            self._steering.add(task)
            task.add_done_callback(self._arrived)
            words = sessions.describe(Step(do=skill, arguments=arguments))
            self.conductor.log(Happening.STEERED, by, words)

    async def _travel(self, request: Request) -> None:
        """It outranks the session, which the arbiter holds back meanwhile if that moves too."""
        try:
            async with self._legs:
                try:
                    await self._stack.run(request, lambda _: None)
                finally:  # the next press is a new walk, and not the rest of a halted one
                    for value in request.arguments.values():
                        self._actor.marks.pop((request.name, value), None)
        except TandemError as error:
            self._halt()
            if not (isinstance(error, SkillFailed) and error.failure == Failure.STOPPED):
                self.conductor.note = f"The robot could not go there: {cause_of(error)}."
                self.conductor.on_failure(f"I cannot go there: {cause_of(error)}")

    def _arrived(self, task: "asyncio.Task[None]") -> None:
        self._steering.discard(task)
        self.conductor.on_change()

    def _halt(self) -> None:
        for task in self._steering - {asyncio.current_task()}:
            if not task.cancelling():
                task.cancel()


def _index(step: str) -> int:
    """From a step's number, as people count them."""
    if not (step.isdecimal() and len(step) < 7 and int(step) > 0):
        raise BadInput(f"steps are numbered from 1, not {step!r}")
    return int(step) - 1


def _program(text: str) -> Program:
    item = parse_item(text, "the preview")
    if not isinstance(item, Program) or item.roles or item.arguments:
        raise BadInput("only a program with no roles and no arguments can be previewed")
    return item
