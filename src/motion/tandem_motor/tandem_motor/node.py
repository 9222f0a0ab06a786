"""The motor as a node: it offers its skills, drives the controllers, and reports what it feels."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from sensor_msgs.msg import JointState
from std_msgs.msg import Bool, String
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import BadInput
from tandem_core.facts import Fact
from tandem_core.names import ROBOT
from tandem_core.skill import load_skills
from tandem_description import body_of
from tandem_motor import messages
from tandem_motor.feeling import THRESHOLD
from tandem_motor.motor import Motor
from tandem_motor.offsets import Offsets
from tandem_motor.proprioception import MOVED, Proprioception
from tandem_motor.trajectory import Trajectory
from tandem_msgs import msg
from tandem_ros import convert, qos
from tandem_ros.loop import wall_timeout
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import PATIENCE, TandemNode
from tandem_ros.skills import offer_skills

SOURCE, TOUCH = "motor", "touch"

TF_PERIOD, TF_REPEAT = 0.1, 1.0
"""Seconds between link transforms while the joints move, and while they do not."""


class MotorNode(TandemNode):
    optional_inputs = ("forces",)

    def __init__(self, **options: Any) -> None:
        super().__init__(SOURCE, **options)
        description = "How near to its goal a joint has arrived, in radians or metres."
        tolerance = self.parameter("tolerance", 0.003, description, within=(1e-4, 0.2))
        description = "The force on a link, in newtons, that counts as a contact."
        contact_force = self.parameter("contact_force", THRESHOLD, description, within=(0.01, 100))
        self._body = body = body_of(self.profile)
        self._controllers = {
            name: self.create_publisher(JointTrajectory, f"{name}/joint_trajectory", qos.EVENTS)
            for name in body.controllers
        }
        self.motor = Motor(
            body,
            self.profile.workspace,
            WorldMirror(self),
            self._send,
            lambda: wall_timeout(PATIENCE),
            tolerance,
            contact_force,
        )
        self.motor.offsets = Offsets(self.folder / "private" / "grasp.offsets")
        self._felt = Proprioception(self.motor)
        self._told: frozenset[Fact] | None = None
        self._shown = (-math.inf, self.motor.drive.posture)
        self._detections = self.create_publisher(msg.Things, "egosphere/detections", qos.STREAM)
        self._facts = self.create_publisher(msg.Facts, "facts", qos.LATCHED)
        self._tf = self.create_publisher(TFMessage, "tf", qos.STREAM)
        fixed = messages.links_to_msg(body, {}, 0.0, fixed=True)
        self.create_publisher(TFMessage, "tf_static", qos.LATCHED).publish(fixed)
        urdf = String(data=body.urdf)
        self.create_publisher(String, "robot_description", qos.LATCHED).publish(urdf)
        self.create_subscription(JointState, "joint_states", self._sense, qos.STREAM)
        self.create_subscription(msg.Forces, "forces", self._feel, qos.STREAM)
        self.create_subscription(Bool, "stopped", self._stop, qos.LATCHED)
        files = self.profile.skill_files(SOURCE, Path(__file__).parent / "skills")
        offer_skills(self, load_skills(files), self.motor)

    def _send(self, controller: str, trajectory: Trajectory | None) -> None:
        joints = self._body.controllers[controller].joints
        self._controllers[controller].publish(messages.trajectory_to_msg(joints, trajectory))

    def _stop(self, message: Bool) -> None:
        self.motor.drive.stop(message.data)

    def _feel(self, message: msg.Forces) -> None:
        self.motor.sense_forces(message.names, *messages.forces_from_msg(message))

    def _sense(self, message: JointState) -> None:
        drive = self.motor.drive
        try:
            drive.sense(convert.seconds(message.header.stamp), message.name, message.position)
        except BadInput as error:
            self.trouble = str(error)
            return
        self.trouble = "" if drive.ready else "joint_states lacks some of the body's joints"
        if not drive.ready:
            return
        self.motor.feel()
        if (facts := self._felt.facts()) != self._told:
            self._told = facts
            self._facts.publish(convert.beliefs_to_msg({ROBOT: facts}, SOURCE, drive.time))
        if (scene := self._felt.report()) is not None:
            self._detections.publish(convert.scene_to_msg(scene, SOURCE))
        if (scene := self._felt.touch_report()) is not None:
            self._detections.publish(convert.scene_to_msg(scene, TOUCH))
        self._show_links()

    def _show_links(self) -> None:
        drive, (time, posture) = self.motor.drive, self._shown
        period = TF_PERIOD if np.abs(drive.posture - posture).max() > MOVED else TF_REPEAT
        # These are the dearest messages that the node builds, and often nobody listens.
        if not 0 <= drive.time - time < period - 1e-6 and self._tf.get_subscription_count():
            self._shown = (drive.time, drive.posture)
            positions = dict(zip(self._body.joints, drive.posture.tolist(), strict=True))
            self._tf.publish(messages.links_to_msg(self._body, positions, drive.time, fixed=False))
