"""Maxon's EPOS controllers on a CANopen bus (CiA 402). Every call here blocks."""

import collections
import contextlib
import errno
import logging
import struct
import threading
import time
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from tandem_bert2.wiring import Wiring
from tandem_description import Body
from tandem_device.link import LinkDown

DEVICE_TYPE, ERRORS = 0x1000, 0x1003
CONTROLWORD, STATUSWORD, MODE, POSITION, FOLLOWING_ERROR = 0x6040, 0x6041, 0x6060, 0x6064, 0x6065
CYCLE = 0x60C2

MODES = {2: (-1, 0x2062), 4: (8, 0x607A)}
"""For each generation, the mode that follows a stream of positions, and the object for them."""

SHUTDOWN, ENABLE, FAULT_RESET = 0x06, 0x0F, 0x80
STATE, READY, ENABLED, FAULT, REFERENCED = 0x6F, 0x21, 0x27, 0x08, 0x8000
START, PRE_OPERATIONAL = 0x01, 0x80

CAUSES = {
    0x2310: "too much current",
    0x3210: "too high a voltage",
    0x3220: "too low a voltage",
    0x4210: "overheating",
    0x7320: "a failed position sensor",
    0x8611: "a following error",
}

UNACKNOWLEDGED = 0x20
"""In the id of SocketCAN's error frame: nobody else is on the bus."""

ASTRAY = 0.1
"""The share of its range by which a joint may seem to be past a limit."""

TRIES = 4


