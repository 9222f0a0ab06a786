"""A node's own up-to-date copy of the world and the library, kept from their topics."""

import asyncio
from collections.abc import Callable, Iterable

from rclpy.serialization import deserialize_message

from tandem_core.errors import Unavailable
from tandem_core.facts import Fact
from tandem_core.library import Item, Library, dump_item, parse_item
from tandem_core.scene import Scene
from tandem_core.world import World
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep, wall_timeout
from tandem_ros.node import PATIENCE, TandemNode


class LibraryMirror:
    """What the robot has been taught. An edit returns once it is on disk and shows here."""

    def __init__(self, node: TandemNode) -> None:
        self.current = Library()
        self.on_change: list[Callable[[], None]] = []
        self.revision = -1
        self._node = node
        self._parsed: dict[str, Item] = {}
        self._changed = asyncio.Event()
        self._edit = node.create_client(srv.EditLibrary, "knowledge/edit")
        node.create_subscription(msg.Library, "knowledge/library", self._receive, qos.LATCHED)

    async def latest(self) -> Library:
        """The library with every edit that has been acknowledged to anyone."""
        await self._request(srv.EditLibrary.Request())
        return self.current

    async def save(self, items: Iterable[Item]) -> None:
        await self._request(srv.EditLibrary.Request(save=[dump_item(item) for item in items]))

    async def forget(self, name: str, kind: str = "") -> None:
        await self._request(srv.EditLibrary.Request(forget=name, kind=kind))

    async def rename(self, name: str, new_name: str, kind: str = "") -> None:
        await self._request(srv.EditLibrary.Request(rename=name, new_name=new_name, kind=kind))

    async def _request(self, request: srv.EditLibrary.Request) -> None:
        response = await self._node.call(self._edit, request)
        try:
            async with wall_timeout(PATIENCE):
                while self.revision < response.revision:
                    self._changed.clear()
                    await self._changed.wait()
        except TimeoutError:
            raise Unavailable("knowledge/library is not being published") from None

    def _receive(self, message: msg.Library) -> None:
        self._parsed = {
            text: self._parsed.get(text) or parse_item(text) for text in message.documents
        }
        self.current = Library(self._parsed.values())
        self.revision = message.revision
        self._changed.set()
        for notify in self.on_change:
            notify()


class WorldMirror:
    """Call it for the present `World`. A scene is decoded only if someone looks at it."""

    def __init__(self, node: TandemNode) -> None:
        self.library = LibraryMirror(node)
        self.on_facts: list[Callable[[], None]] = []
        self._workspace, self._site = node.profile.workspace, node.site
        self._sightless = "egosphere" not in node.profile.nodes
        self._scene: Scene | bytes | None = None
        self._sources: dict[str, dict[str, frozenset[Fact]]] = {}
        self._beliefs: dict[str, frozenset[Fact]] = {}
        node.create_subscription(msg.Things, "egosphere/scene", self._see, qos.STREAM, raw=True)
        node.create_subscription(msg.Facts, "facts", self._learn, qos.LATCHED_FROM_MANY)

    @property
    def ready(self) -> bool:
        """Whether a scene and the library have arrived."""
        return (self._scene is not None or self._sightless) and self.library.revision >= 0

    async def until_ready(self) -> None:
        """A node that has just started must not take the world for empty."""
        try:
            async with wall_timeout(PATIENCE):
                while not self.ready:
                    await wall_sleep(0.02)
        except TimeoutError:
            raise Unavailable("egosphere/scene or knowledge/library is silent") from None

    def __call__(self) -> World:
        if isinstance(self._scene, bytes):
            self._scene = convert.scene_from_msg(deserialize_message(self._scene, msg.Things))
        scene = Scene.of() if self._scene is None else self._scene
        return World(self._workspace, scene, self.library.current, self._beliefs, self._site)

    def _see(self, serialised: bytes) -> None:
        self._scene = serialised

    def _learn(self, message: msg.Facts) -> None:
        self._sources[message.source] = convert.beliefs_from_msg(message)
        self._beliefs = {}
        for beliefs in self._sources.values():
            for believer, facts in beliefs.items():
                self._beliefs[believer] = self._beliefs.get(believer, frozenset()) | facts
        for notify in self.on_facts:
            notify()
