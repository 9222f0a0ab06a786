"""The page's files, and its one websocket."""

import asyncio
import contextlib
import importlib.util
from collections.abc import Mapping
from pathlib import Path

from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp
from starlette.websockets import WebSocket, WebSocketDisconnect

from tandem_console import STATIC
from tandem_console.web.guard import Guard
from tandem_console.web.visitor import Reception, Visitor


def application(reception: Reception, files: Mapping[str, Path], token: str) -> ASGIApp:
    """`files` are served beside the console's own, each under its path."""
    libraries = _libraries()
    served = {
        "": STATIC / "index.html",
        "vendor/three.js": libraries / "elements/scene/dist/index.js",
        "vendor/vue.js": libraries / "static/vue.esm-browser.prod.js",
        "vendor/fonts.css": libraries / "static/fonts.css",
        **files,
    }

    def file(request: Request) -> Response:
        path = served.get(request.path_params["path"])
        return FileResponse(path) if path and path.is_file() else PlainTextResponse("", 404)

    async def attend(websocket: WebSocket) -> None:
        await websocket.accept()
        visitor = Visitor()
        reception.arrive(visitor)
        sending = asyncio.create_task(_send(websocket, visitor))
        try:
            while (message := await websocket.receive())["type"] == "websocket.receive":
                reception.hear(visitor, message.get("text") or "")
        finally:
            sending.cancel()
            reception.leave(visitor)

    routes = [
        WebSocketRoute("/socket", attend),
        Mount("/static", StaticFiles(directory=STATIC, follow_symlink=True)),
        Mount("/vendor/fonts", StaticFiles(directory=libraries / "static/fonts")),
        Route("/{path:path}", file),
    ]
    return Guard(Starlette(routes=routes), token)


async def _send(websocket: WebSocket, visitor: Visitor) -> None:
    with contextlib.suppress(WebSocketDisconnect, RuntimeError):  # closed while we were sending
        with contextlib.suppress(ConnectionError):
            while True:
                await websocket.send_text(f"[{','.join(await visitor.collect())}]")
        await websocket.close()  # the page connects again, and is sent everything afresh


def _libraries() -> Path:
    """NiceGUI's wheel carries three.js, Vue and the fonts. Its Python is slow to import."""
    spec = importlib.util.find_spec("nicegui")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("the console needs the files that come with nicegui")
    return Path(spec.origin).parent
