"""Talking to a StarGazer: its stream of fixes, and the slow ritual of its parameters."""

import asyncio
import collections
import contextlib
import re
from collections.abc import Iterable, Mapping

from tandem_core.errors import BadInput
from tandem_device.link import Link, LinkDown
from tandem_stargazer.frames import Fix, Parser, Remark

BAUD = 115200

BYTE_GAP = 0.05
"""Seconds. The device loses bytes that come any faster."""

TRIES = 3
"""It may miss a command while it is sending."""

FLASHING = 10.0
"""Seconds allowed for storing parameters, which usually takes two or three."""


def word(text: str) -> str:
    """A parameter's name or value. Anything else could end the frame that it is put in."""
    if not re.fullmatch(r"[\w.-]{1,32}", text, re.ASCII):
        raise BadInput(f"{text!r} is no parameter or value: use letters, digits, . and -")
    return text


def parse_settings(texts: Iterable[str]) -> dict[str, str]:
    pairs = [str(text).partition("=") for text in texts]
    if not all(equals for _, equals, _ in pairs):
        raise BadInput("each must be NAME=VALUE, such as MarkHeight=2200")
    return {word(name.strip()): word(value.strip()) for name, _, value in pairs}


class Sensor:
    def __init__(self, link: Link, patience: float) -> None:
        self.parser = Parser()
        self._link, self._patience = link, patience
        self._frames: collections.deque[Fix | Remark] = collections.deque()

    async def next(self) -> Fix | Remark:
        async with asyncio.timeout(self._patience):
            return await self._next()

    async def start(self) -> None:
        await self._command("#CalcStart")

    async def write(self, settings: Mapping[str, str]) -> None:
        """Store parameters in its flash memory. It is stopped until the next `start`."""
        await self._command("#CalcStop")
        for name, value in settings.items():
            await self._command(f"#{name}|{value}")
        await self._finish()

    async def read(self, name: str) -> str:
        """It is stopped until the next `start`."""
        await self._command("#CalcStop")
        await self._command(f"@{name}")
        value = await self._remark(rf"\${re.escape(name)}\|(.*)", self._patience)
        await self._finish()
        return value[1]

    async def _finish(self) -> None:
        await self._command("#SetEnd")
        await self._remark("!ParameterUpdate", max(FLASHING, self._patience))

    async def _command(self, text: str) -> None:
        for _ in range(TRIES):
            for byte in f"~{text}`".encode():
                await asyncio.sleep(BYTE_GAP)
                self._link.write(bytes([byte]))
            with contextlib.suppress(TimeoutError):
                await self._remark(re.escape(f"!{text[1:]}"), self._patience)
                return
        if text.startswith("#Calc"):
            raise TimeoutError
        raise LinkDown(f"does not accept {text[1:].replace('|', '=')}")

    async def _remark(self, pattern: str, seconds: float) -> re.Match[str]:
        """Fixes that come first are dropped: they waited while the command was being sent."""
        async with asyncio.timeout(seconds):
            while True:
                frame = await self._next()
                if isinstance(frame, Remark) and (found := re.fullmatch(pattern, frame.text)):
                    return found

    async def _next(self) -> Fix | Remark:
        while not self._frames:
            self._frames.extend(self.parser.feed(await self._link.read()))
        return self._frames.popleft()
