"""The speech node: sound and other recognisers in, the robot's voice out."""

import asyncio
import collections
import contextlib
import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hri_msgs.msg import LiveSpeech
from std_msgs.msg import Bool, Empty, String, UInt8MultiArray
from std_srvs.srv import Trigger

from tandem_core import extras
from tandem_core.errors import BadInput, Unavailable
from tandem_core.repertoire import Repertoire
from tandem_core.schema import did_you_mean
from tandem_msgs.msg import DialogueStatus
from tandem_ros import qos
from tandem_ros.loop import running_loop, wall_sleep, wall_timeout
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import SkillsMirror
from tandem_speech.audio import RATE, Samples, from_wav, silence
from tandem_speech.devices import Loudspeaker, Microphone
from tandem_speech.grammar import CHOICE, SENTENCE, Context
from tandem_speech.listener import Line, Listener, quotes
from tandem_speech.recogniser import STOP, Recogniser, Recognition, means_stop
from tandem_speech.ros.messages import AUDIO, DECODED
from tandem_speech.ros.speaking import FRESH, Speaking, do_without
from tandem_speech.ros.voices import TrackedVoices
from tandem_speech.voice import VOICES

MICROPHONE = "microphone"

DRIED_UP = 1.5
"""Seconds without a message after which a stream's utterance is taken to be over."""
LONGEST_BACKLOG = 300.0
"""Seconds of sound that may wait to be decoded."""


@dataclass(frozen=True, eq=False)
class Sound:
    source: str
    samples: Samples
    rate: int
    own: Sequence[Line]


