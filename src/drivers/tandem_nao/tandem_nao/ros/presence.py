"""All of Nao that does not move: its voice, loudspeakers, microphone, lights and buttons."""

import array
import asyncio
import collections
import math
from collections.abc import Callable
from functools import partial

from sensor_msgs.msg import Joy
from std_msgs.msg import ColorRGBA, String, UInt8MultiArray

from tandem_device.ros.driver import DriverNode
from tandem_nao import audio
from tandem_nao.naoqi import MICROPHONE_RATE, Naoqi
from tandem_ros import convert, qos

BUTTONS = {
    "LeftBumperPressed": 11,
    "RightBumperPressed": 12,
    "ChestButtonPressed": 13,
    "FrontTactilTouched": 14,
    "MiddleTactilTouched": 15,
    "RearTactilTouched": 16,
}
LIGHTS = {"eyes": "FaceLeds", "ears": "EarLeds", "chest": "ChestLeds", "feet": "FeetLeds"}

PERIOD = 0.05
LONGEST_LINE = 120.0

Call = tuple[str, *tuple[object, ...]]


class Presence:
    def __init__(self, node: DriverNode) -> None:
        description = "Speak with NAOqi's voice, and not with the speech node's."
        own_voice = node.parameter("own_voice", False, description)
        description = "Where the robot can send its microphone, such as tcp://192.168.1.5:0."
        listen = node.parameter("listen", "", description).strip()
        self._listen = "tcp://127.0.0.1:0" if node.emulated else listen
        self._node, self._loop = node, asyncio.get_running_loop()
        self._mixer = audio.Mixer()
        self._colours: dict[str, ColorRGBA] = {}
        self._unshown: set[str] = set()
        self._lines: collections.deque[str] = collections.deque(maxlen=20)
        self._flush = self._interrupt = self._talking = False
        self._pressed = [0] * (max(BUTTONS.values()) + 1)
        self._joy = node.create_publisher(Joy, "joy", qos.EVENTS)
        self._heard = node.create_publisher(UInt8MultiArray, "speech/audio", qos.STREAM)
        for topic in ("sound",) if own_voice else ("sound", "speech/voice"):
            node.create_subscription(UInt8MultiArray, topic, partial(self._play, topic), qos.STREAM)
        if own_voice:
            node.create_subscription(String, "dialogue/said", self._queue, qos.EVENTS)
        for part in LIGHTS:
            light = partial(self._light, part)
            node.create_subscription(ColorRGBA, f"lights/{part}", light, qos.LATCHED)

    def hush(self) -> None:
        self._mixer, self._flush, self._interrupt = audio.Mixer(), True, True
        self._lines.clear()

    def attach(self, naoqi: Naoqi) -> None:
        """It blocks."""
        for event, button in BUTTONS.items():
            naoqi.watch(event, partial(self._relay, self._press, button))
        if self._listen:
            naoqi.record(self._listen, partial(self._relay, self._hear))

    async def serve(self, naoqi: Naoqi) -> None:
        self._unshown, self._mixer = set(self._colours), audio.Mixer()
        self._pressed = [0] * len(self._pressed)
        speech, deadline = None, 0.0
        while True:
            for call in self._calls():
                await self._node.in_thread(partial(naoqi.call, *call, seconds=audio.AHEAD))
            self._talking = bool(speech and speech.isRunning()) and self._node.now() < deadline
            if self._lines and not self._talking:
                speech = naoqi.post("ALTextToSpeech.say", self._lines.popleft())
                self._talking, deadline = True, self._node.now() + LONGEST_LINE
            await asyncio.sleep(PERIOD)

    def _relay(self, take: Callable[..., None], *arguments: object) -> None:
        """From a thread of qi's."""
        self._loop.call_soon_threadsafe(take, *arguments)

    def _calls(self) -> list[Call]:
        calls: list[Call] = []
        if self._interrupt and self._talking:
            calls.append(("ALTextToSpeech.stopAll",))
        if self._flush:
            calls.append(("ALAudioDevice.flushAudioOutputs",))
        if stereo := self._mixer.take(self._node.now()):
            calls.append(("ALAudioDevice.sendRemoteBufferToOutput", len(stereo) // 4, stereo))
        for part in sorted(self._unshown):
            colour = self._colours[part]
            red, green, blue = (round(255 * _share(v)) for v in (colour.r, colour.g, colour.b))
            if part == "ears":  # they have only blue
                calls.append(("ALLeds.setIntensity", LIGHTS[part], max(red, green, blue) / 255))
            else:
                calls.append(("ALLeds.fadeRGB", LIGHTS[part], red << 16 | green << 8 | blue, 0.0))
        self._flush = self._interrupt = False
        self._unshown = set()
        return calls

    def _play(self, source: str, message: UInt8MultiArray) -> None:
        if not len(samples := audio.from_wav(bytes(message.data), source)):
            self._flush |= self._mixer.hush(source)
        elif self._node.is_connected:
            self._mixer.add(source, samples)

    def _queue(self, line: String) -> None:
        if self._node.is_connected:  # NAOqi takes what follows a backslash for a command
            self._lines.append(line.data.replace("\\", " "))

    def _light(self, part: str, colour: ColorRGBA) -> None:
        self._colours[part] = colour
        self._unshown.add(part)

    def _press(self, button: int, value: object) -> None:
        if not isinstance(value, int | float):
            self._node.counts["garbled frames"] += 1
            return
        self._pressed[button] = int(value > 0.5)
        message = Joy(buttons=self._pressed)
        message.header.stamp, message.header.frame_id = convert.stamp(self._node.now()), "nao"
        self._joy.publish(message)

    def _hear(self, channels: int, count: int, pcm: bytes) -> None:
        if channels != 1 or not 0 < 2 * count == len(pcm):
            self._node.counts["garbled frames"] += 1
        elif not self._talking:  # the speech node can subtract only its own voice
            wav = audio.to_wav(pcm, MICROPHONE_RATE)
            self._heard.publish(UInt8MultiArray(data=array.array("B", wav)))


def _share(value: float) -> float:
    return min(max(value, 0.0), 1.0) if math.isfinite(value) else 0.0
