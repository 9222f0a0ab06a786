"""The knowledge node: the library, the ontology server and the exchange, over one folder."""

import asyncio
import socket
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tandem_core.errors import BadInput, TandemError
from tandem_core.facts import Fact
from tandem_knowledge.folder import Folder
from tandem_knowledge.ontology import rdf
from tandem_knowledge.ontology.base import KnowledgeBase
from tandem_knowledge.robots import skills_of
from tandem_knowledge.ros.exchange import ExchangeServer
from tandem_knowledge.ros.kb import OntologyServer
from tandem_knowledge.ros.library import LibraryServer
from tandem_knowledge.store import Store
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode

LOOK_EVERY = 1.0
"""Seconds between looks at the folder, or fifty times what a look costs if that is more."""
WATCH_EVERY = 0.25


class KnowledgeNode(TandemNode):
    optional_inputs = ("kb/add_fact", "kb/remove_fact", "recognition/observations")

    def __init__(self, **options: Any) -> None:
        super().__init__("knowledge", **options)
        where = self.parameter("where", socket.gethostname(), "Where this robot is taught.")
        none: list[str] = []
        ontologies = self.parameter("ontologies", none, "Turtle or RDF/XML files to load.")
        self._base = KnowledgeBase(
            self.parameter("short_term", 10.0, "Seconds that short-term facts last.", (0.1, 1e6)),
            self.parameter("episodes", 500, "How many observed events are kept.", (1, 100_000)),
        )
        for path in map(Path, ontologies):
            self._base.include(path, rdf.read(path))
        folder = Folder(self.folder)
        self._store = Store(folder, skills_of(self.profile))
        self._store.refresh()
        self._disk = asyncio.Lock()
        self._writing: asyncio.Task[None] | None = None
        self._included: dict[str, object] = {}
        self._unfit: dict[str, str] = {}
        self._failure = ""
        self._problems: list[str] = []
        self._library = LibraryServer(self, self._store, self._on_disk, where)
        self._ontology = OntologyServer(self, self._base, self._save)
        self._exchange = ExchangeServer(self, self._store, self._on_disk, where)
        self._take_in()
        self.spawn(self._follow_folder())
        self.spawn(self._follow_scene())

    async def close(self) -> None:
        self._exchange.close()
        await super().close()
        self._ontology.close()

    async def _on_disk(self, work: Callable[[], object]) -> None:
        """The emergency stop shares this event loop, so it never waits for the disk."""
        async with self._disk:
            try:
                await asyncio.to_thread(work)
            finally:
                self._take_in()

    async def _save(self) -> None:
        """One write takes all that is waiting. If it fails, each who waited for it is told."""
        if self._writing is None:
            self._writing = self.spawn(self._write())
        await self._writing

    async def _write(self) -> None:
        async with self._disk:
            self._writing = None
            changes = self._base.unsaved(take=True)
            try:
                if changes:
                    await asyncio.to_thread(self._store.facts.save, changes)
            except TandemError:
                self._store.facts.is_stale = True  # so what was not saved is not believed
                raise
            finally:
                self._take_in()

    async def _follow_folder(self) -> None:
        while True:
            await wall_sleep(max(LOOK_EVERY, 50 * self._store.cost))
            try:
                await self._save()
                await self._on_disk(self._store.refresh)
                self._failure = ""
            except TandemError as error:
                self._failure = str(error)
            self._report()

    async def _follow_scene(self) -> None:
        """Nothing else looks at the scene between requests, and a watch may be waiting for it."""
        while True:
            await wall_sleep(WATCH_EVERY if self._base.is_watched else LOOK_EVERY)
            self._ontology.announce()

    def _take_in(self) -> None:
        self._include_ontologies()
        if self._store.facts.is_stale:
            self._base.recall(self._store.facts.read(self._base.lexicon.statement))
        if self._library.publish():
            self._ontology.learn(self._store.shelf.library)
        self._ontology.announce()
        self._report()

    def _include_ontologies(self) -> None:
        files = self._store.ontologies.values
        for path in sorted(files.keys() | self._included.keys()):
            name = self._store.folder.root / path
            if path not in files:
                self._base.exclude(name)
                del self._included[path]
                self._unfit.pop(path, None)
            elif files[path] is not self._included.get(path):
                self._included[path] = files[path]
                try:
                    self._base.include(name, files[path])
                    self._unfit.pop(path, None)
                except BadInput as error:
                    self._unfit[path] = str(error)

    def _report(self) -> None:
        skipped = [*self._store.problems, *self._unfit.values()]
        for agent, mind in self._base.minds.items():
            skipped += [f"'{Fact(*f)}' of {agent}: {why}" for f, why in mind.set_aside.items()]
        problems = [f"skipped {each}" for each in skipped] + [self._failure] * bool(self._failure)
        for problem in sorted(set(problems).difference(self._problems)):
            self.get_logger().warning(problem)
        self._problems = problems
        more = f"; and {len(problems) - 3} more" if len(problems) > 3 else ""
        self.trouble = "; ".join(problems[:3]) + more
