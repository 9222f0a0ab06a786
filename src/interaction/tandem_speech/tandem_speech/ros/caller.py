"""Talking to a running robot in sound, as `tandem hear` and the tests do."""

import contextlib
from collections.abc import Callable

from std_msgs.msg import Empty, String, UInt8MultiArray

from tandem_core.errors import Unavailable
from tandem_msgs.msg import DialogueStatus
from tandem_ros import qos
from tandem_ros.loop import wall_sleep, wall_timeout
from tandem_ros.node import PATIENCE, TandemNode
from tandem_speech.audio import RATE, Samples, silence
from tandem_speech.recogniser import Recognition
from tandem_speech.ros.messages import AUDIO, DECODED, sound_to_msg

CHUNK = 5 * RATE
LONGEST_DECODING = 180.0
LONGEST_ANSWER = 60.0
STRAGGLE = 0.2
"""Seconds by which one topic may trail another."""


class Caller:
    def __init__(self, node: TandemNode) -> None:
        self._found: list[Recognition] = []
        self._decoded = False
        self._status: DialogueStatus | None = None
        self._audio = node.create_publisher(UInt8MultiArray, AUDIO, qos.EVENTS)
        self._subscriptions = [
            node.create_subscription(String, "dialogue/heard", self._keep(True), qos.EVENTS),
            node.create_subscription(String, "dialogue/doubtful", self._keep(False), qos.EVENTS),
            node.create_subscription(Empty, DECODED, self._on_decoded, qos.EVENTS),
        ]
        node.create_subscription(DialogueStatus, "dialogue/status", self._note, qos.LATCHED)

    async def say(self, samples: Samples) -> list[Recognition]:
        """What the robot heard. Returns once it has answered, so the next words find it ready."""
        if not await _until(self._connected, PATIENCE):
            cause = f"no speech node listens on {self._audio.topic_name}"
            raise Unavailable(f"{cause}; start a robot with `tandem up`, or use --print")
        before = self._status.heard if self._status else 0
        self._found, self._decoded = [], False
        for start in range(0, len(samples), CHUNK):
            self._audio.publish(sound_to_msg(samples[start : start + CHUNK]))
        self._audio.publish(sound_to_msg(silence(0)))
        if not await _until(lambda: self._decoded, LONGEST_DECODING):
            raise Unavailable(f"the speech node did not answer in {LONGEST_DECODING:g} s")
        await wall_sleep(STRAGGLE)
        await _until(lambda: self._has_dealt_with(before + len(self._found)), LONGEST_ANSWER)
        return self._found

    def _connected(self) -> bool:
        answering = all(topic.get_publisher_count() for topic in self._subscriptions)
        return answering and bool(self._audio.get_subscription_count())

    def _has_dealt_with(self, lines: int) -> bool:
        status = self._status
        return not (status and self._found) or (
            status.heard >= lines and status.state != status.BUSY
        )

    def _keep(self, sure: bool) -> Callable[[String], None]:
        return lambda message: self._found.append(Recognition(message.data, sure))

    def _on_decoded(self, _: Empty) -> None:
        self._decoded = True

    def _note(self, status: DialogueStatus) -> None:
        self._status = status


async def _until(check: Callable[[], bool], seconds: float) -> bool:
    with contextlib.suppress(TimeoutError):
        async with wall_timeout(seconds):
            while not check():
                await wall_sleep(0.02)
    return check()
