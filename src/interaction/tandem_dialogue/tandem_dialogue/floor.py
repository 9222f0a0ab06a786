"""Turn-taking: what is waiting to be dealt with, and where the conversation stands."""

import asyncio
import collections
import itertools
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace

from tandem_core.events import Observation
from tandem_core.meaning import Act, Talk
from tandem_core.turns import BUSY, IDLE, YES_OR_NO, Stance, State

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
        self._others = IDLE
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

    def set_aside(self, ending: str) -> list[Utterance]:
        """Take out the rest of the sentence in hand, if its last act is `ending`."""
        rest = list(itertools.takewhile(lambda item: isinstance(item, Utterance), self._waiting))
        clauses = [item for item in rest if isinstance(item, Utterance)]
        if not clauses or clauses[-1].action != ending:
            return []
        self.drop_clauses()
        return clauses

    def say(self, text: str) -> None:
        self.last_said = text
        self._said += 1
        self._speak(text)
        self._publish()

    def take(self, stance: Stance) -> None:
        self._stance = stance
        self._publish()

    def share(self, stance: Stance) -> None:
        """Note where the interlocutors stand."""
        self._others = stance
        self._publish()

    async def next(
        self, offer: Callable[[str], Awaitable[bool]] | None = None
    ) -> Utterance | Observation:
        """The next thing to deal with, of those that nobody takes when `offer` is called.

        Without `offer` it is safe to cancel: nothing is lost.
        """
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
            if item.doubtful or self._doubted:
                self._settle(item)
            elif not (offer and await offer(item.text)):
                acts = self._understand(item.text)
                self.put_back(*(Utterance(item.text, act) for act in acts or [None]))

    def _settle(self, heard: Heard) -> None:
        """Doubtful speech is acted on only after a sure "yes"."""
        doubted, self._doubted = self._doubted, None
        acts = self._understand(heard.text)
        answer = acts[0].action if doubted and len(acts) == 1 else ""
        if heard.doubtful:
            self._doubted = doubted if answer in (Talk.YES, Talk.NO) else heard
            assert self._doubted is not None
            self.say(f"Did you say {self._doubted.text.rstrip('.!?')}?")
        elif doubted and answer == Talk.YES:
            self._waiting.appendleft(replace(doubted, doubtful=False))
        elif answer == Talk.NO:
            self.say("Then please say it again.")
        else:
            self._waiting.appendleft(heard)

    def _publish(self) -> None:
        stance = YES_OR_NO if self._doubted else together(self._stance, self._others)
        at_ease = self._listening and not self._waiting
        self._show(Status(stance if at_ease else BUSY, self._heard, self._said))


def together(*stances: Stance) -> Stance:
    """Where several speakers stand as one: the first that is busy, or else is not idle."""
    engaged = [stance for stance in stances if stance.state != State.IDLE]
    if engaged:
        return min(engaged, key=lambda stance: stance.state != State.BUSY)
    ideas = (idea for stance in reversed(stances) for idea in stance.suggestions)
    return Stance(State.IDLE, suggestions=tuple(dict.fromkeys(ideas)))
