"""NAOqi on loopback, with the simulator as its body."""

import asyncio
import contextlib
from functools import partial
from typing import Any

import qi
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Joy
from std_msgs.msg import UInt8MultiArray

from tandem_core.errors import BadInput
from tandem_device.ros.emulator import EmulatorNode, SimulatedJoints
from tandem_msgs.srv import Operate
from tandem_nao import emulation
from tandem_ros import planar, qos
from tandem_ros.lockstep import TICK
from tandem_ros.loop import running_loop

EVENTS = (
    "LeftBumperPressed",
    "RightBumperPressed",
    "ChestButtonPressed",
    "FrontTactilTouched",
    "MiddleTactilTouched",
    "RearTactilTouched",
)
FIRST_BUTTON = 11


class NaoEmulator(EmulatorNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("nao", **options)
        qi.logging.setLevel(qi.logging.SILENT)
        self._port = self.parameter("port", 0, "On loopback, if not any free one.", (0, 65535))
        self.joints = joints = SimulatedJoints(self)
        soon = running_loop().call_soon_threadsafe
        turn, walk = partial(soon, self._turn), partial(soon, self._walk)
        self.motion = emulation.ALMotion(joints.body, joints.positions, turn, walk)
        self.memory, self.leds = emulation.ALMemory(), emulation.ALLeds()
        self.speech, self.audio = emulation.ALTextToSpeech(), emulation.ALAudioDevice()
        self.walking = Twist()
        self._down: set[str] = set()
        self._session: Any = None
        self._legs = self.create_publisher(Twist, "sim/cmd_vel", qos.STREAM)
        self._others = self.create_publisher(Joy, "joy", qos.EVENTS)
        self.create_subscription(Odometry, "sim/odom", self._roll, qos.STREAM)
        self.create_subscription(Joy, "sim/joy", self._press, qos.EVENTS)
        self.create_subscription(UInt8MultiArray, "sim/nao/microphone", self._hear, qos.STREAM)

    async def run(self) -> None:
        session = qi.Session()
        try:
            session.listenStandalone(f"tcp://127.0.0.1:{self._port}")
        except RuntimeError as error:
            raise BadInput(str(error), self.get_name(), "parameter port") from error
        try:
            for module in (self.motion, self.memory, self.leds, self.speech, self.audio):
                session.registerService(type(module).__name__, module)
            self._session = session
            self.announce(str(session.endpoints()[0]))
            await asyncio.Event().wait()
        finally:
            self._session = None
            self.audio.listeners.clear()
            session.close()

    async def _operate(self, request: Operate.Request, response: Operate.Response) -> None:
        if request.command != "show":
            await super()._operate(request, response)
            return
        response.answer = [
            f"stiffness {min(self.motion.stiffnesses.values()):g}",
            f"played {self.audio.frames / 48000:.1f} s",
            *(f"{name} {rgb:06x}" for name, rgb in self.leds.colours.items()),
            *(f"said {line}" for line in list(self.speech.said)),
        ]

    def _turn(self, targets: dict[str, float], seconds: float) -> None:
        self.joints.move(targets, max(seconds, TICK))

    def _walk(self, speed: float, turn_rate: float) -> None:
        self.walking.linear.x, self.walking.angular.z = float(speed), float(turn_rate)
        self._legs.publish(self.walking)

    def _roll(self, odometry: Odometry) -> None:
        pose, twist = planar.pose_from_msg(odometry.pose.pose), odometry.twist.twist
        self.motion.position = [pose.x, pose.y, pose.theta]
        self.motion.velocity = [twist.linear.x, twist.linear.y, twist.angular.z]
        if self.walking != Twist():  # the simulator's commands expire, and NAOqi's do not
            self._legs.publish(self.walking)

    def _press(self, joy: Joy) -> None:
        down = {
            e for e, pressed in zip(EVENTS, joy.buttons[FIRST_BUTTON:], strict=False) if pressed
        }
        for event in sorted(down ^ self._down):
            self.memory.raiseEvent(event, float(event in down))
        self._down = down
        if "wiimote_emulator" not in self.profile.emulators:  # the rest are not the robot's own
            self._others.publish(Joy(header=joy.header, buttons=joy.buttons[:FIRST_BUTTON]))

    def _hear(self, message: UInt8MultiArray) -> None:
        """Bare 16-bit samples at 16 kHz, for those who asked for one channel."""
        pcm = bytearray(message.data)
        for name, (_, channel) in list(self.audio.listeners.items()):
            with contextlib.suppress(RuntimeError):  # it has gone
                if channel and self._session:
                    self._session.service(name).processRemote(1, len(pcm) // 2, [0, 0], pcm)
