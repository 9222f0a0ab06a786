"""The node that learns to drive from a joystick's button, a WiiMote's or the console's."""

import asyncio
import contextlib
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from geometry_msgs.msg import Twist
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import Joy, LaserScan
from std_msgs.msg import Bool, String

from tandem_core.errors import BadInput, Refused
from tandem_core.schema import did_you_mean
from tandem_core.skill import Priority, Request, load_skills
from tandem_feedback import memory
from tandem_feedback.ensemble import Ensemble
from tandem_feedback.pupil import Phase, Pupil
from tandem_feedback.view import SECTORS, points_of
from tandem_msgs.srv import Operate
from tandem_ros import qos
from tandem_ros.convert import FRAME
from tandem_ros.frames import Frames
from tandem_ros.node import TandemNode
from tandem_ros.skills import RequestClient, offer_skills

NUDGES = {"forwards": (1, 0), "back": (-1, 0), "left": (0, 1), "right": (0, -1)}


class FeedbackNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("feedback", **options)
        if self.profile.base is None:
            raise BadInput("needs a robot with a `base`", self.get_name())
        topics = self.parameter("scans", ["scan", "sonar"], "The LaserScan topics to go by.")
        self._buttons = {
            self.parameter("punish_button", 0, "Its number in `joy`.", (0, 63)): self._punish,
            self.parameter("go_button", 1, "Starts a lesson, or goes on.", (0, 63)): self._go,
        }
        self._rng = np.random.default_rng(
            self.parameter("seed", 0, "For new policies.", (0, 2**31))
        )
        self._file = self.folder / "private" / "driving.json"
        self._pupil = Pupil(
            memory.load(self._file, self._rng), self.profile.base.radius, self._drive
        )
        self._pupil.on_change = self._changed
        self._frames = Frames(self, moving=False)
        self._executive = RequestClient(self)
        self._lesson: asyncio.Task[None] | None = None
        self._down: set[int] = set()
        self._stopped = False

        self._cmd_vel = self.create_publisher(Twist, "cmd_vel", qos.STREAM)
        self._phase = self.create_publisher(String, "feedback/phase", qos.LATCHED)
        self._phase.publish(String(data=Phase.OFF.value))
        for topic in topics:
            see = partial(self._see, topic)
            self.create_subscription(LaserScan, topic, see, qos.STREAM, raw=True)
        self.create_subscription(Joy, "joy", self._joy, qos.STREAM)
        self.create_subscription(Bool, "stopped", self._stop, qos.LATCHED)
        self.serve(Operate, "feedback/operate", self._operate)
        files = self.profile.skill_files("feedback", Path(__file__).parents[1] / "skills")
        offer_skills(self, load_skills(files), self._pupil)

    def _changed(self) -> None:
        phase = self._pupil.phase
        self._phase.publish(String(data=phase.value))
        if phase in (Phase.OFF, Phase.BY_HAND):
            self._save()

    def _save(self) -> None:
        try:
            memory.save(self._pupil.ensemble, self._file)
            self.trouble = ""
        except BadInput as error:
            self.trouble = f"what was learned is not saved: {error}"
            self.get_logger().error(self.trouble)

    def _see(self, topic: str, serialised: bytes) -> None:
        if self._pupil.phase == Phase.OFF:
            return
        scan = deserialize_message(serialised, LaserScan)
        ranges = np.asarray(scan.ranges, float)
        angles = scan.angle_min + scan.angle_increment * np.arange(len(ranges))
        points = points_of(angles, np.where(ranges < scan.range_min, np.inf, ranges))
        with contextlib.suppress(BadInput):  # until its mount is known, the robot stands
            mount = self._frames.pose(scan.header.frame_id, FRAME)
            self._pupil.see(topic, points @ mount[:2, :2].T + mount[:2, 3])

    def _drive(self, speed: float, turn_rate: float) -> None:
        command = Twist()
        if not self._stopped:
            command.linear.x, command.angular.z = float(speed), float(turn_rate)
        self._cmd_vel.publish(command)

    def _stop(self, stopped: Bool) -> None:
        self._stopped = stopped.data
        if stopped.data and self._pupil.phase != Phase.OFF:
            self._drive(0.0, 0.0)

    def _joy(self, joy: Joy) -> None:
        down = {number for number, pressed in enumerate(joy.buttons) if pressed}
        pressed, self._down = down - self._down, down
        if len(joy.axes) >= 2:
            self._pupil.steer(joy.axes[1], joy.axes[0])
        for number in pressed & self._buttons.keys():
            self._buttons[number]()

    def _operate(self, request: Operate.Request, response: Operate.Response) -> None:
        commands = {
            "go": self._go,
            "punish": self._punish,
            "end": self._end,
            "forget": self._forget,
        }
        commands |= {way: partial(self._pupil.steer, *shares) for way, shares in NUDGES.items()}
        commands["status"] = lambda: None
        if request.command not in commands:
            raise BadInput(f"no such command; {did_you_mean(request.command, commands)}")
        commands[request.command]()
        pupil = self._pupil
        response.answer = [
            pupil.phase.value,
            str(pupil.ensemble.punishments),
            f"{pupil.unpunished:.0f}",
        ]

    def _punish(self) -> None:
        self._pupil.punish()

    def _go(self) -> None:
        """A lesson gives way to any command, and goes on afterwards."""
        if self._stopped:
            raise Refused("the robot is stopped")
        if self._pupil.phase == Phase.OFF and (self._lesson is None or self._lesson.done()):
            self._lesson = self.spawn(self._executive.run(Request("practise", {}, Priority.IDLE)))
        self._pupil.carry_on()

    def _end(self) -> None:
        if self._lesson and not self._lesson.done():
            self._lesson.cancel()
        elif self._pupil.phase != Phase.OFF:
            raise Refused('this lesson was asked for in words; say "never mind" to end it')

    def _forget(self) -> None:
        if self._pupil.phase != Phase.OFF:
            raise Refused("end the lesson first")
        self._pupil.ensemble = Ensemble(SECTORS, self._rng)
        self._file.unlink(missing_ok=True)
