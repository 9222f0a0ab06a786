"""An iCub behind YARP's ROS 2 wrappers, and a person who can take it by the hand."""

import asyncio
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import WrenchStamped
from sensor_msgs.msg import JointState
from std_msgs.msg import Int8MultiArray
from yarp_control_msgs.msg import PositionDirect
from yarp_control_msgs.srv import SetControlModes

from tandem_core.errors import Refused
from tandem_core.scene import Array
from tandem_device.ros.emulator import EmulatorNode, SimulatedJoints
from tandem_icub.emulation import FINGERS, PARTS, ControlBoard, force_on
from tandem_msgs.srv import Operate
from tandem_ros import qos
from tandem_ros.lockstep import TICK

ROOT, FRAME = "yarp", "root_link"

GLIDE = 1.5 * TICK
"""Seconds to reach a setpoint. It is over a tick, so that a late one leaves no standstill."""

GRIP, STRONGEST = 400.0, 8.0
"""How a person pulls: newtons for each metre still to go, and the most."""

GUIDING, NEAR_ENOUGH = 10.0, 0.004


class ICubEmulator(EmulatorNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("icub", **options)
        self.joints = SimulatedJoints(self)
        self.joints.on_state = self._broadcast
        self.boards = {part: ControlBoard(axes) for part, axes in PARTS.items()}
        self._plugged = False
        self._pulls: dict[str, Array] = {}
        self._states, self._modes, self._wrenches = {}, {}, {}
        for part, board in self.boards.items():
            name = f"{ROOT}/{part}"
            self._states[part] = self.create_publisher(JointState, f"{name}/joint_states", 10)
            topic = f"{name}/joint_states/controlModes"
            self._modes[part] = self.create_publisher(Int8MultiArray, topic, 10)
            move = partial(self._move, board)
            self.create_subscription(PositionDirect, f"{name}/position_direct", move, 10)
            self.serve(SetControlModes, f"{name}/set_modes", partial(self._set_modes, board))
        for side in self.joints.body.arms:
            topic = f"{ROOT}/{side}_arm/wrench"
            self._wrenches[side] = self.create_publisher(WrenchStamped, topic, qos.STREAM)

    async def run(self) -> None:
        self.announce(ROOT)
        self._plugged = True
        try:
            await asyncio.Event().wait()
        finally:
            self._plugged = False

    async def guide(self, side: str, by: Array) -> None:
        """Pull a hand until it has moved so far, or will not, and let go."""
        poses = self.joints.body.link_poses(self.joints.positions)
        self._pulls[side], give_up = self._hand(side, poses) + by, self.now() + GUIDING
        try:
            while side in self._pulls and self.now() < give_up:
                await asyncio.sleep(TICK / 2)
        finally:
            self._pulls.pop(side, None)

    async def _operate(self, request: Operate.Request, response: Operate.Response) -> None:
        if request.command != "guide":
            await super()._operate(request, response)
            return
        side, *numbers = request.arguments or [""]
        try:
            by = np.array(numbers, float).reshape(3)
        except ValueError:
            by = np.full(3, np.nan)
        if side not in self._wrenches or not np.isfinite(by).all():
            raise Refused("guide takes left or right, and then x, y and z in metres")
        await self.guide(side, by)

    def _set_modes(self, board: ControlBoard, request: Any, reply: Any) -> None:
        if self._plugged:
            reply.response = board.set_modes(request.names, request.modes)

    def _move(self, board: ControlBoard, message: PositionDirect) -> None:
        if not self._plugged:
            return
        board.position_direct(message.names, message.positions)
        targets = {a: at for a, at in board.references.items() if a in self.joints.positions}
        for axis, (joint, shut, slope) in FINGERS.items():
            if axis in board.references:
                targets[joint] = (board.references[axis] - shut) / slope
        self.joints.move(targets, GLIDE)

    def _encoder(self, board: ControlBoard, axis: str) -> float:
        if axis in FINGERS:
            joint, shut, slope = FINGERS[axis]
            return shut + slope * self.joints.positions[joint]
        # The simulator has no eyes, and no other fingers. Those start shut, out of the way.
        idle = 0.0 if axis.startswith("eyes") else 1.2 + 1.0 * axis.endswith("pinky")
        return self.joints.positions.get(axis, board.references.get(axis, idle))

    def _hand(self, side: str, poses: dict[str, Array]) -> Array:
        return poses[self.joints.body.arms[side].hand.centre][:3, 3]

    def _broadcast(self, simulated: JointState) -> None:
        if not self._plugged:
            return
        for side, force in self._feel().items():
            message = WrenchStamped()
            message.header.stamp, message.header.frame_id = simulated.header.stamp, FRAME
            wrench = message.wrench
            wrench.force.x, wrench.force.y, wrench.force.z = force.tolist()
            self._wrenches[side].publish(message)
        for part, board in self.boards.items():
            state = JointState(header=simulated.header, name=list(board.modes))
            state.position = [float(self._encoder(board, axis)) for axis in board.modes]
            self._states[part].publish(state)
            letters = [ord(mode[0].lower()) for mode in board.modes.values()]
            self._modes[part].publish(Int8MultiArray(data=letters))

    def _feel(self) -> dict[str, Array]:
        body, efforts = self.joints.body, self.joints.efforts
        forces = {side: np.zeros(3) for side in body.arms}
        if self._pulls or any(efforts.values()):
            poses = body.link_poses(self.joints.positions)
            for side, arm in body.arms.items():
                force = force_on(body, arm, poses, efforts)
                if side in self._pulls:
                    pull = GRIP * (self._pulls[side] - self._hand(side, poses))
                    force += pull / max(1.0, float(np.linalg.norm(pull)) / STRONGEST)
                    if np.linalg.norm(pull) < GRIP * NEAR_ENOUGH:
                        del self._pulls[side]
                forces[side] = poses[FRAME][:3, :3].T @ force
        return forces
