"""The node that keeps an interaction agent for each person."""

from typing import Any

from tandem_msgs import msg
from tandem_ros import qos
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.node import TandemNode

NAME = "partners"


class PartnersNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__(NAME, **options)
        Interlocutor(self, lambda text, speaker: False)
        self.create_publisher(msg.Partners, NAME, qos.LATCHED).publish(msg.Partners())
