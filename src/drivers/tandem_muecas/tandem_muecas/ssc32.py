"""Lynxmotion's SSC-32 board. It knows the pulses that it sends, and not where its servos are."""

import asyncio
import contextlib
import math
from collections.abc import Mapping, Sequence

from tandem_device.link import Link, LinkDown
from tandem_muecas.wiring import Make

MAKE = Make(ids=32, travel=math.pi / 2)

MIDDLE, SHORTEST, LONGEST = 1500, 500, 2500
MICROSECONDS = 1000 / (math.pi / 2)
"""For each radian."""

ESCAPE = b"\x1b"
VERSION = rb"(SSC32[ -~]*)\r"
TRIES = 3
SETTLING = 0.1


class Board:
    def __init__(self, link: Link, patience: float) -> None:
        self.garbled = 0
        self._link, self._patience = link, patience

    async def greet(self) -> str:
        """Its version. This also cancels any half of a command that a pulled cable left."""
        self._link.write(ESCAPE + b"VER\r")
        async with asyncio.timeout(self._patience):
            version = await self._link.expect(VERSION)
        with contextlib.suppress(TimeoutError):  # that may have been the answer to an earlier try
            async with asyncio.timeout(SETTLING):
                while True:
                    version = await self._link.expect(VERSION)
        return version[1].decode()

    def move(self, angles: Mapping[int, float], seconds: float = 0.0) -> None:
        """All channels arrive together. One that was off must have no time, and jumps there."""
        words = []
        for channel, angle in angles.items():
            pulse = min(max(round(MIDDLE + angle * MICROSECONDS), SHORTEST), LONGEST)
            words.append(f"#{channel} P{pulse}")
        if words:
            time = [f"T{min(round(seconds * 1000), 65535)}"] if seconds else []
            self._link.write(f"{' '.join(words + time)}\r".encode())

    async def is_driving(self, channel: int) -> bool:
        return await self._pulses([channel]) != b"\0"

    async def angles(self, channels: Sequence[int]) -> list[float | None]:
        """None for a channel that is off. There is no checksum, so two answers must agree."""
        before = await self._pulses(channels)
        for _ in range(TRIES):
            tens = await self._pulses(channels)
            if tens == before and all(not n or SHORTEST <= 10 * n <= LONGEST for n in tens):
                return [(10 * n - MIDDLE) / MICROSECONDS if n else None for n in tens]
            before, self.garbled = tens, self.garbled + 1
        raise LinkDown("gives garbled answers: check its cable and the baud rate")

    async def _pulses(self, channels: Sequence[int]) -> bytes:
        """One raw byte for each, in tens of microseconds."""
        self._link.unread = b""
        self._link.write(f"{' '.join(f'QP{channel}' for channel in channels)}\r".encode())
        async with asyncio.timeout(self._patience):
            return (await self._link.expect(b".{%d}" % len(channels)))[0]
