"""Other recognisers, through the topics of REP 155."""

from collections.abc import Callable

from hri_msgs.msg import IdsList, LiveSpeech
from rclpy.exceptions import InvalidTopicNameException
from rclpy.subscription import Subscription

from tandem_core.errors import BadInput
from tandem_ros import qos
from tandem_ros.node import TandemNode

MOST_VOICES = 32


class TrackedVoices:
    """Hands `hear` the speech of each voice for as long as it is tracked."""

    def __init__(self, node: TandemNode, humans: str, hear: Callable[[LiveSpeech], None]) -> None:
        self._node, self._hear = node, hear
        self._folder = f"{humans.rstrip('/')}/voices"
        self._voices: dict[str, Subscription] = {}
        try:
            node.create_subscription(IdsList, f"{self._folder}/tracked", self._track, qos.STREAM)
        except InvalidTopicNameException as error:
            cause = f"{humans!r} cannot start a topic's name"
            raise BadInput(cause, node.get_name(), "parameter humans") from error

    def _track(self, message: IdsList) -> None:
        # Not from within this callback, while the executor goes through the subscriptions.
        self._node.spawn(self._follow(message.ids[:MOST_VOICES]))

    async def _follow(self, tracked: list[str]) -> None:
        # A voice's last words can come after it has left the list, so it stays until room is short.
        for voice in tracked:
            try:
                self._voices[voice] = self._voices.pop(voice, None) or self._subscribe(voice)
            except InvalidTopicNameException:
                warning = f"the voice {voice!r} cannot be part of a topic's name"
                self._node.get_logger().warning(warning, throttle_duration_sec=10.0)
        for voice in list(self._voices)[:-MOST_VOICES]:
            self._node.destroy_subscription(self._voices.pop(voice))

    def _subscribe(self, voice: str) -> Subscription:
        topic = f"{self._folder}/{voice}/speech"
        return self._node.create_subscription(LiveSpeech, topic, self._hear, qos.EVENTS)
