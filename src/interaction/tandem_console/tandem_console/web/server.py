"""The web server's thread, which sleeps, with nothing imported, until a browser first calls."""

import secrets
import select
import socket
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from tandem_console.web.address import address, interface, listen
from tandem_console.web.visitor import Reception

if TYPE_CHECKING:
    import uvicorn

LARGEST_MESSAGE = 1 << 20
PARTING = 1.0


class Server:
    def __init__(self, host: str, port: int, opened: bool) -> None:
        host = interface(host, opened)
        self._socket = listen(host, port)
        self._token = secrets.token_urlsafe(18) if opened else ""
        self.address = address(host, self._socket.getsockname()[1], self._token)
        self._bell, self._button = socket.socketpair()
        self._closed = False
        self._running: uvicorn.Server | None = None
        self._thread: threading.Thread | None = None

    @property
    def failed(self) -> bool:
        return bool(self._thread and not self._thread.is_alive() and not self._closed)

    def start(self, reception: Reception, files: Mapping[str, Path]) -> None:
        self._thread = threading.Thread(target=self._serve, args=(reception, files), daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closed = True
        self._button.close()
        if self._running:
            self._running.should_exit = True
        if self._thread:
            self._thread.join(PARTING)
        self._socket.close()
        self._bell.close()

    def _serve(self, reception: Reception, files: Mapping[str, Path]) -> None:
        select.select([self._socket, self._bell], [], [])
        if self._closed:
            return
        import uvicorn

        from tandem_console.web.app import application

        config = uvicorn.Config(
            application(reception, files, self._token),
            loop="asyncio",
            lifespan="off",
            log_config=None,
            log_level="error",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            ws_max_size=LARGEST_MESSAGE,
            ws_per_message_deflate=False,
            timeout_graceful_shutdown=1,
        )
        self._running = uvicorn.Server(config)
        if not self._closed:
            self._running.run([self._socket])
