"""Servos on a pseudo-terminal, whose horns turn the simulator's joints."""

import asyncio
from typing import Any

from tandem_device.cable import serial_cable
from tandem_device.ros.emulator import EmulatorNode, SimulatedJoints
from tandem_muecas import dynamixel, ssc32
from tandem_muecas.emulation import Dynamixels, Ssc32
from tandem_muecas.wiring import Make, load_wiring
from tandem_ros.lockstep import TICK


class ServosEmulator(EmulatorNode):
    device: Dynamixels | Ssc32

    def __init__(self, driver: str, make: Make, baud: int, **options: Any) -> None:
        """It is wired and set as the profile says that the real head is."""
        super().__init__(driver, **options)
        real = self.profile.parameters.get(driver, {})
        self._baud = self.parameter("baud", int(str(real.get("baud", baud))), "As it is set.")
        wiring = self.parameter("wiring", str(real.get("wiring", "")), "Which servo turns what.")
        self.joints = SimulatedJoints(self)
        self.servos = load_wiring(self.profile.file(wiring), self.joints.body, make)
        self._port = self.port()
        self.spawn(self._keep_turning())

    async def run(self) -> None:
        with serial_cable(self._port) as cable:
            self.announce(self._port)
            await cable.answer(self._receive, self._baud)

    def _receive(self, data: bytes) -> bytes:
        before = dict(self.device.sweeps)
        reply = self.device.receive(data, self.now())
        if self.device.sweeps != before:
            self._turn()
        return reply

    async def _keep_turning(self) -> None:
        while True:
            await asyncio.sleep(TICK / 2)
            self._turn()

    def _turn(self) -> None:
        targets, time = {}, self.now() + TICK
        for name, servo in self.servos.items():
            if sweep := self.device.sweeps.get(servo.id):
                targets[name] = servo.position(sweep.at(time))
        self.joints.move(targets, TICK)


class DynamixelEmulator(ServosEmulator):
    def __init__(self, **options: Any) -> None:
        super().__init__("dynamixel", dynamixel.MAKE, 57600, **options)
        self._joint_of = {servo.id: joint for joint, servo in self.servos.items()}
        self.device = Dynamixels(self._joint_of, self._measure)

    def _measure(self, servo: int) -> float:
        joint = self._joint_of[servo]
        return self.servos[joint].angle(self.joints.positions[joint])


class Ssc32Emulator(ServosEmulator):
    def __init__(self, **options: Any) -> None:
        super().__init__("ssc32", ssc32.MAKE, 115200, **options)
        self.device = Ssc32()
