"""The conversation, typed and spoken."""

import array
import base64
import collections
import itertools
import time
from functools import partial
from typing import Annotated

from pydantic import Base64Bytes, StringConstraints
from std_msgs.msg import String, UInt8MultiArray

from tandem_console import STATIC
from tandem_console.markup import Element
from tandem_console.ros.attention import Attention
from tandem_console.ros.panel import Console, Panel, Place, action
from tandem_console.views import conversation
from tandem_console.views.conversation import LONGEST_LINE, Line, Speaker, Stance
from tandem_console.web.visitor import Visitor
from tandem_core.errors import Refused, Unavailable
from tandem_msgs.msg import DialogueStatus
from tandem_ros import qos

MOST_LINES = 200
FLOOR = 1.5
"""Seconds after its last sound for which a page keeps the microphone: streams must not mix."""

Utterance = Annotated[str, StringConstraints(strip_whitespace=True, max_length=LONGEST_LINE)]


class ConversationPanel(Panel):
    title = "Conversation"
    place = Place.SIDE
    order = 90
    script = STATIC / "voice.js"

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._lines: collections.deque[Line] = collections.deque(maxlen=MOST_LINES)
        self._numbers = itertools.count()
        self._stance = Stance()
        self._listeners: set[Visitor] = set()
        self._talker: Visitor | None = None
        self._talked = 0.0
        self._heard = self.node.create_publisher(String, "dialogue/heard", qos.EVENTS)
        self._audio = self.node.create_publisher(UInt8MultiArray, "speech/audio", qos.EVENTS)
        self.subscribe(String, "dialogue/heard", partial(self._log, Speaker.PERSON))
        self.subscribe(String, "dialogue/doubtful", partial(self._log, Speaker.DOUBTFUL))
        self.subscribe(String, "dialogue/said", partial(self._log, Speaker.ROBOT), qos.TRANSCRIPT)
        self.subscribe(DialogueStatus, "dialogue/status", self._note, qos.LATCHED)
        # The speech node synthesises only while someone subscribes.
        self._voice = Attention(self.node)
        with self._voice.governing():
            self.subscribe(UInt8MultiArray, "speech/voice", self._play, qos.STREAM)
            self.subscribe(UInt8MultiArray, "sound", self._play_beside, qos.STREAM)

    def view(self) -> Element:
        can_hear = self._audio.get_subscription_count() > 0
        return conversation.view(self.node.profile.title, self._lines, self._stance, can_hear)

    @action
    def say(self, text: Utterance) -> None:
        if self._heard.get_subscription_count() < 2:  # one is this panel's own
            raise Unavailable("the dialogue is not running, so nobody heard that")
        if text:
            self._heard.publish(String(data=text))

    @action
    def talk(self, visitor: Visitor, wav: Base64Bytes) -> None:
        if visitor is not self._talker and time.monotonic() < self._talked + FLOOR:
            raise Refused("the microphone of another page is on")
        self._talker, self._talked = visitor, time.monotonic()
        self._audio.publish(UInt8MultiArray(data=array.array("B", wav)))

    @action
    def listen(self, visitor: Visitor, on: bool) -> None:
        self._listeners = self._listeners | {visitor} if on else self._listeners - {visitor}
        self._voice.pay(bool(self._listeners))

    def left(self, visitor: Visitor) -> None:
        self.listen(visitor, False)

    def _log(self, speaker: Speaker, line: String) -> None:
        self._lines.append(Line(next(self._numbers), speaker, line.data[: 4 * LONGEST_LINE]))

    def _note(self, status: DialogueStatus) -> None:
        self._stance = Stance(status.state, status.expects, tuple(status.suggestions))

    def _play(self, sound: UInt8MultiArray) -> None:
        for visitor in self._listeners:
            self.console.tell(self, visitor, base64.b64encode(sound.data).decode())

    def _play_beside(self, sound: UInt8MultiArray) -> None:
        """Music is mixed with the voice, and does not wait for it."""
        for visitor in self._listeners:
            self.console.tell(self, visitor, {"sound": base64.b64encode(sound.data).decode()})
