"""Bytes to and from a device, and plain words for why it cannot be reached."""

import asyncio
import contextlib
import errno
import grp
import os
import re
from collections.abc import Iterator
from pathlib import Path

from tandem_core.errors import TandemError

CHUNK = 4096


class LinkDown(TandemError):
    """The device cannot be used for now. Its driver says why, and tries again."""


class Link:
    """An open descriptor, which it does not own. A read of a packet device is one packet."""

    unread = b""
    """What came after the last match of `expect`."""

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        os.set_blocking(descriptor, False)

    def write(self, data: bytes) -> None:
        with contextlib.suppress(BlockingIOError):
            if os.write(self.descriptor, data) == len(data):
                return
        raise LinkDown("takes no more data")

    async def read(self) -> bytes:
        """Whatever has arrived, once something has. The caller bounds the wait."""
        loop = asyncio.get_running_loop()
        while True:
            ready = asyncio.Event()
            loop.add_reader(self.descriptor, ready.set)
            try:
                await ready.wait()
            finally:
                loop.remove_reader(self.descriptor)
            with contextlib.suppress(BlockingIOError):
                if data := os.read(self.descriptor, CHUNK):
                    return data
                raise ConnectionResetError(errno.ECONNRESET, "the far end has gone")

    async def expect(self, pattern: bytes) -> re.Match[bytes]:
        """Read up to the next match, in which `.` is any byte. What comes before it is lost."""
        while not (found := re.search(pattern, self.unread, re.DOTALL)):
            self.unread = self.unread[-CHUNK:] + await self.read()
        self.unread = self.unread[found.end() :]
        return found


@contextlib.contextmanager
def serial_link(port: str, baud: int) -> Iterator[Link]:
    """8N1 with no flow control. It is locked, since two readers would each get half the bytes."""
    import serial

    try:
        opened = serial.Serial(os.path.expanduser(port), baud, exclusive=True)  # noqa: PTH111
    except ValueError as error:
        raise LinkDown(f"cannot run at {baud} baud") from error
    except serial.SerialException as error:
        if error.errno is None:
            raise LinkDown("is not a serial port") from error
        raise OSError(error.errno, os.strerror(error.errno)) from error
    with opened:
        with contextlib.suppress(ValueError):  # some USB adapters hold each reply back for 16 ms
            opened.set_low_latency_mode(True)
        yield Link(opened.fileno())


def explain(error: Exception, address: str) -> str:
    """What went wrong at `address`, and what to do about it."""
    if isinstance(error, TimeoutError):
        return f"{address} does not answer: check the device's power, its cable and its settings"
    if not isinstance(error, OSError):
        return f"{address} {error}"
    match error.errno:
        case errno.ENOENT | errno.ENODEV | errno.ENXIO:
            return f"there is no device at {address}: is it plugged in and switched on?"
        case errno.EACCES | errno.EPERM:
            return f"no permission to open {address}: {_way_in(address)}"
        case errno.EBUSY | errno.EAGAIN:
            return f"another program is using {address}"
        case errno.ECONNREFUSED | errno.EHOSTDOWN | errno.EHOSTUNREACH:
            return f"nothing answers at {address}: is it switched on?"
        case errno.EIO | errno.EPIPE | errno.ECONNRESET:
            return f"lost the connection to {address}: was the cable pulled?"
    return f"{address} cannot be used: {error.strerror or error}"


def _way_in(address: str) -> str:
    with contextlib.suppress(OSError, KeyError):
        if (group := grp.getgrgid(Path(address).stat().st_gid).gr_name) != "root":
            return f"run `sudo usermod -aG {group} $USER`, and log in again"
    return "give your user access to it, with a udev rule"
