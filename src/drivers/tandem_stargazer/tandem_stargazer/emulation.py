"""A StarGazer's firmware, from its user's guide."""

import math
from collections.abc import Sequence

DEFAULTS = {
    "ThrAlg": "Manual",
    "ThrVal": "210",
    "MarkType": "Home",
    "MarkDim": "1",
    "MarkMode": "Alone",
    "MapMode": "Stop",
    "MarkHeight": "2400",
    "IDNum": "4",
    "RefID": "2",
}

Seen = tuple[int, float, float, float, float]
"""A landmark's id, and its x, y, z and yaw from the sensor."""


class StarGazer:
    def __init__(self, several: bool = True) -> None:
        """Firmware that sees `several` landmarks at once has a layout of its own."""
        self.flash = dict(DEFAULTS)
        self.calculating = False
        self._several = several
        self._pending: dict[str, str] = {}
        self._sentence: str | None = None

    def receive(self, data: bytes) -> bytes:
        replies = []
        for character in data.decode("latin-1"):
            if character == "~":
                self._sentence = ""
            elif self._sentence is not None and character == "`":
                replies += self._obey(self._sentence)
                self._sentence = None
            elif self._sentence is not None:
                self._sentence = self._sentence[:64] + character
        return "".join(f"~{reply}`" for reply in replies).encode("latin-1")

    def look(self, seen: Sequence[Seen]) -> bytes:
        if not self.calculating:
            return b""
        if not seen:
            return b"~*DeadZone`" if self._several else b"~*Dead zone`"
        nearest = sorted(seen, key=lambda landmark: math.hypot(*landmark[1:3]))[:2]
        if not self._several:
            return f"~^I{_stance(nearest[0])}|{nearest[0][0]}`".encode()
        parts = [f"{one[0]}|{_stance(one)}|{one[3] * 100:.2f}" for one in nearest]
        return f"~^{len(parts)}{'|'.join(parts)}`".encode()

    def _obey(self, sentence: str) -> list[str]:
        """What it does not understand, it does not answer."""
        acknowledged = f"!{sentence[1:]}"
        match [sentence[:1], *sentence[1:].split("|")]:
            case ["#", "CalcStart" | "CalcStop" as command]:
                self.calculating = command == "CalcStart"
                return [acknowledged]
            case ["#", "SetEnd"]:
                self.flash, self._pending = self.flash | self._pending, {}
                return [acknowledged, "!ParameterUpdate"]
            case ["#", name, value] if name in self.flash:
                self._pending[name] = value
                return [acknowledged]
            case ["@", name] if name in self.flash:
                return [acknowledged, f"${name}|{self.flash[name]}"]
        return []


def _stance(landmark: Seen) -> str:
    """Where the sensor is under a landmark. Its angle grows clockwise, seen from above."""
    _, x, y, _, yaw = landmark
    place = -100 * complex(x, y) * complex(math.cos(yaw), -math.sin(yaw))
    return f"{math.remainder(math.degrees(yaw), 360):+.2f}|{place.real:+.2f}|{place.imag:+.2f}"
