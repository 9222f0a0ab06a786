"""Each test has a server of its own, on loopback."""

import http.client
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tandem_console.web.address import interface
from tandem_console.web.server import Server
from tandem_console.web.visitor import Reception
from tandem_core.errors import BadInput

FILES = ("/", "/static/page.js", "/vendor/three.js", "/vendor/vue.js", "/vendor/fonts.css")


class Client:
    def __init__(self, server):
        parts = urlsplit(server.address)
        assert parts.hostname == "127.0.0.1"
        self.port, self.query = parts.port, parts.query

    def get(self, path, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request("GET", path, headers={k.replace("_", "-"): headers[k] for k in headers})
        response = connection.getresponse()
        response.read()
        connection.close()
        return response

    def greeted(self, host="127.0.0.1", query="", **headers):
        """The host is only named: the connection is made to the server's own socket."""
        with socket.create_connection(("127.0.0.1", self.port), 120) as made:
            address = f"ws://{host}:{self.port}/socket?{query}"
            try:
                with connect(address, sock=made, additional_headers=headers, open_timeout=120) as s:
                    return s.recv(120) == '["hello"]'
            except InvalidStatus:
                return False


@pytest.fixture
def serve():
    servers = []

    def start(port=0, opened=False):
        servers.append(server := Server("127.0.0.1", port, opened))
        greet = Reception(lambda v: v.post({0: '"hello"'}), lambda *_: None, lambda _: None)
        server.start(greet, {})
        return Client(server)

    yield start
    for server in servers:
        server.close()


def test_it_serves_its_files_and_forbids_the_page_any_others(serve):
    client = serve()
    assert [client.get(path).status for path in FILES] == [200] * len(FILES)
    assert "default-src 'self'" in client.get("/").headers["Content-Security-Policy"]
    assert client.get("/static/../node.py").status == client.get("/node.py").status == 404
    assert client.greeted(Origin=f"http://127.0.0.1:{client.port}")
    assert client.greeted("localhost", Origin=f"http://localhost:{client.port}")


@pytest.mark.parametrize("origin", ["http://other.invalid", "null", "http://127.0.0.1:1"])
def test_another_origin_is_refused(serve, origin):
    client = serve()
    assert client.get("/", Origin=origin).status == 403
    assert not client.greeted(Origin=origin)


def test_another_site_may_link_to_it_but_not_embed_it(serve):
    client, elsewhere = serve(), {"Sec_Fetch_Site": "cross-site"}
    assert client.get("/", Sec_Fetch_Dest="document", **elsewhere).status == 200
    assert client.get("/static/page.js", Sec_Fetch_Dest="script", **elsewhere).status == 403


@pytest.mark.parametrize("opened", [False, True])
@pytest.mark.parametrize("host", ["other.invalid", "127.0.0.1.invalid", "localhost.invalid"])
def test_a_foreign_host_is_refused_even_with_the_token(serve, host, opened):
    client = serve(opened=opened)
    assert client.get(f"/?{client.query}", Host=f"{host}:{client.port}").status == 403
    assert not client.greeted(host, client.query, Origin=f"http://{host}:{client.port}")


def test_an_open_console_needs_its_token_for_everything(serve):
    client, other = serve(opened=True), serve(opened=True)
    for query in ("", "token=", "token=%C3%A9", other.query, client.query[:-1]):
        refusals = [client.get(f"{path}?{query}") for path in FILES]
        assert {(each.status, each.headers["Set-Cookie"]) for each in refusals} == {(403, None)}
        assert not client.greeted(query=query)
    cookie, *rules = client.get(f"/?{client.query}").headers["Set-Cookie"].split("; ")
    assert {"HttpOnly", "SameSite=Strict"} <= set(rules)
    assert {client.get(path, Cookie=cookie).status for path in FILES} == {200}
    assert client.greeted(Cookie=cookie)
    assert not client.greeted(Cookie=cookie, Origin="http://other.invalid")
    assert not other.greeted(Cookie=cookie)


def test_only_an_open_console_would_listen_beyond_loopback():
    assert (interface("", False), interface("", True)) == ("127.0.0.1", "0.0.0.0")
    with pytest.raises(BadInput, match="needs --open-console"):
        interface("0.0.0.0", False)
    with pytest.raises(BadInput, match="not an IPv4 address"):
        interface("robot", True)


def test_a_busy_port_gives_way_to_a_free_one(serve):
    first = serve()
    second = serve(first.port)
    assert second.port != first.port
    assert second.greeted()


def test_the_port_can_be_used_again_at_once(serve):
    server = Server("", 0, False)
    server.start(Reception(print, print, print), {})
    client = Client(server)
    client.get("/", Connection="close")
    server.close()
    assert serve(client.port).port == client.port


def test_no_web_library_is_loaded_until_a_browser_calls():
    code = (
        "import sys, importlib.metadata as m, tandem_console.node\n"
        "[each.load() for each in m.entry_points(group='tandem.panels')]\n"
        "server = tandem_console.node.Server('', 0, False)\n"
        "server.start(None, {}); server.close()\n"
        "print({'uvicorn', 'starlette', 'nicegui', 'mujoco', 'playwright'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300)
    assert done.stdout == "set()\n", done.stderr