class SpeechNode(TandemNode):
    optional_inputs = ("humans/voices/tracked",)

    def __init__(self, **options: Any) -> None:
        extras.require("speech")
        super().__init__("speech", **options)
        voice = self.parameter("voice", VOICES[0], f"One of {', '.join(VOICES)}.")
        if voice not in VOICES:
            cause = f"there is no voice {voice!r}; {did_you_mean(voice, VOICES)}"
            raise BadInput(cause, self.get_name(), "parameter voice")
        speed = self.parameter("speed", 1.0, "How fast the robot talks.", (0.5, 2.0))
        humans = self.parameter("humans", "humans", "Where the topics of REP 155 start.")
        self._sure_from = self.parameter(
            "confidence", 0.7, "Another recogniser's speech is doubtful below this.", (0.0, 1.0)
        )
        self._world, self._skills = WorldMirror(self), SkillsMirror(self)
        self._status = DialogueStatus(expects=SENTENCE)
        self._speaking = Speaking(self, voice, speed)
        self._decoding = ThreadPoolExecutor(1, "decoding")
        self._listeners: dict[str, Listener] = {}
        self._backlog: collections.deque[Sound] = collections.deque()
        self._last_came: dict[str, float] = {}
        self._arrived = asyncio.Event()
        self._stopped = False

        self._heard = self.create_publisher(String, "dialogue/heard", qos.EVENTS)
        self._doubtful = self.create_publisher(String, "dialogue/doubtful", qos.EVENTS)
        self._decoded = self.create_publisher(Empty, DECODED, qos.EVENTS)
        self._stop = self.create_client(Trigger, "stop")
        self.create_subscription(DialogueStatus, "dialogue/status", self._note, qos.LATCHED)
        self.create_subscription(Bool, "stopped", self._on_stopped, qos.LATCHED)
        self.create_subscription(UInt8MultiArray, AUDIO, self._on_audio, qos.EVENTS)
        TrackedVoices(self, humans, self._on_speech)
        self._open_devices()
        self.spawn(self._listen())

    def context(self) -> Context:
        world, status = self._world(), self._status
        vocabulary = Repertoire(self._skills.skills, world.library.programs).vocabulary(world)
        choosing = status.state == DialogueStatus.ASKING and status.expects == SENTENCE
        expects = CHOICE if choosing else status.expects
        return Context(vocabulary, expects, tuple(status.suggestions), self.profile.interlocutors)

    async def close(self) -> None:
        await super().close()
        self._decoding.shutdown(wait=False, cancel_futures=True)
        self._listeners.clear()

    def _open_devices(self) -> None:
        microphone = self.parameter("microphone", False, "Listen to this machine's microphone.")
        speaker = self.parameter("speaker", False, "Talk through this machine's speaker.")
        input_device = self.parameter("input_device", "", "Part of the microphone's name.")
        output_device = self.parameter("output_device", "", "Part of the speaker's name.")
        if microphone:
            self.spawn(self._record(input_device))
        try:
            self._speaking.loudspeaker = Loudspeaker(output_device) if speaker else None
        except Unavailable as missing:
            do_without(self, missing)

    async def _record(self, device: str) -> None:
        loop = running_loop()

        def deliver(samples: Samples, rate: int) -> None:
            loop.call_soon_threadsafe(self._queue, MICROPHONE, samples, rate)

        try:
            with contextlib.closing(Microphone(device, deliver)) as microphone:
                while microphone.working:
                    await wall_sleep(1.0)
            raise Unavailable("the microphone has stopped working")
        except Unavailable as missing:
            do_without(self, missing)

    def _note(self, status: DialogueStatus) -> None:
        self._status = status

    def _on_stopped(self, stopped: Bool) -> None:
        self._stopped = stopped.data
        if stopped.data:
            self._speaking.cut_short(grace=FRESH)

    def _on_audio(self, message: UInt8MultiArray) -> None:
        self._queue(AUDIO, *from_wav(bytes(message.data), AUDIO))

    def _on_speech(self, speech: LiveSpeech) -> None:
        final = speech.final.strip()
        text = final or speech.incremental
        sounding = [line.text for line in self._speaking.recent() if line.sounding]
        # There is no waveform to go by, and a word or two may well be the person's own.
        if len(text.split()) > 2 and quotes(text, sounding):
            return
        stop = means_stop(text, self.context())
        if final:
            self._report(STOP if stop else Recognition(final, speech.confidence >= self._sure_from))
        elif stop and not self._stopped:
            self._halt()

    def _queue(self, source: str, samples: Samples, rate: int) -> None:
        self._last_came[source] = time.monotonic()
        self._backlog.append(Sound(source, samples, rate, self._speaking.recent()))
        while sum(len(sound.samples) / sound.rate for sound in self._backlog) > LONGEST_BACKLOG:
            self._backlog.popleft()
            warning = "sound comes in faster than it can be decoded; the oldest is dropped"
            self.get_logger().warning(warning, throttle_duration_sec=10.0)
        self._arrived.set()

    async def _listen(self) -> None:
        while True:
            with contextlib.suppress(TimeoutError):
                async with wall_timeout(DRIED_UP if self._last_came else math.inf):
                    await self._arrived.wait()
            self._arrived.clear()
            while self._backlog:
                await self._decode(sound := self._backlog.popleft())
                if not len(sound.samples):
                    self._decoded.publish(Empty())
            for source, came in list(self._last_came.items()):
                if time.monotonic() - came >= DRIED_UP and not self._backlog:
                    del self._last_came[source]
                    await self._decode(Sound(source, silence(0), RATE, ()))

    async def _decode(self, sound: Sound) -> None:
        loop = running_loop()
        if sound.source not in self._listeners:
            self._listeners[sound.source] = await loop.run_in_executor(
                self._decoding, lambda: Listener(self._recogniser)
            )
        found = self._listeners[sound.source].hear(
            sound.samples, sound.rate, self.context(), sound.own
        )
        while recognition := await loop.run_in_executor(self._decoding, lambda: next(found, None)):
            self._report(recognition)

    @cached_property
    def _recogniser(self) -> Recogniser:
        return Recogniser()

    def _report(self, recognition: Recognition) -> None:
        if recognition == STOP:
            self._halt()
        (self._heard if recognition.sure else self._doubtful).publish(String(data=recognition.text))

    def _halt(self) -> None:
        self.spawn(self.call(self._stop, Trigger.Request()))
        self._speaking.cut_short()
