"""The knowledge node."""

import asyncio
import socket
import time
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from tandem_core.documents import Provenance
from tandem_core.files import data_home
from tandem_core.library import Library, dump_item, parse_item
from tandem_knowledge.folder import Folder
from tandem_knowledge.shelf import Edit, Shelf
from tandem_msgs import msg, srv
from tandem_ros import qos
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode


class KnowledgeNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("knowledge", **options)
        root = self.parameter("folder", "", "The knowledge folder. By default, the robot's own.")
        self._site = self.parameter("site", socket.gethostname(), "Where things are taught.")
        self._folder = Folder(Path(root) if root else data_home() / "knowledge" / self.profile.name)
        skills = {Path(name).stem for names in self.profile.skills.values() for name in names}
        self._shelf = Shelf(self._folder, skills)
        self._disk = asyncio.Lock()
        self._revision = 0
        self._published: Library | None = None
        self._library = self.create_publisher(msg.Library, "knowledge/library", qos.LATCHED)
        self._read()
        self._publish()
        self.serve(srv.EditLibrary, "knowledge/edit", self._edit)
        self.spawn(self._follow())

    async def _edit(self, request: Any, response: Any) -> None:
        saved = [parse_item(text, "a saved document") for text in request.save]
        edit = Edit(saved, request.forget, request.rename, request.new_name, request.kind)
        when = datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
        taught = Provenance(robot=self.profile.name, where=self._site, when=when)
        async with self._disk:
            await asyncio.to_thread(self._shelf.edit, edit, taught)
            self._publish()
        response.revision = self._revision

    async def _follow(self) -> None:
        while True:
            await wall_sleep(1.0)
            async with self._disk:
                await asyncio.to_thread(self._read)
                self._publish()

    def _read(self) -> None:
        with self._folder.opened() as listing:
            self._shelf.refresh(listing)

    def _publish(self) -> None:
        if self._shelf.library is not self._published:
            self._published = self._shelf.library
            self._revision = max(self._revision + 1, time.time_ns())
            documents = list(map(dump_item, self._published.items))
            self._library.publish(msg.Library(revision=self._revision, documents=documents))
            self.trouble = "; ".join(self._shelf.problems)
            for problem in self._shelf.problems:
                self.get_logger().warning(f"skipped {problem}")
