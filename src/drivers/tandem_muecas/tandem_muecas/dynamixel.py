"""A chain of Dynamixel AX or RX servos, through Robotis's SDK and protocol 1.0. It blocks."""

import contextlib
import errno
import math
import os
import select
import struct
import time
from collections.abc import Mapping

from dynamixel_sdk import COMM_SUCCESS, Protocol1PacketHandler

from tandem_device.link import CHUNK, Link, LinkDown
from tandem_muecas.wiring import Make

MAKE = Make(ids=254, travel=math.radians(150))

GOAL_POSITION, PRESENT_POSITION = 30, 36
MIDDLE, LAST = 512, 1023
STEP = math.radians(300) / LAST
SPEED_STEP = 0.111 * math.tau / 60

TRIES = 3
MOST_IN_A_PACKET = 40

ALARMS = {
    0x01: "has the wrong voltage",
    0x02: "was sent past its angle limit",
    0x04: "is too hot",
    0x20: "is overloaded",
}


class Chain:
    def __init__(self, link: Link, patience: float) -> None:
        self.garbled = 0
        self.alarms: dict[int, str] = {}
        self._port = _Port(link, patience / TRIES)
        self._protocol = Protocol1PacketHandler()

    def angle(self, servo: int) -> float:
        steps = int.from_bytes(self.read(servo, PRESENT_POSITION, 2), "little")
        if steps > LAST:
            raise LinkDown(f"has a servo {servo} of another series than AX or RX")
        return (steps - MIDDLE) * STEP

    def move(self, goals: Mapping[int, tuple[float, float]]) -> None:
        """Give each servo an angle and a speed, all at once. That also switches its torque on."""
        rows = []
        for servo, (angle, speed) in goals.items():
            steps = min(max(MIDDLE + round(angle / STEP), 0), LAST)
            pace = min(max(round(speed / SPEED_STEP), 1), LAST)  # 0 would mean flat out
            rows.append(struct.pack("<BHH", servo, steps, pace))
        for first in range(0, len(rows), MOST_IN_A_PACKET):
            data = b"".join(rows[first : first + MOST_IN_A_PACKET])
            self._protocol.syncWriteTxOnly(self._port, GOAL_POSITION, 4, list(data), len(data))

    def read(self, servo: int, address: int, count: int) -> bytes:
        for _ in range(TRIES):
            data, result, error = self._protocol.readTxRx(self._port, servo, address, count)
            if result == COMM_SUCCESS and len(data) == count:
                self.alarms[servo] = " and ".join(ALARMS[bit] for bit in ALARMS if error & bit)
                return bytes(data)
            self.garbled += 1
        raise LinkDown(
            f"has no answer from servo {servo}: check its power, its id and the baud rate"
        )


class _Port:
    """What the SDK asks of a port. Its own spins while it waits, and for 34 ms at most."""

    def __init__(self, link: Link, patience: float) -> None:
        self.is_using = False
        self._link, self._patience = link, patience
        self._deadline = 0.0
        self._poll = select.poll()
        self._poll.register(link.descriptor, select.POLLIN)

    def clearPort(self) -> None:  # noqa: N802
        self._take(CHUNK, 0.0)

    def writePort(self, packet: list[int]) -> int:  # noqa: N802
        self._link.write(bytes(packet))
        return len(packet)

    def readPort(self, length: int) -> bytes:  # noqa: N802
        left = self._deadline - time.monotonic()
        return self._take(length, left) if length > 0 and left > 0 else b""

    def setPacketTimeout(self, _: int) -> None:  # noqa: N802
        self._deadline = time.monotonic() + self._patience

    def isPacketTimeout(self) -> bool:  # noqa: N802
        return time.monotonic() >= self._deadline

    def _take(self, length: int, seconds: float) -> bytes:
        with contextlib.suppress(BlockingIOError):
            if self._poll.poll(seconds * 1000):
                if data := os.read(self._link.descriptor, length):
                    return data
                raise OSError(errno.EIO, "the far end has gone")
        return b""
