"""What the conversation needs from the rest of the stack."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from tandem_core.events import Observation, Progress
from tandem_core.library import Dispute, Item
from tandem_core.repertoire import Repertoire
from tandem_core.skill import Request
from tandem_core.world import World

Rows = list[dict[str, str]]


@dataclass(frozen=True)
class Exchange:
    received: tuple[str, ...] = ()
    sent: tuple[str, ...] = ()
    refused: tuple[str, ...] = ()
    disputes: tuple[Dispute, ...] = ()


class Robot(Protocol):
    """A request that is turned down raises `Refused`, and one that is ignored `Unavailable`."""

    title: str
    stopped: bool

    def world(self) -> World: ...

    def repertoire(self) -> Repertoire: ...

    async def run(self, request: Request, report: Callable[[Progress], None]) -> None: ...

    def keep_place(self, request: Request | None) -> None:
        """Where to go on from, should this process be killed."""

    async def imagine(self, request: Request, *, from_mark: bool = False) -> None:
        """Try it in the inner model, and raise `SkillFailed` as `run` would."""

    async def mark(self) -> None:
        """Have the inner model keep the scene as it is now, for `from_mark`."""

    async def offer(self, text: str, speaker: str) -> bool:
        """Whether an interlocutor takes the utterance."""

    async def stop(self) -> None: ...

    async def resume(self) -> None: ...

    async def teach(self, observation: Observation, preposition: str, teacher: str) -> None:
        """Tell recognition that the observation with this id was as given here."""

    async def save(self, items: Iterable[Item]) -> None: ...

    async def forget(self, name: str, kind: str = "") -> None: ...

    async def rename(self, name: str, new_name: str, kind: str = "") -> None: ...

    async def query(self, service: str, terms: Sequence[str]) -> Rows:
        """Ask one of the `Query` services, such as `kb/query` or `peers/where`."""

    async def revise(
        self, add: Sequence[str] = (), retract: Sequence[str] = (), memory: str = ""
    ) -> None: ...

    async def watch(self, patterns: Sequence[str], then: Callable[[Rows], None]) -> Rows:
        """What matches now. `then` is called once, with the next new matches."""

    async def sync(
        self, send: bool, keep_ours: Sequence[str], keep_theirs: Sequence[str]
    ) -> Exchange: ...
