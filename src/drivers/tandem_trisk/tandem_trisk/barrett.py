"""The BarrettHand BH8-262 on its serial line: commands at a prompt, and then a real-time loop.

A command to move at the prompt gives no news until it is over, so the loop does all but homing.
"""

import asyncio
import math
import re
import struct
from collections.abc import Callable

import numpy as np

from tandem_core.scene import Array
from tandem_device.link import Link, LinkDown

ENDS = np.array([17800, 17800, 17800, 3150])
"""Counts from open to shut, for the three fingers and the spread."""

RADIANS = np.radians([140, 140, 140, 180]) / ENDS
"""For each count."""

ABORT = b"\x03"
HOMING = 20.0
NOT_INITIALISED = 4

ERRORS = {
    1: "no motor board",
    2: "no motor",
    NOT_INITIALISED: "a motor is not initialised",
    16: "a position was not reached",
    32: "an unknown command",
    64: "an unknown parameter",
    128: "a bad value",
    256: "a parameter is read-only",
    1024: "too many arguments",
    2048: "a bad control block",
    4096: "a motor prefix is not allowed",
    8192: "it is too hot",
    16384: "a command was aborted",
}

# In the loop, each motor takes one byte of velocity and gives two of position.
_BLOCKS = "1234FSET LCV 1 LCVC 1 LCPG 0 LFV 0 LFS 0 LFAP 1 LFDP 0 LFDPC 1"


class Garbled(LinkDown):
    """The loop has no checksum and no way to find its place again, so it must start afresh."""


class Hand:
    def __init__(self, link: Link, patience: float) -> None:
        self._link, self._patience = link, patience

    async def start(self, may_move: Callable[[], bool]) -> None:
        """It is homed only after it has been off, so a pulled cable drops nothing."""
        self.abort()
        states = (await self.ask("1234FGET S")).split()
        if len(states) != 4 or not all(state.isdecimal() for state in states):
            raise Garbled(f"gave {' '.join(states)!r} as the state of its four motors")
        if any(int(state) & NOT_INITIALISED for state in states):
            if not may_move():
                raise LinkDown("must open its fingers to find them, and may not move now")
            await self.ask("HI", max(HOMING, self._patience))
        await self.ask(_BLOCKS)
        await self.ask("PSET LFT 0")
        self._link.write(b"1234LOOP\r")
        async with asyncio.timeout(self._patience):
            _refuse((await self._link.expect(rb"1234LOOP\s*(?:\*|ERR (\d{1,5})\s)"))[1])

    async def ask(self, command: str, seconds: float = 0.0) -> str:
        """What it prints between its echo of the command and its next prompt."""
        self._link.write(f"{command}\r".encode())
        async with asyncio.timeout(seconds or self._patience):
            answer = (await self._link.expect(re.escape(command.encode()) + rb"(.*?)=> "))[1]
        if error := re.search(rb"ERR (\d{1,5})", answer):
            _refuse(error[1])
        return answer.decode("ascii", "replace").strip()

    async def exchange(self, velocities: Array) -> Array:
        """Send each motor a velocity in the hand's own unit, and get its angle in radians."""
        self._link.write(b"C" + struct.pack("4b", *velocities.clip(-127, 127).astype(int)))
        async with asyncio.timeout(self._patience / 4):  # the fingers are on their way meanwhile
            block = await self._link.expect(rb"\A(?:\*(.{8})|\s+ERR (\d{1,5})\s|[^*\s].{8})")
        _refuse(block[2])
        # At its open stop a finger may be a few counts below zero.
        counts = np.array(struct.unpack(">4h", block[1])) if block[1] else math.inf
        if self._link.unread or (np.abs(counts - ENDS / 2) > 0.65 * ENDS).any():
            raise Garbled("sent garbled feedback: check its cable")
        return np.asarray(counts * RADIANS)

    def abort(self) -> None:
        """Stop all motors, and go to the prompt. A half-sent block takes four of these as data."""
        self._link.write(5 * ABORT)


def _refuse(digits: bytes | None) -> None:
    if digits:
        causes = [cause for bit, cause in ERRORS.items() if int(digits) & bit]
        raise LinkDown(f"reports error {int(digits)}: {', '.join(causes) or 'an unknown one'}")
