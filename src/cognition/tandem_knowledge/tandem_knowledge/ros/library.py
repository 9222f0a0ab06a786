"""`knowledge/library` and `knowledge/edit`."""

from collections.abc import Awaitable, Callable
from datetime import UTC, datetime
from typing import Any

from tandem_core.documents import Provenance
from tandem_core.library import Library, dump_item, parse_item
from tandem_knowledge.shelf import Edit
from tandem_knowledge.store import Store
from tandem_msgs import msg, srv
from tandem_ros import qos
from tandem_ros.node import TandemNode

OnDisk = Callable[[Callable[[], object]], Awaitable[None]]
"""Does work on the folder, off the event loop, and then has the node take in what changed."""


class LibraryServer:
    def __init__(self, node: TandemNode, store: Store, on_disk: OnDisk, site: str) -> None:
        self.current: Library | None = None
        """As last published."""
        self._robot = node.profile.name
        self._site = site
        self._shelf = store.shelf
        self._on_disk = on_disk
        self._revision = store.first_revision()
        self._documents: dict[int, str] = {}
        self._publisher = node.create_publisher(msg.Library, "knowledge/library", qos.LATCHED)
        node.serve(srv.EditLibrary, "knowledge/edit", self._edit)

    def publish(self) -> bool:
        """Whether the library had changed."""
        library = self._shelf.library
        if library is self.current:
            return False
        # An unchanged file keeps its item, and `current` keeps those ids from being used again.
        known = self._documents
        self._documents = {
            id(item): known.get(id(item)) or dump_item(item) for item in library.items
        }
        self.current = library
        self._revision += 1
        documents = list(self._documents.values())
        self._publisher.publish(msg.Library(revision=self._revision, documents=documents))
        return True

    async def _edit(self, request: Any, response: Any) -> None:
        saved = [parse_item(text, "a saved document") for text in request.save]
        edit = Edit(saved, request.forget, request.rename, request.new_name, request.kind)
        when = datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
        taught = Provenance(robot=self._robot, where=self._site, when=when)
        await self._on_disk(lambda: self._shelf.edit(edit, taught))
        response.revision = self._revision
