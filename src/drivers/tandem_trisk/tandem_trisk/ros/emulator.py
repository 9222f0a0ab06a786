"""A Barrett hand on a pseudo-terminal, and ros2_control's controllers for the arm and the neck."""

import asyncio
import math
from functools import partial
from typing import Any

from sensor_msgs.msg import JointState

from tandem_device.cable import Cable, serial_cable
from tandem_device.joints import Limits, Trajectory
from tandem_device.ros.emulator import EmulatorNode, SimulatedJoints
from tandem_device.ros.messages import on_trajectory
from tandem_ros import qos
from tandem_ros.lockstep import TICK
from tandem_trisk.emulation import BarrettHand

COUNTS = (*3 * [17800 / math.radians(140)], 3150 / math.pi)
"""For each radian."""

LOADED = 0.3
"""The share of its effort at which a finger has met something."""

GIVE = 0.04
"""Radians that a motor turns on after that, before it stalls."""


class TriskEmulator(EmulatorNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("trisk", **options)
        real = self.profile.parameters.get("trisk", {})
        self._baud = self.parameter("baud", int(str(real.get("baud", 9600))), "As it is set.")
        unit = self.parameter("velocity_unit", 150.0, "Counts in a second, for a velocity of 1.")
        self.joints = joints = SimulatedJoints(self)
        hand = next(iter(joints.body.arms.values())).hand.name
        self._fingers = names = joints.body.controllers[hand].joints
        self._motors = (names[:1], names[1:2], names[2:3], names[3:])
        self.hand = BarrettHand(self._encoder, unit)
        self.hand.initialised = 4 * [self.parameter("homed", False, "Whether it starts so.")]
        self.cable: Cable | None = None
        self._port = self.port()
        self._stepped = self.now()
        self._states = self.create_publisher(JointState, "hardware/joint_states", qos.STREAM)
        joints.on_state = self._broadcast
        for name in joints.body.controllers:
            if name != hand:
                topic = f"hardware/{name}_controller/joint_trajectory"
                on_trajectory(
                    self, topic, Limits.of(joints.body, name), partial(self._follow, name)
                )
        self.spawn(self._keep_stepping())

    async def run(self) -> None:
        with serial_cable(self._port) as cable:
            self.announce(self._port)
            self.cable = cable
            try:
                await cable.answer(self._receive, self._baud)
            finally:
                self.cable = None

    def _follow(self, controller: str, trajectory: Trajectory | None) -> None:
        if trajectory:  # ros2_control refuses one with no points
            self.joints.follow(controller, trajectory)

    def _broadcast(self, state: JointState) -> None:
        rows = [row for row, name in enumerate(state.name) if name not in self._fingers]
        ours = JointState(header=state.header, name=[state.name[row] for row in rows])
        ours.position = [state.position[row] for row in rows]
        ours.effort = [state.effort[row] for row in rows if state.effort]
        self._states.publish(ours)

    def _encoder(self, motor: int) -> int:
        return round(self.joints.positions[self._motors[motor][0]] * COUNTS[motor])

    def _receive(self, data: bytes) -> bytes:
        reply = self._step() + self.hand.receive(data)
        self._turn()
        return reply

    async def _keep_stepping(self) -> None:
        """With its cable pulled it goes on as it was, like the real one."""
        while True:
            await asyncio.sleep(TICK / 2)
            if (printed := self._step()) and self.cable:
                self.cable.write(printed)
            if not (self.cable and self.hand.looping):
                self._turn()

    def _step(self) -> bytes:
        before, self._stepped = self._stepped, self.now()
        return self.hand.step(min(max(self._stepped - before, 0.0), 1.0))

    def _turn(self) -> None:
        hand, targets = self.hand, dict[str, float]()
        for motor, names in enumerate(self._motors):
            load = self.joints.efforts.get(names[0], 0.0) / self.joints.body.joints[names[0]].effort
            coming = hand.velocities[motor] * hand.unit * TICK
            if load > LOADED:
                stall = self._encoder(motor) + (GIVE * COUNTS[motor] if coming >= 0 else 0)
                hand.drives[motor], coming = min(hand.drives[motor], stall), min(coming, 0)
            targets |= dict.fromkeys(names, (hand.drives[motor] + coming) / COUNTS[motor])
        self.joints.move(targets, TICK)
