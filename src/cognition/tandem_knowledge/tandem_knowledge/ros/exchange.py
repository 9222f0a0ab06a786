"""`knowledge/sync`."""

import asyncio
from typing import Any

from tandem_core.errors import BadInput
from tandem_core.names import plain
from tandem_knowledge.exchange.merge import Side
from tandem_knowledge.exchange.sync import Exchange
from tandem_knowledge.ros.library import OnDisk
from tandem_knowledge.store import Store
from tandem_msgs import srv
from tandem_ros.node import TandemNode


class ExchangeServer:
    def __init__(self, node: TandemNode, store: Store, on_disk: OnDisk, site: str) -> None:
        self._remote = node.parameter("remote", "", "The git repository to exchange with.")
        patience = node.parameter(
            "sync_timeout", 15.0, "Seconds to wait for each answer of the remote.", (0.1, 3600)
        )
        self._exchange = Exchange(store.folder, f"{node.profile.name} at {site}", patience)
        self._store = store
        self._on_disk = on_disk
        self._turn = asyncio.Lock()
        node.serve(srv.Sync, "knowledge/sync", self._sync)

    def close(self) -> None:
        self._exchange.cancel()

    async def _sync(self, request: Any, response: Any) -> None:
        choices = dict.fromkeys(map(plain, request.keep_ours), Side.OURS)
        for name in request.keep_theirs:
            if choices.setdefault(plain(name), Side.THEIRS) != Side.THEIRS:
                raise BadInput(f"{name!r} is in both keep_ours and keep_theirs")
        async with self._turn:
            try:
                outcome = await asyncio.to_thread(
                    self._exchange.sync,
                    request.remote or self._remote,
                    receive=request.receive or not request.send,
                    send=request.send or not request.receive,
                    choose=lambda name: choices.get(plain(name)),
                )
            finally:
                await self._on_disk(self._store.refresh)
        response.received = sorted(outcome.received)
        response.sent = sorted(outcome.sent)
        response.refused = outcome.refused
        response.disputed = [dispute.name for dispute in outcome.disputes]
        response.our_meanings = [dispute.ours for dispute in outcome.disputes]
        response.their_meanings = [dispute.theirs for dispute in outcome.disputes]
