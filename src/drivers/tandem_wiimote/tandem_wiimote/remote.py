"""Reaching a WiiMote, switching its camera on, and keeping its reports coming."""

import asyncio
import contextlib
import os
import re
import socket
from collections.abc import AsyncIterator
from pathlib import Path

from tandem_device.link import Link, LinkDown
from tandem_wiimote import reports
from tandem_wiimote.reports import Calibration, Report

CONTROL, DATA = 17, 19
"""Its L2CAP channels."""

PAGING = 15.0
"""Seconds that Bluetooth may take to connect."""

INPUT, OUTPUT = b"\xa1", b"\xa2"
"""What comes before each report on L2CAP. The kernel's hidraw adds and strips it."""

SENSITIVITIES = (
    (0x64, 0xFE, 0xFD, 0x05),
    (0x96, 0xB4, 0xB3, 0x04),
    (0xAA, 0x64, 0x63, 0x03),
    (0xC8, 0x36, 0x35, 0x03),
    (0x72, 0x20, 0x1F, 0x03),
)
"""The bytes in which the console's five levels differ."""

FULL_BATTERY = 0xD0

_CONTINUOUS_REPORTS = bytes([0x12, 0x04, 0x33])


class Remote:
    def __init__(self, link: Link, patience: float, headers: bool = True) -> None:
        self.garbled = 0
        self.battery = 0.0
        """As a share of a full one."""
        self.calibration = Calibration()
        self._link, self._patience = link, patience
        self._input, self._output = (INPUT, OUTPUT) if headers else (b"", b"")

    async def start(self, sensitivity: int) -> None:
        """Nothing here writes to its lasting memory."""
        self._send(bytes([0x11, 0x10]))  # one steady light, and no rumble
        self._send(bytes([0x17, 0x00, 0x00, 0x00, 0x16, 0x00, 10]))
        self.calibration = Calibration.stored((await self._await(reports.MEMORY))[3:13])
        self._send(bytes([0x13, 0x04]))
        self._send(bytes([0x1A, 0x04]))
        size, gain, *limits = SENSITIVITIES[sensitivity - 1]
        await self._set(0x30, 0x08)
        await self._set(0x00, 0x02, 0x00, 0x00, 0x71, 0x01, 0x00, size, 0x00, gain)
        await self._set(0x1A, *limits)
        await self._set(0x33, 0x03)  # three bytes for each blob
        self.ask_status()
        await self._await(reports.STATUS)

    def ask_status(self) -> None:
        self._send(bytes([0x15, 0x00]))

    async def next(self) -> Report:
        async with asyncio.timeout(self._patience):
            return await self._next()

    async def _set(self, register: int, *values: int) -> None:
        """The camera comes up only now and then unless each write is waited for."""
        self._send(bytes([0x16, 0x04, 0xB0, 0x00, register, len(values), *values]).ljust(22, b"\0"))
        if error := (await self._await(reports.ACKNOWLEDGEMENT, b"\x16"))[1]:
            raise LinkDown(f"would not switch its camera on (error {error})")

    async def _await(self, kind: int, about: bytes = b"") -> bytes:
        async with asyncio.timeout(self._patience):
            while True:
                report = await self._next()
                if report.id == kind and report.payload.startswith(about):
                    return report.payload

    async def _next(self) -> Report:
        while True:
            packet = await self._link.read()
            if packet.startswith(self._input) and (
                report := reports.parse(packet.removeprefix(self._input))
            ):
                break
            self.garbled += 1
        if report.id == reports.STATUS:
            self.battery = min(report.payload[3] / FULL_BATTERY, 1.0)
            # When an extension is plugged in it sends a status, and then nothing until it is asked.
            self._send(_CONTINUOUS_REPORTS)
        return report

    def _send(self, report: bytes) -> None:
        self._link.write(self._output + report)


@contextlib.asynccontextmanager
async def reach(address: str, patience: float) -> AsyncIterator[Remote]:
    """By its Bluetooth address, its hidraw node, or a local socket that carries L2CAP's packets."""
    with contextlib.ExitStack() as opened:

        async def connect(where: str | tuple[str, int], family: int, protocol: int = 0) -> Link:
            channel = opened.enter_context(socket.socket(family, socket.SOCK_SEQPACKET, protocol))
            link = Link(channel.fileno())
            async with asyncio.timeout(max(PAGING, patience)):
                await asyncio.get_running_loop().sock_connect(channel, where)
            return link

        if re.fullmatch(r"([0-9a-f]{2}:){5}[0-9a-f]{2}", address, re.IGNORECASE):
            names = vars(socket)
            if "BTPROTO_L2CAP" not in names:
                raise LinkDown("is out of reach of this Python, which lacks Bluetooth: use hidraw")
            bluetooth = (names["AF_BLUETOOTH"], names["BTPROTO_L2CAP"])
            await connect((address, CONTROL), *bluetooth)
            yield Remote(await connect((address, DATA), *bluetooth), patience)
        elif (path := _node(address)).is_socket():
            yield Remote(await connect(str(path), socket.AF_UNIX), patience)
        else:
            descriptor = os.open(path, os.O_RDWR | os.O_NONBLOCK)
            opened.callback(os.close, descriptor)
            yield Remote(Link(descriptor), patience, headers=False)


def _node(address: str) -> Path:
    """A mistyped path must not have reports written into some other file or device."""
    path = Path(os.path.realpath(os.path.expanduser(address), strict=True))  # noqa: PTH111
    if not (path.is_socket() or (path.is_char_device() and path.name.startswith("hidraw"))):
        raise LinkDown("is not a hidraw device")
    return path
