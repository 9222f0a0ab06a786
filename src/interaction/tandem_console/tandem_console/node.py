"""The console's node: its panels on this thread, and the web server on another."""

import contextlib
from collections.abc import Callable
from importlib.metadata import entry_points
from typing import Any

from std_msgs.msg import String

from tandem_console.ros.board import Board
from tandem_console.web.address import PORT
from tandem_console.web.server import Server
from tandem_console.web.visitor import Reception
from tandem_ros import qos
from tandem_ros.loop import running_loop, wall_sleep
from tandem_ros.node import TandemNode

PANELS = "tandem.panels"


class ConsoleNode(TandemNode):
    optional_inputs = ("*",)

    def __init__(self, **options: Any) -> None:
        super().__init__("console", **options)
        port = self.parameter("port", PORT, "If it is busy or 0, any free port.", (0, 65535))
        opened = self.parameter("open", False, "Serve the network, to whoever has the token.")
        host = self.parameter("host", "", "The one address of this machine to listen on.")
        self.board = board = Board(self, entry_points(group=PANELS))
        announcer = self.create_publisher(String, "console/address", qos.LATCHED)
        if self.dry:
            return
        self._server = Server(host, port, opened)
        self.address = self._server.address
        reception = Reception(_relayed(board.arrive), _relayed(board.hear), _relayed(board.leave))
        self._server.start(reception, board.files)
        announcer.publish(String(data=self.address))
        self.get_logger().info(f"The console is at {self.address}")
        self.spawn(self._report())

    async def close(self) -> None:
        await super().close()
        if not self.dry:
            self._server.close()

    async def _report(self) -> None:
        while True:
            failed = [f"the {name} panel" for name, each in self.board.panels.items() if each.fault]
            failed += ["the web server"] if self._server.failed else []
            self.trouble = "; ".join(f"{part} has failed" for part in failed)
            await wall_sleep(1.0)


def _relayed(function: Callable[..., None]) -> Callable[..., None]:
    """For another thread to call, and this one to run."""
    loop = running_loop()

    def relay(*arguments: object) -> None:
        with contextlib.suppress(RuntimeError):  # the loop has ended
            loop.call_soon_threadsafe(function, *arguments)

    return relay
