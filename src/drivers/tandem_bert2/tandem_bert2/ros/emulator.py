"""An EPOS for each of the simulator's joints, on a CAN bus."""

import asyncio
import threading
import uuid
from typing import Any

from sensor_msgs.msg import JointState

from tandem_bert2.emulation import Epos
from tandem_bert2.wiring import load_wiring
from tandem_core.errors import BadInput
from tandem_device.ros.emulator import EmulatorNode, SimulatedJoints
from tandem_ros.lockstep import TICK

GLIDE = 1.5 * TICK
"""Seconds to reach a setpoint. It is over a tick, so that a late one leaves no standstill."""

SYNC, NO_ACKNOWLEDGEMENT = 0x80, 0x20


class EposEmulator(EmulatorNode):
    def __init__(self, **options: Any) -> None:
        import can

        super().__init__("epos", **options)
        usual = str(self.profile.parameters.get("epos", {}).get("wiring", "../wiring/bert2.yaml"))
        path = self.profile.file(self.parameter("wiring", usual, "As the driver's."))
        description = "Such as socketcan:vcan0, if not a virtual bus within this process."
        given = self.parameter("bus", "", description)
        self._bus_name = given if given and not self.dry else f"virtual:{uuid.uuid4()}"
        self.joints = SimulatedJoints(self)
        self.joints.on_state = self._sense
        wiring = load_wiring(path, self.joints.body)
        self._axes = wiring.axes
        self.drives = {name: Epos(axis.id, wiring.generation) for name, axis in self._axes.items()}
        self._sense(JointState())
        self._plugged = self._closing = False
        interface, _, channel = self._bus_name.partition(":")
        try:
            self._bus = can.Bus(interface=interface, channel=channel)
        except (can.CanError, OSError, ValueError) as error:
            raise BadInput(str(error), self.get_name(), "parameter bus") from error
        self._loop = asyncio.get_running_loop()
        self._firmware = threading.Thread(target=self._listen, name="epos", daemon=True)
        self._firmware.start()

    async def run(self) -> None:
        self._plugged = True
        self.announce(self._bus_name)
        try:
            await asyncio.Event().wait()
        finally:
            self._plugged = False

    async def close(self) -> None:
        self._closing = True
        await super().close()
        self._firmware.join(1.0)
        self._bus.shutdown()

    def _sense(self, _: JointState) -> None:
        for name, axis in self._axes.items():
            self.drives[name].position = round(
                axis.zero + axis.counts * self.joints.positions[name]
            )

    def _listen(self) -> None:
        import can

        while not self._closing:
            if (frame := self._bus.recv(0.05)) is None or frame.is_error_frame:
                continue
            if not self._plugged:  # as a CAN interface reports a frame that nobody took
                self._bus.send(can.Message(arbitration_id=NO_ACKNOWLEDGEMENT, is_error_frame=True))
                continue
            heard = (frame.arbitration_id, bytes(frame.data))
            replies = [reply for drive in self.drives.values() for reply in drive.receive(*heard)]
            if frame.arbitration_id == SYNC:
                self._loop.call_soon_threadsafe(self._turn)
            for can_id, data in replies:
                self._bus.send(can.Message(arbitration_id=can_id, data=data, is_extended_id=False))

    def _turn(self) -> None:
        targets = {
            name: (demand - axis.zero) / axis.counts
            for name, axis in self._axes.items()
            if (demand := self.drives[name].demand) is not None
        }
        self.joints.move(targets, GLIDE)
