"""What every part of the dialogue shares: the floor, the robot, and a short memory."""

import collections
import logging
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from tandem_core.clock import now
from tandem_core.documents import Provenance
from tandem_core.errors import SkillFailed, TandemError
from tandem_core.events import Observation
from tandem_core.meaning import Act, Talk, Vocabulary
from tandem_core.phrasing import cause, sentence
from tandem_core.skill import Request
from tandem_core.turns import ASKING, YES_OR_NO, Stance
from tandem_core.world import World
from tandem_dialogue.floor import Floor, Utterance
from tandem_dialogue.robot import Robot

T = TypeVar("T")
Handler = Callable[["Conversation", Act], Awaitable[None]]


class Abandoned(Exception):
    """The person has left the dialogue in hand. `quietly`, if by starting on something else."""

    def __init__(self, quietly: bool = False) -> None:
        super().__init__()
        self.quietly = quietly


class Cannot(TandemError):
    """The message is what the robot says, and `because` its answer to "why?"."""

    def __init__(self, words: str, because: str = "") -> None:
        super().__init__(words)
        self.because = because or words


class Setback(Cannot):
    """A task has failed, and the robot may yet be told what to do about it."""

    def __init__(self, words: str, because: str, failed: SkillFailed, rest: Request) -> None:
        super().__init__(words, because)
        self.failed = failed
        self.rest = rest
        """The task, from the step that failed."""
        self.time = now()
        self.answer: list[Request] = []
        """The commands that it has carried out since."""


@dataclass
class Conversation:
    robot: Robot
    floor: Floor
    asides: Mapping[str, Handler]
    """Acts that may come at any point, and leave the dialogue in hand where it was."""
    order: Callable[["Conversation", Act], Awaitable[Request]]
    """Gives the request that a command amounts to, for one that breaks into a task."""
    on_facts: list[Callable[[], None]] = field(default_factory=list)
    introduced: str = ""
    topic: str = ""
    """The id of the thing that "it" stands for."""
    because: str = ""
    doing: str = ""
    watching: bool = False
    seen: collections.deque[Observation] = field(
        default_factory=lambda: collections.deque(maxlen=50)
    )
    occupied_until: float = 0.0
    """What people began before this time belongs to a task, and needs no comment."""
    stop_announced: float = -10.0
    plan: str = ""
    last_task: str = ""
    last_request: Request | None = None
    last_game: Request | None = None
    unfinished: Request | None = None
    setback: Setback | None = None
    offer: Callable[[str], Awaitable[bool]] | None = None
    """Gets each utterance first, during a question that the robot has raised by itself."""

    @property
    def world(self) -> World:
        return self.robot.world()

    @property
    def vocabulary(self) -> Vocabulary:
        return self.robot.repertoire().vocabulary(self.world)

    @property
    def speaker(self) -> str:
        """Who is most likely talking; empty if there is no telling."""
        people = self.world.people
        return self.introduced or (people[0] if len(people) == 1 else "")

    @property
    def taught(self) -> Provenance:
        return Provenance(by=self.speaker)

    def say(self, text: str, because: str = "") -> None:
        self.because = because or self.because
        self.floor.say(text)

    async def listen(self, stance: Stance) -> Utterance:
        """The next thing that is said. What is seen meanwhile is only remembered."""
        while True:
            self.floor.take(stance)
            if isinstance(item := await self.floor.next(self.offer), Utterance):
                return item

    async def aside(self, utterance: Utterance) -> bool:
        """Deal with the utterance if it is an aside, and say whether it was."""
        if utterance.act is None or utterance.action not in self.asides:
            return False
        try:
            await self.asides[utterance.action](self, utterance.act)
        except Abandoned:
            pass
        except Exception as error:
            self.apologise(error)
        return True

    def apologise(self, error: Exception) -> None:
        if isinstance(error, Cannot):
            self.say(str(error), error.because)
        elif isinstance(error, SkillFailed):
            self.say(f"Sorry, {cause(error, '', self.world)}.")
        elif isinstance(error, TandemError):
            self.say(sentence(f"Sorry, I could not do that: {error}"), sentence(str(error)))
        else:  # a fault of ours must not end the conversation, nor go unseen
            logging.getLogger(__name__).error("the dialogue failed", exc_info=error)
            self.say(f"Sorry, something went wrong in me ({type(error).__name__}).")

    async def ask(
        self,
        question: str,
        read: Callable[[Utterance], T | None],
        stance: Stance = ASKING,
    ) -> T:
        """Ask until `read` makes something of the answer. Raises `Abandoned` if none is coming."""
        if not self.floor.more_to_come:
            self.say(question)
        while True:
            utterance = await self.listen(stance)
            if utterance.action == Talk.CANCEL:
                raise Abandoned
            if utterance.action != Talk.STOP and (answer := read(utterance)) is not None:
                return answer
            if await self.aside(utterance):
                continue
            if utterance.action in ("", Talk.YES, Talk.NO):
                self.say(f"Sorry, I did not understand. {question}")
                continue
            self.floor.put_back(utterance)
            raise Abandoned(quietly=True)

    async def confirm(self, question: str) -> bool:
        answers: dict[str, bool] = {Talk.YES: True, Talk.RESUME: True, Talk.NO: False}
        return await self.ask(question, lambda reply: answers.get(reply.action), YES_OR_NO)

    def insist(self, said: Utterance, wanted: str) -> None:
        """In the middle of a lesson, answer what is no part of it. Nothing taught is lost."""
        opening = "I am still learning." if said.act else "Sorry, I did not understand."
        self.say(f'{opening} {wanted}, or say "it is finished" or "never mind".')
