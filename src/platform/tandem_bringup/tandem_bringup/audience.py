"""Telling people where to watch."""

import asyncio
import contextlib
from collections.abc import Callable
from dataclasses import replace
from urllib.parse import urlsplit

from std_msgs.msg import String

from tandem_bringup.layout import CONSOLE, Layout
from tandem_ros import qos
from tandem_ros.loop import wall_timeout
from tandem_ros.node import PATIENCE, TandemNode


def on_address(node: TandemNode, hear: Callable[[str], None]) -> None:
    node.create_subscription(String, "console/address", lambda said: hear(said.data), qos.LATCHED)


class Audience:
    """Keeps the console at one address, while one robot follows another."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        self._tell = tell
        self._address = ""

    def seat(self, layout: Layout) -> Layout:
        if CONSOLE not in layout.profile.nodes:
            return layout
        port = urlsplit(self._address).port
        settings = {**layout.settings, **({f"{CONSOLE}.port": port} if port else {})}
        return replace(layout, without=layout.without - {CONSOLE}, settings=settings)

    async def gather(self, node: TandemNode, layout: Layout) -> None:
        """Wait for the console, so that it has the conversation from its first line."""
        announced = asyncio.Event()

        def hear(address: str) -> None:
            if address != self._address:
                self._tell(f"The console is at {address}")
            self._address = address
            announced.set()

        if CONSOLE in layout.profile.nodes:
            on_address(node, hear)
            with contextlib.suppress(TimeoutError):
                async with wall_timeout(PATIENCE):
                    await announced.wait()
