"""Who may reach the console. Every request and every websocket passes through here."""

import hmac
import re
import socket

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HEADERS = {
    # The browser then fetches from no other server, and turns no text into markup or code.
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; "
        "img-src 'self' data:; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Guard:
    """With a token, the address that carries it sets a cookie, which then stands for it."""

    def __init__(self, app: ASGIApp, token: str) -> None:
        self._app = app
        self._token = token
        self._names = {"localhost", "127.0.0.1"}
        if token:  # without one, whoever answers for these names on the network could rebind them
            machine = socket.gethostname().lower()
            self._names |= {machine, f"{machine.partition('.')[0]}.local"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        connection = HTTPConnection(scope)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(HEADERS)
                if not refusal and self._is_token(connection.query_params.get("token")):
                    cookie = f"{_cookie(scope)}={self._token}; Path=/; HttpOnly; SameSite=Strict"
                    headers.append("Set-Cookie", cookie)
            await send(message)

        refusal = self._refusal(connection)
        if not refusal:
            await self._app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(refusal, 403)(scope, receive, send_with_headers)

    def _refusal(self, connection: HTTPConnection) -> str:
        headers, scope = connection.headers, connection.scope
        host = headers.get("host", "").lower()
        # Any port will do, since a tunnel may have another.
        if re.sub(r":\d+$", "", host) not in {*self._names, scope["server"][0]}:
            return "The console does not answer to that host name."
        foreign = headers.get("origin", f"http://{host}") not in (
            f"http://{host}",
            f"https://{host}",
        )
        embedded = headers.get("sec-fetch-dest", "document") != "document"
        if foreign or (embedded and headers.get("sec-fetch-site") in ("cross-site", "same-site")):
            return "The console does not answer to other sites."
        offered = (connection.query_params.get("token"), connection.cookies.get(_cookie(scope)))
        if self._token and not any(map(self._is_token, offered)):
            return "This console needs its token. Open the whole address that Tandem printed."
        return ""

    def _is_token(self, offered: str | None) -> bool:
        given = (offered or "").encode(errors="replace")
        return bool(self._token) and hmac.compare_digest(given, self._token.encode())


def _cookie(scope: Scope) -> str:
    """Browsers share cookies between ports, and two robots may be on one machine."""
    return f"tandem{scope['server'][1]}"
