"""Taking part in the conversation from another node than the dialogue's."""

from collections.abc import Callable

from tandem_core.turns import IDLE, Expects, Stance, State
from tandem_msgs import msg, srv
from tandem_ros import qos
from tandem_ros.node import TandemNode

TURNS = "dialogue/turns"


class Interlocutor:
    """A `Voice` for a node that the profile lists under `interlocutors`.

    The dialogue offers it each utterance before dealing with that itself. `hear(text, speaker)`
    returns at once, with whether the node takes it. If the reply comes later, `hear` must take the
    stance `BUSY` before it returns, and the node another when it is done.
    """

    def __init__(self, node: TandemNode, hear: Callable[[str, str], bool]) -> None:
        self._name = node.get_name()
        self._hear = hear
        self._stance = IDLE
        self._taken = 0
        self._turns = node.create_publisher(msg.Turn, TURNS, qos.TRANSCRIPT)
        node.serve(srv.Hear, f"{self._name}/hear", self._consider)
        self._publish()

    def say(self, text: str, because: str = "") -> None:
        self._publish(text, because)

    def take(self, stance: Stance) -> None:
        if stance != self._stance:
            self._stance = stance
            self._publish()

    def _consider(self, request: srv.Hear.Request, response: srv.Hear.Response) -> None:
        if self._hear(request.text, request.speaker):
            response.taken = self._taken = self._taken + 1
            self._publish()

    def _publish(self, text: str = "", because: str = "") -> None:
        turn = msg.Turn(source=self._name, text=text, because=because, taken=self._taken)
        turn.state, turn.expects = self._stance.state.value, self._stance.expects.value
        turn.suggestions = list(self._stance.suggestions)
        self._turns.publish(turn)


def stance_of(turn: msg.Turn) -> Stance:
    return Stance(State(turn.state), Expects(turn.expects), tuple(turn.suggestions))
