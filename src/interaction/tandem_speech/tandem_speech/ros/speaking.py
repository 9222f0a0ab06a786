"""Saying each line of `dialogue/said` aloud, in turn."""

import asyncio
import collections
import time
from dataclasses import replace

from std_msgs.msg import Bool, Float32, String, UInt8MultiArray

from tandem_core.errors import Unavailable
from tandem_ros import qos
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode
from tandem_speech.audio import RATE, Samples, silence
from tandem_speech.devices import Loudspeaker
from tandem_speech.listener import Line
from tandem_speech.ros.messages import VOICE, sound_to_msg
from tandem_speech.voice import MOUTH_PERIOD, mouth, pieces, synthesise

MOST_WAITING = 20
"""When the robot falls further behind than this many lines, the oldest go unsaid."""
FRESH = 0.5
"""A line that came this many seconds before a stop may be the answer to it, and is kept."""
LAG = 0.3
"""Seconds for which a player may go on after it is told to stop."""
MEMORY = 10.0
"""Seconds after its end for which a line is known again as the robot's own."""


class Speaking:
    """Sound takes real time, so all of this goes by the wall clock."""

    def __init__(self, node: TandemNode, voice: str, speed: float) -> None:
        self.loudspeaker: Loudspeaker | None = None
        self._node, self._voice, self._speed = node, voice, speed
        self._waiting: collections.deque[tuple[float, str]] = collections.deque(maxlen=MOST_WAITING)
        self._said: collections.deque[tuple[float, Line]] = collections.deque(maxlen=4)
        self._stale_before = 0.0
        self._arrived = asyncio.Event()
        self._sound = node.create_publisher(UInt8MultiArray, VOICE, qos.STREAM)
        self._mouth = node.create_publisher(Float32, "speech/mouth", qos.STREAM)
        self._speaking = node.create_publisher(Bool, "speech/speaking", qos.LATCHED)
        node.create_subscription(String, "dialogue/said", self._queue, qos.EVENTS)
        node.spawn(self._run())

    def recent(self) -> list[Line]:
        now = time.monotonic()
        return [replace(line, sounding=now < end) for end, line in self._said if now < end + MEMORY]

    def cut_short(self, grace: float = 0.0) -> None:
        """Drop every line that came more than `grace` seconds ago, even in mid-word."""
        self._stale_before = max(self._stale_before, time.monotonic() - grace)

    def _queue(self, message: String) -> None:
        listeners = self._sound.get_subscription_count() + self._mouth.get_subscription_count()
        if self.loudspeaker or listeners:
            self._waiting.extend((time.monotonic(), piece) for piece in pieces(message.data))
            self._arrived.set()

    async def _run(self) -> None:
        while True:
            self._speaking.publish(Bool(data=False))
            await self._arrived.wait()
            self._speaking.publish(Bool(data=True))
            while self._waiting:
                came, text = self._waiting.popleft()
                if came > self._stale_before:
                    samples = await asyncio.to_thread(synthesise, text, self._voice, self._speed)
                    if len(samples) and came > self._stale_before:
                        await self._say(Line(text, samples), came)
            self._arrived.clear()

    async def _say(self, line: Line, came: float) -> None:
        openings = mouth(line.samples)
        self._play(line.samples)
        start = time.monotonic()
        self._said.append((start + len(line.samples) / RATE, line))
        try:
            while (step := int((time.monotonic() - start) / MOUTH_PERIOD)) < len(openings):
                if came <= self._stale_before:
                    break
                self._mouth.publish(Float32(data=float(openings[step])))
                await wall_sleep(start + (step + 1) * MOUTH_PERIOD - time.monotonic())
        finally:
            self._mouth.publish(Float32(data=0.0))
            if (now := time.monotonic()) < self._said[-1][0]:
                self._play(silence(0))
                played = line.samples[: round((now - start + LAG) * RATE)]
                self._said[-1] = (now, replace(line, samples=played))

    def _play(self, samples: Samples) -> None:
        """No samples at all tell every player to fall silent."""
        self._sound.publish(sound_to_msg(samples))
        try:
            if self.loudspeaker and len(samples):
                self.loudspeaker.play(samples)
            elif self.loudspeaker:
                self.loudspeaker.hush()
        except Unavailable as error:
            self.loudspeaker = None
            do_without(self._node, error)


def do_without(node: TandemNode, missing: Unavailable) -> None:
    node.trouble = "; ".join(filter(None, [node.trouble, str(missing)]))
    node.get_logger().warning(f"{missing}; text and the browser go on working")
