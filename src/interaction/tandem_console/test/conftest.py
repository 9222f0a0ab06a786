import asyncio
import contextlib
import json
import time

import pytest
from websockets.sync.client import connect

from tandem_console.node import ConsoleNode


def until(check):
    deadline = time.monotonic() + 120
    while not (value := check()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return value


def words(element):
    return element if isinstance(element, str) else " ".join(map(words, element[2]))


class Page:
    """What a browser gets over the websocket, with no browser."""

    def __init__(self, socket):
        self.socket = socket
        self.frames = []

    def next(self, wanted):
        deadline = time.monotonic() + 120
        while not (found := [frame for frame in self.frames if wanted(frame)]):
            self.frames += json.loads(self.socket.recv(deadline - time.monotonic()))
        return found[-1]

    def shows(self, panel, text):
        def fits(frame):
            return (frame["kind"], frame.get("panel")) == ("view", panel)

        return words(self.next(lambda f: fits(f) and text in words(f["view"] or ""))["view"])

    def call(self, panel, action, **arguments):
        """The refusal, or an empty text."""
        number = len(self.frames)
        call = {"id": number, "panel": panel, "action": action, "arguments": arguments}
        self.socket.send(json.dumps(call))
        return self.next(lambda frame: frame.get("id") == number)["error"]


class Bench:
    """A console, and a node that stands in for the rest of the robot. For use off their thread."""

    until = staticmethod(until)

    def __init__(self, running, parameters):
        self.console = running.add(ConsoleNode, {"robot": "bert2", "port": 0} | parameters)
        self.robot = running.probe("robot")
        self.closing = contextlib.ExitStack()
        self._loop = running.loop
        self._publishers = {}

    def do(self, work):
        async def on_the_loop():
            return work()

        return asyncio.run_coroutine_threadsafe(on_the_loop(), self._loop).result(120)

    def page(self):
        address = self.console.address.replace("http", "ws") + "socket"
        socket = connect(address, proxy=None, open_timeout=120, max_queue=None)
        return Page(self.closing.enter_context(socket))

    def publish(self, topic, message, quality):
        if topic not in self._publishers:
            made = self.do(lambda: self.robot.create_publisher(type(message), topic, quality))
            self._publishers[topic] = made
        until(self._publishers[topic].get_subscription_count)
        self._publishers[topic].publish(message)

    def record(self, kind, topic, quality):
        heard = []
        self.do(lambda: self.robot.create_subscription(kind, topic, heard.append, quality))
        return heard

    def serve(self, kind, name, **answer):
        """Returns the requests, as they come."""
        requests = []

        def handle(request, response):
            requests.append(request)
            for field, value in answer.items():
                setattr(response, field, value)

        self.do(lambda: self.robot.serve(kind, name, handle))
        return requests


@pytest.fixture
def bench(ros):
    """`bench(script)` runs `script(Bench)` on a thread of its own."""

    def run(script, **parameters):
        def whole(made):
            with made.closing:
                return script(made)

        async def main(running):
            return await asyncio.to_thread(whole, Bench(running, parameters))

        return ros(main)

    return run
