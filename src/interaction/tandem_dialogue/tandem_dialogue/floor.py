"""Turn-taking: what is waiting to be dealt with, and where the conversation stands."""

import asyncio
import collections
from collections.abc import Callable
from dataclasses import dataclass, replace

from tandem_core.events import Observation
from tandem_core.meaning import Act, Talk
from tandem_core.turns import BUSY, YES_OR_NO, Stance

MOST_WAITING = 200


@dataclass(frozen=True)
class Status:
    stance: Stance
    heard: int
    said: int


@dataclass(frozen=True)
class Heard:
    """Words as they came in. They are parsed when their turn comes, with the words known then."""

    text: str
    doubtful: bool = False


@dataclass(frozen=True)
class Utterance:
    """One clause of what was heard; `act` is None if the words were not understood."""

    text: str
    act: Act | None

    @property
    def action(self) -> str:
        return self.act.action if self.act else ""


class Floor:
    def __init__(
        self,
        understand: Callable[[str], tuple[Act, ...]],
        speak: Callable[[str], None],
        show: Callable[[Status], None],
    ) -> None:
        self.last_said = ""
        self._understand = understand
        self._speak = speak
        self._show = show
        self._waiting: collections.deque[Heard | Utterance | Observation] = collections.deque()
        self._arrived = asyncio.Event()
        self._stance = BUSY
        self._listening = False
        self._doubted: Heard | None = None
        self._heard = self._said = 0

    @property
    def more_to_come(self) -> bool:
        """Whether the sentence in hand has further clauses."""
        return bool(self._waiting) and isinstance(self._waiting[0], Utterance)

    def receive(self, item: Heard | Observation) -> None:
        self._heard += isinstance(item, Heard)
        if len(self._waiting) < MOST_WAITING:
            self._waiting.append(item)
        elif isinstance(item, Heard):
            self.say("That is too much at once. Please wait for me.")
        self._arrived.set()
        self._publish()

    def put_back(self, *utterances: Utterance) -> None:
        self._waiting.extendleft(reversed(utterances))
        self._arrived.set()

    def drop_clauses(self) -> None:
        """Forget the rest of the sentence in hand, whose first part has failed."""
        while self.more_to_come:
            self._waiting.popleft()

    def say(self, text: str) -> None:
        self.last_said = text
        self._said += 1
        self._speak(text)
        self._publish()

    def take(self, stance: Stance) -> None:
        self._stance = stance
        self._publish()

    async def next(self) -> Utterance | Observation:
        """The next thing to deal with. It is safe to cancel: nothing is lost."""
        while True:
            while not self._waiting:
                self._arrived.clear()
                self._listening = True
                self._publish()
                try:
                    await self._arrived.wait()
                finally:
                    self._listening = False
            item = self._waiting.popleft()
            if not isinstance(item, Heard):
                self._publish()
                return item
            self._unpack(item)

    def _unpack(self, heard: Heard) -> None:
        """Queue a sentence's clauses. Doubtful speech is acted on only after a sure "yes"."""
        doubted, self._doubted = self._doubted, None
        acts = self._understand(heard.text)
        answer = acts[0].action if doubted and len(acts) == 1 else ""
        if heard.doubtful:
            self._doubted = doubted if answer in (Talk.YES, Talk.NO) else heard
            assert self._doubted is not None
            self.say(f"Did you say {self._doubted.text.rstrip('.!?')}?")
        elif doubted and answer == Talk.YES:
            self._unpack(replace(doubted, doubtful=False))
        elif answer == Talk.NO:
            self.say("Then please say it again.")
        else:
            self.put_back(*(Utterance(heard.text, act) for act in acts or [None]))

    def _publish(self) -> None:
        stance = YES_OR_NO if self._doubted else self._stance
        at_ease = self._listening and not self._waiting
        self._show(Status(stance if at_ease else BUSY, self._heard, self._said))
