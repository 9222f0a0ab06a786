"""The firmware of Dynamixel RX-10 servos and of an SSC-32 board, from their manuals."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Sweep:
    """A servo's horn on its way, at a steady speed. Angles are radians from the middle."""

    start: float
    end: float
    began: float = 0.0
    seconds: float = 0.0

    def at(self, time: float) -> float:
        if time >= self.began + self.seconds or not self.seconds:
            return self.end
        return self.start + (self.end - self.start) * max(time - self.began, 0) / self.seconds


class Dynamixels:
    """`measure(id)` gives the angle at which a horn really is."""

    BROADCAST = 0xFE
    NO_LOAD_RPM = 54

    def __init__(self, ids: Iterable[int], measure: Callable[[int], float]) -> None:
        self.sweeps: dict[int, Sweep] = {}
        self.errors = dict.fromkeys(ids, 0)
        self.tables = {servo: bytearray(50) for servo in self.errors}
        for servo, table in self.tables.items():
            table[0], table[3], table[4], table[42], table[43] = 10, servo, 34, 111, 32
        self._measure = measure
        self._heard = bytearray()
        self._last = -math.inf

    def receive(self, data: bytes, now: float) -> bytes:
        if now - self._last > 0.1:  # a packet that pauses for this long is given up
            self._heard.clear()
        self._last, heard, replies = now, self._heard, b""
        heard += data
        while len(heard) >= 4:
            if heard[:2] != b"\xff\xff" or heard[2] == 0xFF or heard[3] < 2:
                del heard[0]
            elif len(heard) >= (size := heard[3] + 4):
                replies += self._obey(bytes(heard[2:size]), now)
                del heard[:size]
            else:
                break
        return replies

    def _obey(self, packet: bytes, now: float) -> bytes:
        servo, instruction, given = packet[0], packet[2], packet[3:-1]
        if sum(packet) % 256 != 255:
            return self._status(servo, 0x10)
        if servo == self.BROADCAST and instruction == 0x83 and len(given) > 2:
            for first in range(2, len(given), given[1] + 1):
                self._write(given[first], given[0], given[first + 1 :][: given[1]], now)
            return b""
        if instruction == 1:
            return self._status(servo)
        if instruction == 2 and len(given) == 2 and servo in self.tables:
            steps = round(512 + math.degrees(self._measure(servo)) * 1023 / 300)
            self.tables[servo][36:38] = min(max(steps, 0), 1023).to_bytes(2, "little")
            return self._status(servo, 0, bytes(self.tables[servo][given[0] :][: given[1]]))
        if instruction == 3 and given:
            for each in self.tables if servo == self.BROADCAST else [servo]:
                self._write(each, given[0], given[1:], now)
            return self._status(servo)
        return self._status(servo, 0x40)

    def _write(self, servo: int, address: int, data: bytes, now: float) -> None:
        if (table := self.tables.get(servo)) is None or address + len(data) > len(table):
            return
        table[address : address + len(data)] = data
        goal, pace = table[30] + 256 * table[31], table[32] + 256 * table[33]
        if address <= 30 < address + len(data) and goal <= 1023:
            table[24] = 1
            rpm = min(pace * 0.111, self.NO_LOAD_RPM) or self.NO_LOAD_RPM
            start = self.sweeps[servo].at(now) if servo in self.sweeps else self._measure(servo)
            end = math.radians((goal - 512) * 300 / 1023)
            self.sweeps[servo] = Sweep(start, end, now, abs(end - start) / math.tau * 60 / rpm)

    def _status(self, servo: int, error: int = 0, data: bytes = b"") -> bytes:
        if servo not in self.tables:
            return b""
        body = bytes([servo, len(data) + 2, error | self.errors[servo]]) + data
        return b"\xff\xff" + body + bytes([255 - sum(body) % 256])


class Ssc32:
    RADIANS = math.radians(90) / 1000
    """For each microsecond."""

    def __init__(self) -> None:
        self.sweeps: dict[int, Sweep] = {}
        """A channel sends no pulses until it is first moved."""
        self._line = ""

    def receive(self, data: bytes, now: float) -> bytes:
        replies = b""
        for byte in data.upper():
            if byte == 13:
                replies += self._obey(self._line, now)
            if byte in (13, 27):
                self._line = ""
            elif byte not in b" \t\n":
                self._line = self._line[:1000] + chr(byte)
        return replies

    def _obey(self, line: str, now: float) -> bytes:
        if line == "VER":
            return b"SSC32-V2.50USB\r"
        if line == "Q":
            return b"+" if any(s.at(now) != s.end for s in self.sweeps.values()) else b"."
        if re.fullmatch(r"(QP[0-9]{1,2})+", line):
            sweeps = (self.sweeps.get(int(channel)) for channel in line.split("QP")[1:])
            return bytes(round(150 + s.at(now) / self.RADIANS / 10) if s else 0 for s in sweeps)
        move = r"#([0-9]{1,2})P([0-9]{1,4})(?:S([0-9]{1,5}))?"
        if re.fullmatch(rf"({move})+(T[0-9]{{1,5}})?", line):
            self._move(re.findall(move, line), int(line.partition("T")[2] or 0) / 1000, now)
        return b""

    def _move(self, group: list[tuple[str, str, str]], seconds: float, now: float) -> None:
        """All arrive together, no sooner than the time and the slowest speed allow."""
        ways = {}
        for channel, pulse, speed in group:
            end = (min(max(int(pulse), 500), 2500) - 1500) * self.RADIANS
            start = self.sweeps.get(int(channel), Sweep(end, end)).at(now)
            ways[int(channel)] = (start, end)
            if int(speed or 0):
                seconds = max(seconds, abs(end - start) / self.RADIANS / int(speed))
        self.sweeps |= {number: Sweep(*way, now, seconds) for number, way in ways.items()}
