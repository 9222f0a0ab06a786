"""A WiiMote on a local packet socket, which stands for its L2CAP data channel."""

import asyncio
import collections
import contextlib
import socket
from collections.abc import Iterable
from typing import Any

import numpy as np
from sensor_msgs.msg import Joy

from tandem_core.errors import BadInput
from tandem_device.link import Link, LinkDown
from tandem_device.ros.emulator import EmulatorNode
from tandem_msgs.msg import Blobs
from tandem_wiimote.emulation import WiiMote


class WiiMoteEmulator(EmulatorNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("wiimote", **options)
        self.device = WiiMote()
        self._port = self.port()
        self._link: Link | None = None
        self._looking = False
        # Each state of the buttons gets a report of its own, so that no press is lost.
        self._buttons: collections.deque[list[int]] = collections.deque(maxlen=100)
        self.on_reading(Joy, "joy", self._press)
        self.on_reading(Blobs, "wiimote/blobs", self._look)

    async def run(self) -> None:
        with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as listener:
            try:
                listener.bind(str(self._port))
            except OSError as error:
                cause = f"cannot be made a socket: {error.strerror or error}"
                raise BadInput(cause, self._port) from error
            try:
                listener.listen()
                listener.setblocking(False)
                self.announce(self._port)
                while True:
                    channel, _ = await asyncio.get_running_loop().sock_accept(listener)
                    with channel, contextlib.suppress(ConnectionError):
                        await self._converse(Link(channel.fileno()))
            finally:
                self._port.unlink(missing_ok=True)

    def send(self, packets: Iterable[bytes]) -> None:
        with contextlib.suppress(ConnectionError, LinkDown):
            for packet in packets:
                if self._link:
                    self._link.write(packet)

    async def _converse(self, link: Link) -> None:
        """It forgets its settings whenever it loses its host."""
        self.device, self._link = WiiMote(), link
        try:
            while True:
                self.send(self.device.receive(await link.read()))
        finally:
            self._link = None

    def _press(self, joy: Joy) -> None:
        if self._looking:
            self._buttons.append(list(joy.buttons))
        else:  # it is only a remote control, and no picture will come to carry the press
            self.device.pressed = list(joy.buttons)
            self.send(self.device.look([]))

    def _look(self, message: Blobs) -> None:
        self._looking = True
        if self._buttons:
            self.device.pressed = self._buttons.popleft()
        self.send(self.device.look(np.reshape(message.pixels, (-1, 2)).tolist()))
