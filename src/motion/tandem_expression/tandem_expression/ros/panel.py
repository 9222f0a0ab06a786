"""The face in the console: a head as its servos have it, or else a talking head."""

import asyncio
from collections.abc import Mapping
from pathlib import Path

from tandem_console.markup import Element, call, sentence, tag
from tandem_console.ros.panel import Console, Panel, Place, action
from tandem_core.errors import Failure, Refused, SkillFailed
from tandem_core.names import ROBOT
from tandem_core.skill import Request
from tandem_expression.expressions import EMOTIONS, NEUTRAL, likeliest
from tandem_expression.facs import Look
from tandem_expression.ros import messages
from tandem_msgs import msg
from tandem_ros import qos
from tandem_ros.skills import RequestClient

_STATIC = Path(__file__).parents[1] / "static"


class TalkingHeadPanel(Panel):
    title = "Face"
    place = Place.SIDE
    order = 5
    script = _STATIC / "face.js"
    styles = _STATIC / "face.css"
    is_for_servos = False

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        profile = self.node.profile
        has_servos = bool(profile.parameters.get("expression", {}).get("head"))
        self.applies = "expression" in profile.nodes and has_servos == self.is_for_servos
        self._look: Look = {}
        if self.applies:
            with console.watched.governing():
                self.subscribe(msg.Expression, messages.SHOWN, self._note, qos.STREAM)

    def view(self) -> Element | None:
        return tag(".face-frame") if self.applies else None

    def feed(self) -> Mapping[str, object]:
        look = {channel: round(level, 2) for channel, level in self._look.items()}
        return {"look": look} if self.applies else {}

    def _note(self, shown: msg.Expression) -> None:
        self._look = messages.look_from_msg(shown)


class HeadPanel(TalkingHeadPanel):
    place = Place.STAGE
    is_for_servos = True

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._models: dict[str, messages.Model] = {}
        self._showing: asyncio.Task[None] | None = None
        if self.applies:
            self._executive = RequestClient(self.node)
            with console.watched.governing():
                self.subscribe(msg.Faces, messages.FELT, self._note_models, qos.STREAM)

    def view(self) -> Element | None:
        if not self.applies:
            return None
        person = next((model for who, model in self._models.items() if who != ROBOT), None)
        robot = self._models.get(ROBOT, {NEUTRAL: 1.0})
        pills = (
            tag("span.pill.robot", f"Shows: {likeliest(robot)}"),
            tag("span.pill.person", f"Sees: {likeliest(person)}")
            if person
            else tag("span.pill.quiet", "Sees nobody"),
        )
        buttons = (_button(emotion, robot, person or {}) for emotion in EMOTIONS)
        return tag(".face-frame", tag(".face-states", pills), tag(".face-emotions", buttons))

    @action
    async def express(self, emotion: str) -> None:
        """The last button pressed wins, where the arbiter would have each wait for its turn."""
        if self._showing:
            self._showing.cancel()
        self._showing = showing = self.node.spawn(self._express(emotion))
        await asyncio.wait([showing])
        if not showing.cancelled():
            showing.result()

    async def _express(self, emotion: str) -> None:
        if not self.applies:
            raise Refused("this robot has no head")
        try:
            await self._executive.run(Request("express", {"expression": emotion}))
        except SkillFailed as failed:
            stopped = failed.failure == Failure.STOPPED
            raise Refused("the robot is stopped" if stopped else str(failed)) from failed

    def _note_models(self, models: msg.Faces) -> None:
        self._models = messages.models_from_msg(models)


def _button(emotion: str, robot: messages.Model, person: messages.Model) -> Element:
    """Under its name are its probabilities in the two emotional-state models."""
    bars = (
        tag(f"progress.{whose}", value=round(model.get(emotion, 0), 2), max=1, aria_hidden="true")
        for whose, model in (("robot", robot), ("person", person))
    )
    return tag("button", sentence(emotion), bars, does=call("express", emotion=emotion))
