"""The other nodes that take part in the conversation."""

from collections.abc import Callable
from dataclasses import dataclass

from rclpy.client import Client

from tandem_core.errors import Unavailable
from tandem_core.turns import BUSY, IDLE, Stance, State
from tandem_dialogue.floor import together
from tandem_msgs import msg, srv
from tandem_ros import qos
from tandem_ros.interlocutor import TURNS, stance_of
from tandem_ros.node import TandemNode


@dataclass
class _Party:
    client: Client
    stance: Stance = IDLE
    taken: int = -1
    """By its last turn. The service's answer may come before the turn that it caused."""
    given: int = 0


class Interlocutors:
    def __init__(self, node: TandemNode) -> None:
        self.on_line: Callable[[str, str], None] = lambda text, because: None
        self.on_stance: Callable[[Stance], None] = lambda _: None
        self._node = node
        self._parties = {
            name: _Party(node.create_client(srv.Hear, f"{name}/hear"))
            for name in node.profile.interlocutors
            if name not in node.without
        }
        node.create_subscription(msg.Turn, TURNS, self._hear, qos.TRANSCRIPT)

    def missing(self) -> list[str]:
        return [
            name
            for name, party in self._parties.items()
            if party.taken < 0 or not party.client.service_is_ready()
        ]

    async def offer(self, text: str, speaker: str) -> bool:
        """Whether one of them takes it. Those that are engaged with the person are asked first."""
        request = srv.Hear.Request(text=text, speaker=speaker)
        for party in sorted(self._parties.values(), key=lambda p: p.stance.state == State.IDLE):
            try:
                if not party.client.service_is_ready():
                    raise Unavailable(f"{party.client.srv_name} has gone")
                taken = (await self._node.call(party.client, request)).taken
            except Unavailable as error:
                self._node.get_logger().warning(str(error))
                party.stance, party.given, taken = IDLE, 0, 0
            party.given = taken or party.given
            self._tell()
            if taken:
                return True
        return False

    def _hear(self, turn: msg.Turn) -> None:
        if turn.text:
            self.on_line(turn.text, turn.because)
        if party := self._parties.get(turn.source):
            if turn.taken < party.taken:  # it has started again
                party.given = 0
            party.stance, party.taken = stance_of(turn), turn.taken
            self._tell()

    def _tell(self) -> None:
        parties = reversed(self._parties.values())
        self.on_stance(
            together(*(BUSY if p.given > max(p.taken, 0) else p.stance for p in parties))
        )
