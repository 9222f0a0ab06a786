"""The base of every emulator: a device at the far end of a transport, backed by the simulator."""

import asyncio
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import Refused
from tandem_description import body_of
from tandem_device.joints import Trajectory
from tandem_device.ros.messages import trajectory_to_msg
from tandem_msgs.srv import Operate
from tandem_ros import convert, qos
from tandem_ros.node import TandemNode


class EmulatorNode(TandemNode):
    def __init__(self, driver: str, **options: Any) -> None:
        """It is named after its driver, and is plugged in as soon as the loop runs."""
        super().__init__(f"{driver}_emulator", **options)
        self._driver = driver
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._address = self.create_publisher(String, f"sim/{driver}/address", qos.LATCHED)
        self._running = self.spawn(self.run())
        self.serve(Operate, f"{self.get_name()}/operate", self._operate)

    async def run(self) -> None:
        """Open the transport, `announce` it, and be the device. A cancel pulls the cable."""
        raise NotImplementedError

    def announce(self, address: str | Path) -> None:
        self._address.publish(String(data=str(address)))

    def port(self) -> Path:
        """Declare the parameter `port`. With none given, it is in a folder of its own."""
        if given := self.parameter("port", "", "The path to appear at, if not a private one."):
            return Path(given).expanduser().absolute()
        self._folder = tempfile.TemporaryDirectory(prefix="tandem-")
        return Path(self._folder.name, self._driver)

    def on_reading(self, kind: Any, topic: str, take: Callable[[Any], None]) -> None:
        """`take` gets each message of `sim/<topic>` once the clock has reached its stamp.

        The simulator sends readings before the clock, and a driver stamps them as they arrive.
        """

        def hear(message: Any) -> None:
            early = convert.seconds(message.header.stamp) - self.now()
            if early > 1e-6 and self.get_parameter("use_sim_time").value:
                asyncio.get_running_loop().call_later(early - 1e-6, take, message)
            else:
                take(message)

        self.create_subscription(kind, f"sim/{topic}", hear, qos.STREAM)

    async def unplug(self) -> None:
        self._running.cancel()
        await asyncio.wait([self._running])

    def plug(self) -> None:
        if self._running.done():
            self._running = self.spawn(self.run())

    async def close(self) -> None:
        await super().close()
        if self._folder:
            self._folder.cleanup()

    async def _operate(self, request: Operate.Request, _: Operate.Response) -> None:
        if request.command == "unplug":
            await self.unplug()
        elif request.command == "plug":
            self.plug()
        else:
            raise Refused(f"no command is called {request.command!r}; use plug or unplug")


class SimulatedJoints:
    """The simulator's joints, as an emulator's motors and encoders."""

    def __init__(self, node: TandemNode) -> None:
        self.body = body_of(node.profile)
        self.positions = dict(self.body.rest)
        self.velocities: dict[str, float] = {}
        self.efforts: dict[str, float] = {}
        self.on_state: Callable[[JointState], None] = lambda _: None
        self._targets = dict(self.body.rest)
        self._controllers = {
            name: node.create_publisher(JointTrajectory, f"sim/{name}/joint_trajectory", qos.EVENTS)
            for name in self.body.controllers
        }
        node.create_subscription(JointState, "sim/joint_states", self._sense, qos.STREAM)

    def move(self, targets: Mapping[str, float], seconds: float) -> None:
        """Send some joints straight to their targets, or their stops. The others keep theirs."""
        joints = self.body.joints
        targets = {j: min(max(at, joints[j].lower), joints[j].upper) for j, at in targets.items()}
        changed = {joint for joint, target in targets.items() if target != self._targets[joint]}
        self._targets |= targets
        for name, controller in self.body.controllers.items():
            if changed.intersection(controller.joints):
                row = [self._targets[joint] for joint in controller.joints]
                self.follow(name, Trajectory(np.array([seconds]), np.array([row])))

    def follow(self, controller: str, trajectory: Trajectory | None) -> None:
        """None means to hold still."""
        joints = self.body.controllers[controller].joints
        self._controllers[controller].publish(trajectory_to_msg(joints, trajectory))

    def _sense(self, state: JointState) -> None:
        self.positions.update(zip(state.name, state.position, strict=False))
        self.velocities.update(zip(state.name, state.velocity, strict=False))
        self.efforts.update(zip(state.name, state.effort, strict=False))
        self.on_state(state)
