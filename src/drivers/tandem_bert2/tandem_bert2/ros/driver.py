"""BERT2's joints, each on an EPOS."""

import asyncio
from functools import partial
from typing import Any

from sensor_msgs.msg import JointState
from std_msgs.msg import Bool

from tandem_bert2.epos import Drives
from tandem_bert2.wiring import load_wiring
from tandem_description import body_of
from tandem_device.ros.driver import DriverNode
from tandem_device.ros.messages import joint_state_to_msg
from tandem_device.setpoints import Setpoints
from tandem_ros import qos


class EposNode(DriverNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("epos", **options)
        wiring = self.parameter("wiring", "../wiring/bert2.yaml", "Which EPOS turns which joint.")
        self._period = self.parameter("period", 0.02, "Seconds between setpoints.", (0.005, 0.1))
        self._body = body_of(self.profile)
        self._wiring = load_wiring(self.profile.file(wiring), self._body)
        self._setpoints = Setpoints(self._body)
        self._may_reset, self._was_stopped = True, False
        for name, limits in self._setpoints.limits.items():
            self.on_trajectory(name, limits, partial(self._setpoints.follow, name))
        self._states = self.create_publisher(JointState, "joint_states", qos.STREAM)
        self.create_subscription(Bool, "stopped", self._acknowledge, qos.LATCHED)
        self.keep_connected("bus", "The CAN bus, such as socketcan:can0.", self._serve)

    def halt(self) -> None:
        self._setpoints.hold()

    def _acknowledge(self, stopped: Bool) -> None:
        """A drive may have failed because it hit someone, so it takes a person to reset it."""
        self._may_reset |= self._was_stopped and not stopped.data and not self.is_connected
        self._was_stopped = stopped.data

    async def _serve(self, address: str) -> None:
        drives = Drives(self._wiring, self._body, self.patience, self.counts)
        try:
            await self.in_thread(partial(drives.open, address))
            start = partial(drives.start, self._period, self._may_reset)
            self._setpoints.restart(await self.in_thread(start))
            self._may_reset = False
            self.connected()
            while True:
                now = self.now()
                cycle = partial(drives.exchange, self._setpoints.advance(now))
                self._states.publish(joint_state_to_msg(now, await self.in_thread(cycle)))
                await asyncio.sleep(max(now + self._period - self.now(), self._period / 10))
        finally:
            self.is_connected = False
            await self.in_thread(drives.close)
