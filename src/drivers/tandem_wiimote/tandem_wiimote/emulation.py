"""A WiiMote's firmware, as its data channel shows it."""

from collections.abc import Sequence

# 1, 2, A, B, plus and minus; then left, right, up, down and home. For each, its byte and its bit.
_BUTTONS = ((1, 1), (1, 0), (1, 3), (1, 2), (0, 4), (1, 4), (0, 0), (0, 1), (0, 3), (0, 2), (1, 7))
_SIZES = {0x11: 1, 0x12: 2, 0x13: 1, 0x15: 1, 0x16: 21, 0x17: 6, 0x1A: 1}
_CALIBRATION = bytes.fromhex("82 82 82 15 9C 9C 9E 38 40 3E")
_CAMERA_UP = bytes([0x82, 0x68, 0x82])
"""What the accelerometer reads while it stands on its end."""


class WiiMote:
    def __init__(self) -> None:
        self.pressed: Sequence[int] = ()
        """Whether each of its buttons is down."""
        self.battery = 0xC0
        self._mode = 0x30
        self._continuous = False
        self._enabled = {0x13: False, 0x1A: False}
        self._camera = bytearray(0x34)
        self._memory = bytes(0x16) + 2 * _CALIBRATION
        self._last = b""

    def receive(self, packet: bytes) -> list[bytes]:
        if len(packet) < 2 or packet[0] != 0xA2 or len(packet) - 2 != _SIZES.get(packet[1]):
            return []
        kind, flags, data = packet[1], packet[2], packet[3:]
        if kind == 0x12:
            self._continuous, self._mode = bool(flags & 4), data[0]
        elif kind in self._enabled:
            self._enabled[kind] = bool(flags & 4)
        elif kind == 0x15:
            return [self._status()]
        elif kind == 0x16:
            return [self._report(0x22, bytes([0x16, self._write(flags, data)]))]
        elif kind == 0x17:
            first, count = int.from_bytes(data[:3]), min(int.from_bytes(data[3:]), 16)
            found = b"" if flags & 4 else self._memory[first : first + count]
            head = (len(found) - 1) << 4 if found else 0xF8
            return [self._report(0x21, bytes([head]) + data[1:3] + found.ljust(16, b"\0"))]
        return []

    def plug_extension(self) -> bytes:
        """It then reports nothing more until it is given a mode again."""
        self._mode = 0
        return self._status()

    def look(self, pixels: Sequence[Sequence[float]]) -> list[bytes]:
        spots = [(round(x), round(y)) for x, y in pixels]
        spots = [(x, y) for x, y in spots if 0 <= x < 1024 and 0 <= y < 768][:4]
        camera = self._camera
        is_on = all(self._enabled.values()) and camera[0x30] == 8 and camera[0x33] == 3
        blobs = b"".join(
            bytes([x % 256, y % 256, y // 256 * 64 + x // 256 * 16 + 2])
            for x, y in spots
            if is_on and camera[0x06]
        )
        payloads = {0x30: b"", 0x31: _CAMERA_UP, 0x33: _CAMERA_UP + blobs.ljust(12, b"\xff")}
        if self._mode not in payloads:
            return []
        before, self._last = self._last, self._report(self._mode, payloads[self._mode])
        return [self._last] if self._continuous or self._last != before else []

    def _write(self, flags: int, data: bytes) -> int:
        """Returns the error code."""
        first, count = int.from_bytes(data[:3]) - 0xB00000, min(data[3], 16)
        if not (flags & 4 and all(self._enabled.values()) and 0 <= first <= 0x34 - count):
            return 7
        self._camera[first : first + count] = data[4 : 4 + count]
        return 0

    def _status(self) -> bytes:
        return self._report(0x20, bytes([0x10 | 8 * self._enabled[0x13], 0, 0, self.battery]))

    def _report(self, kind: int, payload: bytes) -> bytes:
        buttons = [0, 0]
        for down, (byte, bit) in zip(self.pressed, _BUTTONS, strict=False):
            buttons[byte] |= bool(down) << bit
        return bytes([0xA1, kind, *buttons]) + payload
