"""The dialogue's node."""

from pathlib import Path
from typing import Any

from std_msgs.msg import Bool, String

from tandem_core.skill import load_skills
from tandem_dialogue import tasks
from tandem_dialogue.dialogue import Dialogue
from tandem_dialogue.floor import Status
from tandem_dialogue.ros.robot import RosRobot
from tandem_msgs import msg
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode
from tandem_ros.skills import offer_skills


class DialogueNode(TandemNode):
    optional_inputs = ("dialogue/doubtful", "dialogue/turns", "peers/where", "recognition/*")

    def __init__(self, **options: Any) -> None:
        super().__init__("dialogue", **options)
        said = self.create_publisher(String, "dialogue/said", qos.TRANSCRIPT)
        self._status = self.create_publisher(msg.DialogueStatus, "dialogue/status", qos.LATCHED)
        self._shown: Status | None = None
        self._robot = RosRobot(self)
        self._dialogue = Dialogue(
            self._robot, lambda text: said.publish(String(data=text)), self._show
        )
        self._robot.interlocutors.on_line = self._dialogue.talk.say
        self._robot.interlocutors.on_stance = self._dialogue.share
        self._robot.mirror.on_facts.append(self._dialogue.facts_changed)
        self._robot.mirror.library.on_change.append(self._dialogue.facts_changed)

        self.create_subscription(String, "dialogue/heard", self._hear, qos.EVENTS)
        self.create_subscription(
            String, "dialogue/doubtful", lambda words: self._hear(words, True), qos.EVENTS
        )
        self.create_subscription(
            msg.Observation,
            "recognition/observations",
            lambda seen: self._dialogue.observe(convert.observation_from_msg(seen)),
            qos.EVENTS,
        )
        self.create_subscription(Bool, "stopped", self._on_stopped, qos.LATCHED)
        files = self.profile.skill_files("dialogue", Path(__file__).parent / "skills")
        offer_skills(self, load_skills(files), self._dialogue.talk)
        self.spawn(self._converse())

    async def _converse(self) -> None:
        while missing := self._robot.missing():  # shown in `diagnostics` for as long as it lasts
            self.trouble = f"waiting for {', '.join(missing)}"
            await wall_sleep(0.02)
        self.trouble = ""
        await self._dialogue.run(self._robot.bookmark.take())

    def _hear(self, words: String, doubtful: bool = False) -> None:
        if self._dialogue.hear(words.data, doubtful):
            self.spawn(self._robot.stop())

    def _on_stopped(self, stopped: Bool) -> None:
        if stopped.data and not self._robot.stopped:
            tasks.announce_stop(self._dialogue.talk)
        self._robot.stopped = stopped.data

    def _show(self, status: Status) -> None:
        if status != self._shown:
            self._shown = status
            self._status.publish(
                msg.DialogueStatus(
                    state=status.stance.state.value,
                    expects=status.stance.expects.value,
                    suggestions=list(status.stance.suggestions),
                    heard=status.heard,
                    said=status.said,
                )
            )