class Drives:
    def __init__(
        self, wiring: Wiring, body: Body, patience: float, counts: collections.Counter[str]
    ) -> None:
        self._wiring, self._body, self._patience, self._counts = wiring, body, patience, counts
        self._mode, self._setpoint = MODES[wiring.generation]
        self._readings: dict[str, tuple[int, int] | None] = {}
        self._news = threading.Condition()
        self._alone = self._company = False
        self._network: Any = None

    def open(self, address: str) -> None:
        """At `INTERFACE:CHANNEL`, as python-can names them."""
        import canopen

        interface, _, channel = address.partition(":")
        if not (interface and channel):
            raise LinkDown("is not INTERFACE:CHANNEL, such as socketcan:can0")
        for library in ("can", "canopen"):  # all that matters is raised
            logging.getLogger(library).setLevel(logging.CRITICAL)
        self._network = network = canopen.Network()
        network.NOTIFIER_CYCLE = 0.05
        network.listeners.append(self._overhear)
        for name, axis in self._wiring.axes.items():
            node = network.add_node(axis.id, canopen.ObjectDictionary())
            node.sdo.RESPONSE_TIMEOUT = self._patience
            network.subscribe(0x180 + axis.id, partial(self._hear, name))
        with self._plainly():
            network.connect(interface=interface, channel=channel, bitrate=1_000_000)

    def close(self) -> None:
        """The drives stay on, and hold their last setpoints: the arms have nothing else to."""
        if self._network is not None:
            with contextlib.suppress(OSError, LinkDown), self._plainly():
                self._network.disconnect()

    def start(self, period: float, may_reset: bool) -> dict[str, float]:
        """Switch each on where it stands, once all are fit for it. Returns their setpoints."""
        with self._plainly():
            self._roll_call()
            for name in self._wiring.axes:
                self._examine(name, may_reset)
            return {name: self._enable(name, period) for name in self._wiring.axes}

    def exchange(self, setpoints: Mapping[str, float]) -> dict[str, float]:
        """One cycle: these take effect on a SYNC, which each drive answers with its position."""
        axes = self._wiring.axes
        with self._plainly():
            for name, position in setpoints.items():
                frame = struct.pack("<i", axes[name].count(position))
                self._network.send_message(0x200 + axes[name].id, frame)
            readings = self._poll()
        for name, (status, _) in readings.items():
            if status & STATE != ENABLED:
                raise LinkDown(f"has {self._called(name)} switched off")
        return {name: self._position(name, count) for name, (_, count) in readings.items()}

    def _poll(self) -> dict[str, tuple[int, int]]:
        found: dict[str, tuple[int, int]] = {}
        for _ in range(TRIES):
            with self._news:
                self._readings = {}
            self._network.sync.transmit()
            with self._news:
                self._news.wait_for(self._is_answered, self._patience / TRIES)
                found |= {name: reading for name, reading in self._readings.items() if reading}
            if len(found) == len(self._wiring.axes):
                return found
            if self._alone:
                raise ConnectionResetError(errno.ECONNRESET, "nobody is on the bus")
        silent = next(name for name in self._wiring.axes if name not in found)
        raise self._silence(silent)

    def _roll_call(self) -> None:
        """An empty bus shows at once, where an SDO would wait for all of `patience`."""
        first = next(iter(self._wiring.axes.values())).id
        self._network.send_message(0x600 + first, struct.pack("<BHB4x", 0x40, DEVICE_TYPE, 0))
        with self._news:
            self._news.wait_for(lambda: self._alone or self._company, self._patience)
        if self._alone:
            raise TimeoutError

    def _is_answered(self) -> bool:
        return self._alone or len(self._readings) == len(self._wiring.axes)

    def _hear(self, name: str, _id: int, data: bytes, _time: float) -> None:
        if garbled := len(data) != 6:
            self._counts["garbled frames"] += 1
        with self._news:
            self._readings[name] = None if garbled else struct.unpack("<Hi", data)
            if self._is_answered():
                self._news.notify()

    def _overhear(self, frame: Any) -> None:
        if frame.is_error_frame:
            self._counts["bus errors"] += 1
            with self._news:
                self._alone |= bool(frame.arbitration_id & UNACKNOWLEDGED)
                self._news.notify()
        elif not self._company and frame.arbitration_id >> 7 == 0x580 >> 7:
            with self._news:
                self._company = True
                self._news.notify()

    def _examine(self, name: str, may_reset: bool) -> None:
        if self._read(name, DEVICE_TYPE) & 0xFFFF != 402:
            raise LinkDown(f"has no motor drive at {self._called(name)}")
        if (status := self._read(name, STATUSWORD)) & FAULT:
            code = self._read(name, ERRORS, 1) & 0xFFFF
            if not (may_reset or code >> 8 == 0x81):  # those are the bus's, as from a pulled cable
                cause = f"{CAUSES.get(code, 'a fault')} ({code:#06x}) on {self._called(name)}"
                raise LinkDown(f"has {cause}: to reset it, press Stop and then release it")
        if not (status & REFERENCED or self._wiring.absolute):
            raise LinkDown(f"has {self._called(name)} not homed: home it, in EPOS Studio")
        self._position(name, self._read(name, POSITION, signed=True))

    def _enable(self, name: str, period: float) -> float:
        axis, joint = self._wiring.axes[name], self._body.joints[name]
        self._network[axis.id].nmt.send_command(PRE_OPERATIONAL)
        self._map(name, 0x1400, 0x200 + axis.id, [self._setpoint << 16 | 32])
        self._map(name, 0x1800, 0x180 + axis.id, [STATUSWORD << 16 | 16, POSITION << 16 | 32])
        if joint.kind == "prismatic":  # a finger grips by being sent past the thing
            travel = abs(axis.count(joint.upper) - axis.count(joint.lower))
            self._write(name, FOLLOWING_ERROR, 0, "I", travel)
        if self._wiring.generation == 4:
            self._write(name, CYCLE, 1, "B", round(period * 1000))
        status = self._read(name, STATUSWORD)
        if status & STATE == ENABLED and self._read(name, MODE, signed=True) == self._mode:
            count = self._read(name, self._setpoint, signed=True)  # it goes on holding, or gripping
        else:
            for word in (0, FAULT_RESET) if status & FAULT else ():
                self._write(name, CONTROLWORD, 0, "H", word)
            count = self._read(name, POSITION, signed=True)
            self._write(name, self._setpoint, 0, "i", count)
            self._write(name, MODE, 0, "b", self._mode)
            if status & STATE != ENABLED:
                self._switch(name, SHUTDOWN, READY)
                self._switch(name, ENABLE, ENABLED)
        self._network[axis.id].nmt.send_command(START)
        return axis.position(count)

    def _switch(self, name: str, word: int, state: int) -> None:
        give_up = time.monotonic() + self._patience
        self._write(name, CONTROLWORD, 0, "H", word)
        while (status := self._read(name, STATUSWORD)) & STATE != state:
            if status & FAULT or time.monotonic() > give_up:
                raise LinkDown(f"cannot switch on {self._called(name)}: has its motor any power?")

    def _map(self, name: str, index: int, can_id: int, entries: list[int]) -> None:
        """CiA 301's way: disable the PDO, empty it, fill it, and enable it, for each SYNC."""
        self._write(name, index, 1, "I", 1 << 31 | can_id)
        self._write(name, index, 2, "B", 1)
        self._write(name, index + 0x200, 0, "B", 0)
        for place, entry in enumerate(entries, 1):
            self._write(name, index + 0x200, place, "I", entry)
        self._write(name, index + 0x200, 0, "B", len(entries))
        self._write(name, index, 1, "I", can_id)

    def _read(self, name: str, index: int, sub: int = 0, signed: bool = False) -> int:
        with self._asking(name, index) as sdo:
            return int.from_bytes(sdo.upload(index, sub), "little", signed=signed)

    def _write(self, name: str, index: int, sub: int, kind: str, value: int) -> None:
        with self._asking(name, index) as sdo:
            sdo.download(index, sub, struct.pack(f"<{kind}", value))

    @contextlib.contextmanager
    def _asking(self, name: str, index: int) -> Iterator[Any]:
        import canopen

        try:
            yield self._network[self._wiring.axes[name].id].sdo
        except canopen.SdoAbortedError as error:
            cause = f"refusing the object {index:#06x} ({error}): is `generation` right?"
            raise LinkDown(f"has {self._called(name)} {cause}") from None
        except (canopen.SdoCommunicationError, struct.error):
            raise self._silence(name) from None

    @contextlib.contextmanager
    def _plainly(self) -> Iterator[None]:
        import can

        try:
            yield
        except can.CanError as error:
            if isinstance(error.error_code, int) and error.error_code != errno.ENOBUFS:
                raise OSError(error.error_code, str(error)) from error
            raise LinkDown(f"cannot be used: {error}") from error

    def _position(self, name: str, count: int) -> float:
        position, joint = self._wiring.axes[name].position(count), self._body.joints[name]
        margin = ASTRAY * (joint.upper - joint.lower)
        if not joint.lower - margin <= position <= joint.upper + margin:
            cause = f"at {position:.2f}, far past its limits: check `counts` and `zero`"
            raise LinkDown(f"has {self._called(name)} {cause}")
        return position

    def _silence(self, name: str) -> LinkDown:
        return LinkDown(f"has no answer from {self._called(name)}: check its power and its cable")

    def _called(self, name: str) -> str:
        return f"node {self._wiring.axes[name].id} ({name})"
