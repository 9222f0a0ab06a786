"""The iCub's driver. Each full set of encoder readings is answered with the next setpoints."""

import asyncio
import contextlib
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import PointStamped, WrenchStamped
from sensor_msgs.msg import JointState

from tandem_core.errors import BadInput
from tandem_description import body_of
from tandem_device.link import LinkDown
from tandem_device.linkage import load_linkage
from tandem_device.ros.driver import DriverNode
from tandem_device.ros.messages import joint_state_to_msg
from tandem_device.ros.vendor import topic_under
from tandem_device.setpoints import LONGEST_STEP, Setpoints
from tandem_icub import gaze
from tandem_icub.contact import Contacts, Push
from tandem_icub.ros.board import Board
from tandem_msgs.msg import Forces
from tandem_ros import convert, qos

WATCH = 0.1


class ICubNode(DriverNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("icub", **options)
        wiring = self.parameter("wiring", "../wiring/icub.yaml", "Which axes each hand moves.")
        description = "Newtons on a hand, against which it is sent no further."
        limit = self.parameter("force_limit", 15.0, description, (0.5, 200))
        self._body = body = body_of(self.profile)
        self._linkage = load_linkage(self.profile.file(wiring), body)
        self._setpoints = Setpoints(body)
        self._eyes, self._contacts = gaze.Eyes(body), Contacts(body, limit)
        self._boards: dict[str, Board] = {}
        self._felt: dict[str, float] = {}
        self._stamp = 0.0
        for name, limits in self._setpoints.limits.items():
            self.on_trajectory(name, limits, partial(self._setpoints.follow, name))
        self._states = self.create_publisher(JointState, "joint_states", qos.STREAM)
        self._forces = self.create_publisher(Forces, "forces", qos.STREAM)
        self.create_subscription(PointStamped, "gaze", self._look, qos.STREAM)
        description = "The namespace of YARP's wrappers, such as /icub."
        self.keep_connected("boards", description, self._serve)

    def halt(self) -> None:
        self._setpoints.hold()
        self._eyes.look(None)

    async def close(self) -> None:
        for board in self._boards.values() if self.is_connected else ():
            board.hand_back()
        await super().close()

    def _open(self, root: str) -> None:
        body = self._body
        parts = {name: self._linkage.axes(own.joints) for name, own in body.controllers.items()}
        parts[body.head] += gaze.AXES
        for name, arm in body.arms.items():
            parts[arm.controllers[-1]] += parts.pop(arm.hand.name)
            topic = topic_under(root, f"{arm.controllers[-1]}/wrench")
            self.create_subscription(WrenchStamped, topic, partial(self._feel, name), qos.STREAM)
        self._boards = {
            part: Board(self, root, part, axes, self._step) for part, axes in parts.items()
        }

    async def _serve(self, root: str) -> None:
        if not self._boards:
            self._open(root)
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(self.patience):
                while not all(board.is_heard for board in self._boards.values()):
                    await asyncio.sleep(WATCH)
        self._check()
        for board in self._boards.values():
            await board.take_over()
        self._check()
        axes = self._axes()
        self._setpoints.restart(self._linkage.to_joints(axes))
        self._eyes.angles = np.array([axes[axis] for axis in gaze.AXES])
        self.connected()
        try:
            while True:
                await asyncio.sleep(WATCH)
                self._check()
        finally:
            self.halt()

    def _check(self) -> None:
        for board in self._boards.values():
            board.check()
        for arm, heard in self._felt.items():
            if self.now() - heard > self.patience:
                raise LinkDown(f"no longer sends the force on its {arm} hand")

    def _axes(self) -> dict[str, float]:
        return {a: at for board in self._boards.values() for a, at in board.positions.items()}

    def _step(self) -> None:
        boards = list(self._boards.values())
        if not (self.is_connected and all(board.is_fresh for board in boards)):
            return
        before, self._stamp = self._stamp, boards[0].stamp
        posture = self._linkage.to_joints(self._axes())
        moved = self._setpoints.advance(self._stamp)
        if pushes := self._contacts.pushes(posture):
            self._forces.publish(_forces_to_msg(pushes, self._stamp))
        for push in pushes:
            moving = set(push.arm.controllers).intersection(self._setpoints.moving)
            if moving and self._contacts.presses(push, self._setpoints.positions):
                self.counts["contact stops"] += 1
                self._setpoints.restart(posture, moving)
                moved |= {j: posture[j] for c in moving for j in self._body.controllers[c].joints}
        setpoints = self._linkage.to_axes(moved)
        if not self.halted:
            seconds = min(max(self._stamp - before, 0.0), LONGEST_STEP)
            setpoints |= self._eyes.advance(seconds, posture)
        for board in boards:
            board.is_fresh = False
            board.send(setpoints)
        self._states.publish(joint_state_to_msg(self._stamp, posture))

    def _feel(self, arm: str, message: WrenchStamped) -> None:
        force = message.wrench.force
        if np.isfinite(vector := np.array([force.x, force.y, force.z])).all():
            self._contacts.sense(arm, message.header.frame_id, vector)
            self._felt[arm] = self.now()
        else:
            self.counts["garbled frames"] += 1

    def _look(self, message: PointStamped) -> None:
        point = np.array([message.point.x, message.point.y, message.point.z])
        if message.header.frame_id not in ("", convert.FRAME) or not np.isfinite(point).all():
            raise BadInput(f"must be three finite numbers, in {convert.FRAME}", "gaze")
        if self.is_connected and not self.halted:
            self._eyes.look(point)


def _forces_to_msg(pushes: list[Push], time: float) -> Forces:
    message = Forces(names=[push.link for push in pushes])
    message.header.stamp, message.header.frame_id = convert.stamp(time), convert.FRAME
    message.forces = convert.floats([push.force for push in pushes])
    message.positions = convert.floats([push.point for push in pushes])
    return message
