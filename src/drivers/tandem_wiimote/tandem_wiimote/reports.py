"""A WiiMote's HID input reports. Each starts with its id."""

from dataclasses import dataclass

COLUMNS, ROWS = 1024, 768
GRAVITY = 9.80665

BUTTONS = {
    "a": 0x0008,
    "b": 0x0004,
    "one": 0x0002,
    "two": 0x0001,
    "minus": 0x0010,
    "plus": 0x1000,
    "home": 0x0080,
    "left": 0x0100,
    "right": 0x0200,
    "down": 0x0400,
    "up": 0x0800,
}

STATUS, MEMORY, ACKNOWLEDGEMENT = 0x20, 0x21, 0x22

_LENGTHS = {STATUS: 7, MEMORY: 22, ACKNOWLEDGEMENT: 5, 0x30: 3, 0x31: 6, 0x33: 18}
_LENGTHS |= {0x36: 22, 0x37: 22}

Pixel = tuple[int, int]


@dataclass(frozen=True)
class Report:
    id: int
    buttons: frozenset[str]
    payload: bytes
    """What follows the buttons."""

    @property
    def acceleration(self) -> bytes | None:
        """A raw byte for each of x, y and z."""
        return self.payload[:3] if self.id in (0x31, 0x33, 0x37) else None

    @property
    def blobs(self) -> list[Pixel] | None:
        data = self.payload[3:] if self.acceleration else self.payload
        if self.id == 0x33:
            slots = [
                _pixel(x, y, high >> 4) for x, y, high in (data[n : n + 3] for n in (0, 3, 6, 9))
            ]
        elif self.id in (0x36, 0x37):
            slots = []
            for x1, y1, high, x2, y2 in (data[:5], data[5:10]):
                slots += [_pixel(x1, y1, high >> 4), _pixel(x2, y2, high & 15)]
        else:
            return None
        # An empty slot is all ones, which is off the grid. A low byte of 0xFF alone is a real blob.
        return [(column, row) for column, row in slots if row < ROWS]


def parse(packet: bytes) -> Report | None:
    """None unless it is one whole report of a kind that is known."""
    if not packet or len(packet) != _LENGTHS.get(packet[0]):
        return None
    bits = int.from_bytes(packet[1:3])
    down = frozenset(name for name, bit in BUTTONS.items() if bits & bit)
    return Report(packet[0], down, packet[3:])


@dataclass(frozen=True)
class Calibration:
    """What each axis reads with no acceleration, and with that of gravity."""

    zero: bytes = bytes([0x80] * 3)
    gravity: bytes = bytes([0x9A] * 3)

    @classmethod
    def stored(cls, block: bytes) -> "Calibration":
        """From ten bytes of its memory. If they are damaged, typical values stand in."""
        sound = len(block) == 10 and (sum(block[:9]) + 0x55) % 256 == block[9]
        if sound and all(block[axis] < block[axis + 4] for axis in range(3)):
            return cls(block[:3], block[4:7])
        return cls()

    def convert(self, raw: bytes) -> list[float]:
        axes = zip(raw, self.zero, self.gravity, strict=True)
        return [GRAVITY * (value - zero) / (one - zero) for value, zero, one in axes]


def _pixel(x: int, y: int, high: int) -> Pixel:
    return x | (high & 3) << 8, y | (high >> 2) << 8
