"""An EPOS as CiA 301 and 402 describe it, frame by frame, and the packets of Vicon Tracker."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from tandem_core.scene import Array

Frame = tuple[int, bytes]

DISABLED, READY, SWITCHED_ON, ENABLED, QUICK_STOP, FAULT = 0x140, 0x121, 0x123, 0x137, 0x117, 0x108
"""Statuswords."""

NO_OBJECT, READ_ONLY, BAD_LENGTH = 0x06020000, 0x06010002, 0x06070010
BAD_COMMAND, BAD_VALUE, BAD_STATE = 0x05040001, 0x06090030, 0x08000022

_READ_ONLY = {(0x1000, 0): 4, (0x1003, 1): 4, (0x6041, 0): 2, (0x6064, 0): 4}
_WRITABLE = {(0x6040, 0): 2, (0x6060, 0): 1, (0x6065, 0): 4, (0x607A, 0): 4}
_WRITABLE |= {(i, sub): size for i in (0x1400, 0x1800) for sub, size in ((1, 4), (2, 1))}
_WRITABLE |= {(i, sub): 4 if sub else 1 for i in (0x1600, 0x1A00) for sub in range(9)}


class Epos:
    def __init__(self, node: int, generation: int = 2) -> None:
        self.node = node
        self.position = 0
        self.demand: int | None = None
        """Where its motor is being held, once it has been told."""
        self.state, self.homed, self.operational = DISABLED, True, False
        self._mode, self._target = (0xFF, (0x2062, 0)) if generation == 2 else (8, (0x607A, 0))
        self._sizes = _READ_ONLY | _WRITABLE | {self._target: 4}
        self._sizes |= {(0x60C2, 1): 1} if generation == 4 else {}
        self.objects = dict.fromkeys(self._sizes, 0) | {(0x1000, 0): 0x00020192, (0x6060, 0): 1}
        for index, base, word in ((0x1400, 0x200, 0x60400010), (0x1800, 0x180, 0x60410010)):
            self.objects |= {(index, 1): base + node, (index, 2): 255}
            self.objects |= {(index + 0x200, 0): 1, (index + 0x200, 1): word}
        self._buffered = b""

    def fail(self, code: int) -> None:
        self.state, self.demand, self.objects[0x1003, 1] = FAULT, None, code

    def receive(self, can_id: int, data: bytes) -> list[Frame]:
        if can_id == 0 and len(data) == 2 and data[1] in (0, self.node):
            self.operational = data[0] == 1
        elif can_id == 0x600 + self.node and len(data) == 8:
            return [(0x580 + self.node, self._serve(data))] if data[0] != 0x80 else []
        elif self.operational and can_id == self.objects[0x1400, 1]:
            self._buffered = data
            if self.objects[0x1400, 2] > 240:
                self._apply()
        elif self.operational and can_id == 0x80:
            self._apply()
            if self.objects[0x1800, 2] == 1 and not self.objects[0x1800, 1] >> 31:
                return [(self.objects[0x1800, 1], b"".join(map(self._get, self._mapped(0x1A00))))]
        return []

    def _mapped(self, index: int) -> list[tuple[int, int]]:
        entries = [self.objects[index, sub + 1] for sub in range(self.objects[index, 0])]
        return [(entry >> 16, entry >> 8 & 0xFF) for entry in entries]

    def _apply(self) -> None:
        data, self._buffered, keys = self._buffered, b"", self._mapped(0x1600)
        if len(data) >= sum(self._sizes[key] for key in keys):
            for key in keys:
                self._set(key, int.from_bytes(data[: self._sizes[key]], "little"))
                data = data[self._sizes[key] :]

    def _get(self, key: tuple[int, int]) -> bytes:
        live = {(0x6041, 0): self.state | self.homed << 15, (0x6064, 0): self.position % 2**32}
        return live.get(key, self.objects[key]).to_bytes(self._sizes[key], "little")

    def _serve(self, request: bytes) -> bytes:
        """An expedited SDO."""
        command, where = request[0], request[1:4]
        key, size = (where[0] | where[1] << 8, where[2]), 4 - (command >> 2 & 3)
        value = int.from_bytes(request[4 : 4 + size], "little")
        if command != 0x40 and command & 0xF3 != 0x23:
            refusal = BAD_COMMAND
        elif key not in self._sizes:
            refusal = NO_OBJECT
        elif command == 0x40:
            return bytes([0x53 - 4 * self._sizes[key]]) + where + self._get(key).ljust(4, b"\0")
        elif not (refusal := self._refusal(key, size, value)):
            self._set(key, value)
            return b"\x60" + where + bytes(4)
        return b"\x80" + where + refusal.to_bytes(4, "little")

    def _refusal(self, key: tuple[int, int], size: int, value: int) -> int:
        index, sub = key
        if key in _READ_ONLY or size != self._sizes[key]:
            return READ_ONLY if key in _READ_ONLY else BAD_LENGTH
        if index in (0x1600, 0x1A00):
            if self.operational or (sub and self.objects[index, 0]):
                return BAD_STATE
            if not sub and value > 8:
                return BAD_VALUE
            for entry in [value] if sub else [self.objects[index, n + 1] for n in range(value)]:
                mapped = (entry >> 16, entry >> 8 & 0xFF)
                if mapped[0] < 0x2000 or 8 * self._sizes.get(mapped, -1) != entry & 0xFF:
                    return BAD_VALUE
        return BAD_VALUE if index == 0x6060 and value not in (1, 3, 6, self._mode) else 0

    def _set(self, key: tuple[int, int], value: int) -> None:
        before, self.objects[key] = self.objects[key], value
        if key == (0x6040, 0):
            self.state = self._next_state(value, before)
        if self.state != ENABLED:
            self.demand = None
        elif self.objects[0x6060, 0] == self._mode:
            self.demand = (self.objects[self._target] + 2**31) % 2**32 - 2**31

    def _next_state(self, word: int, before: int) -> int:
        if self.state == FAULT:
            return DISABLED if word & ~before & 0x80 else FAULT
        if not word & 2:
            return DISABLED
        if not word & 4:
            return QUICK_STOP if self.state in (ENABLED, QUICK_STOP) else DISABLED
        if not word & 1:
            return READY
        return DISABLED if self.state == DISABLED else ENABLED if word & 8 else SWITCHED_ON


def tracker_packets(
    frame: int, objects: Sequence[tuple[str, Array]], block: int = 1024
) -> Iterator[bytes]:
    """Of named 4 x 4 poses. A frame that does not fit into one block takes several."""
    room = (block - 5) // 75
    for first in range(0, max(len(objects), 1), room):
        some = objects[first : first + room]
        packet = (frame % 2**32).to_bytes(4, "little") + bytes([len(some)])
        for name, pose in some:
            about_x = math.atan2(-pose[1, 2], pose[2, 2])
            about_y = math.atan2(pose[0, 2], math.hypot(pose[0, 0], pose[0, 1]))
            about_z = math.atan2(-pose[0, 1], pose[0, 0])
            numbers = np.array([*pose[:3, 3] * 1000, about_x, about_y, about_z], "<f8")
            packet += b"\x00\x48\x00" + name.encode()[:24].ljust(24, b"\0") + numbers.tobytes()
        yield packet.ljust(block, b"\0")
