"""What the robot knows: to inspect, rename, forget and sync."""

from dataclasses import replace
from typing import Literal

from tandem_console.markup import Element, sentence
from tandem_console.ros.panel import Console, Panel, action
from tandem_console.views import knowledge
from tandem_console.views.knowledge import Exchange
from tandem_core.errors import Refused, TandemError
from tandem_core.library import Dispute
from tandem_msgs.srv import Sync

LONGEST_SYNC = 180.0

ItemKind = Literal["thing", "action", "program"]


class KnowledgePanel(Panel):
    title = "Knowledge"
    icon = "school"
    order = 20

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._library = console.world.library
        self._sync = self.node.create_client(Sync, "knowledge/sync")
        self._exchange = Exchange()
        self._shelves: list[Element] = []
        self._library.on_change.append(self._shelves.clear)
        console.skills.on_change.append(self._shelves.clear)

    def view(self) -> Element:
        if not self._shelves:
            self._shelves += knowledge.shelves(self.console.repertoire(), self.console.world())
        return knowledge.view(self._shelves, self._exchange)

    def badge(self) -> str:
        return f"{count} to settle" if (count := len(self._exchange.unsettled)) else ""

    @action
    async def rename(self, name: str, kind: ItemKind, new_name: str) -> None:
        await self._library.rename(name, new_name.strip(), kind)

    @action
    async def forget(self, name: str, kind: ItemKind) -> None:
        await self._library.forget(name, kind)

    @action
    async def sync(self, remote: str) -> None:
        await self._attempt(Exchange(remote.strip()))

    @action
    async def settle(self, name: str, ours: bool) -> None:
        """Once every dispute is settled, the exchange is tried again."""
        if all(dispute.name != name for dispute in self._exchange.unsettled):
            raise Refused(f"{name!r} is not in dispute")
        self._exchange = replace(self._exchange, choices={**self._exchange.choices, name: ours})
        if not self._exchange.unsettled:
            await self._attempt(self._exchange)

    async def _attempt(self, exchange: Exchange) -> None:
        if self._exchange.under_way:
            raise Refused("an exchange is under way already")
        request = Sync.Request(
            remote=exchange.remote,
            receive=True,
            send=True,
            keep_ours=[name for name, ours in exchange.choices.items() if ours],
            keep_theirs=[name for name, ours in exchange.choices.items() if not ours],
        )
        self._exchange = Exchange(exchange.remote, under_way=True)
        try:
            told = await self.node.call(self._sync, request, LONGEST_SYNC)
        except TandemError as error:
            self._exchange = Exchange(exchange.remote, outcome=[sentence(str(error))])
            return
        finally:
            self._exchange = replace(self._exchange, under_way=False)
        meanings = zip(told.disputed, told.our_meanings, told.their_meanings, strict=True)
        if disputes := [Dispute(*each) for each in meanings]:
            waiting = ["Nothing changes until you choose."]
            self._exchange = replace(exchange, disputes=disputes, outcome=waiting)
        else:
            said = knowledge.outcome(told.received, told.sent, told.refused)
            self._exchange = Exchange(exchange.remote, outcome=said)
