"""A StarGazer on a pseudo-terminal, which sees the simulator's ceiling."""

from typing import Any

import numpy as np

from tandem_device.cable import Cable, serial_cable
from tandem_device.ros.emulator import EmulatorNode
from tandem_msgs.msg import Landmarks
from tandem_stargazer.emulation import StarGazer


class StarGazerEmulator(EmulatorNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("stargazer", **options)
        several = self.parameter("several", True, "Whether it sees several landmarks at once.")
        self.device = StarGazer(several)
        self.cable: Cable | None = None
        self._port = self.port()
        self.on_reading(Landmarks, "stargazer/landmarks", self._look)

    async def run(self) -> None:
        with serial_cable(self._port) as cable:
            self.announce(self._port)
            self.cable = cable
            try:
                await cable.answer(self.device.receive, 115200)
            finally:
                self.cable = None

    def _look(self, message: Landmarks) -> None:
        poses = np.reshape(message.poses, (-1, 4)).tolist()
        seen = [(code, *pose) for code, pose in zip(message.ids, poses, strict=False)]
        if self.cable:
            self.cable.write(self.device.look(seen))
