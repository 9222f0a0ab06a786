"""A BarrettHand BH8-262's firmware, from its user manual. Motors are numbered from 0 here."""

from collections.abc import Callable

CLOSED = (17800, 17800, 17800, 3150)
PROMPT = b"\n\r=> "

_PREFIXES = {"1": [0], "2": [1], "3": [2], "4": [3], "S": [3], "G": [0, 1, 2]}
_FLAGS = {"LCV": 1, "LCVC": 1, "LCPG": 1, "LFV": 1, "LFVC": 1, "LFS": 1, "LFAP": 1, "LFDP": 1}
_NEAR = 50
"""Counts from its goal at which a move is over."""


class _Refusal(Exception):
    """With the status code."""


class BarrettHand:
    def __init__(self, encoder: Callable[[int], int], unit: float = 150.0) -> None:
        """`encoder(motor)` tells where one really is, and `unit` is a velocity of 1 in counts/s."""
        self.drives = [float(encoder(motor)) for motor in range(4)]
        """Where each motor has been driven to, in counts."""
        self.velocities = [0.0] * 4
        self.initialised = [False] * 4
        self.looping: list[int] = []
        self.temperature = 250
        self.unit = unit
        self._encoder = encoder
        self._settings = [_FLAGS | {"LFDPC": 1} for _ in range(4)]
        self._globals = {"LFT": 0}
        self._goals: dict[int, int] = {}
        self._reported = [0] * 4
        self._stalled = 0.0
        self._heard = bytearray()

    def receive(self, data: bytes) -> bytes:
        return b"".join((self._loop if self.looping else self._type)(byte) for byte in data)

    def step(self, seconds: float) -> bytes:
        """Let time pass. A move at the prompt answers when it is over."""
        for motor, end in enumerate(CLOSED):
            stride = self.velocities[motor] * self.unit * seconds
            if motor in self._goals:
                most = (100 if motor < 3 else 60) * self.unit * seconds
                stride = min(max(self._goals[motor] - self.drives[motor], -most), most)
            self.drives[motor] = min(max(self.drives[motor] + stride, 0), end)
        if not self._goals:
            return b""
        self._stalled += seconds
        if all(abs(self._encoder(motor) - goal) < _NEAR for motor, goal in self._goals.items()):
            for motor in self._goals:
                self.initialised[motor] = True
            return self._finish()
        return self._finish(16) if self._stalled > 15 else b""

    def _finish(self, status: int = 0) -> bytes:
        self.velocities, self.looping, self._goals, self._stalled = [0.0] * 4, [], {}, 0.0
        self._heard.clear()
        return (b"\n\rERR %d" % status if status else b"") + PROMPT

    def _type(self, byte: int) -> bytes:
        if byte == 3:
            return self._finish(16384 if self._goals else 0)
        if self._goals:
            return b""
        if byte != 13:
            self._heard[200:] = [byte]
            return bytes([byte])
        first, *words = self._heard.decode("latin-1").upper().split() or [""]
        verb = first.lstrip("".join(_PREFIXES))
        prefix = first.removesuffix(verb) or "GS"
        motors = sorted({motor for letter in prefix for motor in _PREFIXES[letter]})
        self._heard.clear()
        try:
            printed = self._obey(verb, motors, words)
        except _Refusal as refusal:
            return self._finish(refusal.args[0])
        return printed if self.looping or self._goals else printed + PROMPT

    def _obey(self, verb: str, motors: list[int], words: list[str]) -> bytes:
        if verb in ("O", "C", "M", "LOOP") and not all(self.initialised[m] for m in motors):
            raise _Refusal(4)
        match verb, words:
            case ("HI" | "O" | "C", []):
                self._goals = {motor: CLOSED[motor] * (verb == "C") for motor in motors}
            case ("M", [count]):
                self._goals = {motor: min(_number(count), CLOSED[motor]) for motor in motors}
            case ("LOOP", []):
                self.looping, self._reported = motors, list(map(self._encoder, range(4)))
                return b"*"
            case ("FGET", [name]):
                return b"\n\r" + b" ".join(b"%d" % self._get(motor, name) for motor in motors)
            case ("PGET", ["TEMP"]):
                return b"\n\r%d" % self.temperature
            case ("FSET" | "PSET", _):
                for table in (
                    [self._settings[m] for m in motors] if verb == "FSET" else [self._globals]
                ):
                    _assign(table, words)
            case _ if verb not in ("", "T"):
                raise _Refusal(32)
        return b""

    def _get(self, motor: int, name: str) -> int:
        values = {"P": self._encoder(motor), "S": 0 if self.initialised[motor] else 4, "SG": 255}
        if name not in (values := values | self._settings[motor]):
            raise _Refusal(64)
        return values[name]

    def _loop(self, byte: int) -> bytes:
        block = self._heard
        block.append(byte)
        if block[0] not in b"CcAa":
            return self._finish(0 if byte == 3 else 2048)
        slots = [(m, flag) for m in self.looping for flag in ("LCV", "LCPG")]
        slots = [(m, flag) for m, flag in slots if self._settings[m][flag] and block[0] in b"Cc"]
        if len(block) <= len(slots):
            return b""
        for (motor, flag), value in zip(slots, block[1:], strict=True):
            if flag == "LCV":
                self.velocities[motor] = (value - 256 * (value > 127)) * self._settings[motor][
                    "LCVC"
                ]
        feedback = b""
        if block[0] in b"CA":
            feedback = b"".join(map(self._feedback, self.looping))
            feedback += self.temperature.to_bytes(2, signed=True) * bool(self._globals["LFT"])
        block.clear()
        return b"*" + feedback

    def _feedback(self, motor: int) -> bytes:
        settings, count = self._settings[motor], self._encoder(motor)
        scale = settings["LFDPC"] or 1
        change = min(max(int((count - self._reported[motor]) / scale), -128), 127)
        self._reported[motor] += change * scale
        fields = {
            "LFV": bytes([int(self.velocities[motor] / 16 / (settings["LFVC"] or 1)) % 256]),
            "LFS": b"\xff",  # it has no strain gauges
            "LFAP": (count % 65536).to_bytes(2),
            "LFDP": bytes([change % 256]),
        }
        return b"".join(data for flag, data in fields.items() if settings[flag])


def _number(word: str) -> int:
    if not (word.isascii() and word.isdigit()):
        raise _Refusal(128)
    return int(word)


def _assign(table: dict[str, int], words: list[str]) -> None:
    for name, value in zip(words[::2], [*words[1::2], ""], strict=False):
        if name not in table:
            raise _Refusal(64)
        table[name] = _number(value)
