"""Running errands on the stack, among simulated people who answer what they can hear."""

import asyncio
import contextlib
import re
from dataclasses import dataclass

from geometry_msgs.msg import PoseWithCovarianceStamped

from tandem_bringup.errands.judging import EARSHOT, Moment, first_missed, mentions
from tandem_bringup.errands.setting import Actor, Setting
from tandem_bringup.errands.staging import Staging
from tandem_bringup.rehearsal import Line, Rehearsal
from tandem_core.errors import Refused, SkillFailed
from tandem_core.names import ROBOT, plain
from tandem_core.planar import Pose
from tandem_core.skill import Request
from tandem_ros import planar, qos
from tandem_ros.skills import RequestClient

LONGEST_ERRAND = 900.0
"""Simulated seconds after which the robot is taken to hang."""

GLANCE = 1.0
"""Seconds between the judge's looks, besides one at everything that is said."""

PARTING = 5.0
"""Seconds of silence after which someone who was only met walks on."""

_NAME_ASKED = re.compile(r"(what is|what's|tell me) your name|who are you")
_NAME_GUESSED = re.compile(r"(are you|is your name) ([^?]+)\?")
_INVITED = re.compile(r"(your|a|the) (question|quiz)|ask me")
_QUESTION_WORDS = (("where to", r"where .*(to|put|bring|take)"), ("where", "where"), ("who", "who"))


@dataclass(frozen=True)
class Verdict:
    text: str
    done: bool
    why: str
    seconds: float = 0.0
    explained: bool = True
    """False if the robot failed with no spoken reason, or claimed what is not so."""
    hung: bool = False


class Household:
    def __init__(self, robot: Rehearsal) -> None:
        self._robot, self._stage = robot, robot.stagehand.stage
        self._executive = RequestClient(robot.node)
        self._placed = robot.node.create_publisher(
            PoseWithCovarianceStamped, "initialpose", qos.STREAM
        )
        self._lines: asyncio.Queue[Line] = asyncio.Queue()
        self._moments: list[Moment] = []
        self._walks: dict[str, asyncio.Task[None]] = {}
        narrate = robot.on_line

        def note(line: Line) -> None:
            narrate(line)
            self._lines.put_nowait(line)

        robot.on_line = note

    async def run(self, text: str, staging: Staging) -> Verdict:
        robot = self._robot
        await self._set(staging.setting)
        self._lines, self._moments = asyncio.Queue(), []
        start = robot.node.now()
        await robot.say(text, wait=False)
        try:
            ended = await self._attend(staging.setting, start + LONGEST_ERRAND)
        finally:
            while self._walks:
                self._walks.popitem()[1].cancel()
        self._moments.append(Moment(await robot.stagehand.truth()))
        seconds = robot.node.now() - start
        if not ended:
            await robot.say("Never mind.")
            return Verdict(text, False, f"not over after {seconds:.0f} s", seconds, False, True)
        if not (missed := first_missed(staging.milestones, self._moments)):
            return Verdict(text, True, "", seconds)
        excuses = [m.said for m in self._moments if m.said.lower().startswith("sorry")]
        why = f'{missed}; the robot said "{excuses[-1]}"' if excuses else missed
        return Verdict(text, False, why, seconds, explained=bool(excuses))

    async def _set(self, setting: Setting) -> None:
        await self._stage(action="clear")
        await self._go_back(setting.site.start or Pose())
        for actor in (setting.operator, *setting.actors):
            fields = {"who": actor.name, "qualities": list(actor.qualities)}
            await self._stage(action="enter", place=actor.place, **fields)
        for prop in setting.props:
            size = " ".join(map(str, prop.size or ()))
            fields = {"object": prop.id, "label": prop.label, "size": size}
            await self._stage(action="add", place=prop.place, mass=prop.mass, **fields)
        await asyncio.sleep(1.0)

    async def _go_back(self, start: Pose) -> None:
        """The robot drives to the start. Only if it cannot is it carried there, and told so."""
        place = " ".join(map(str, start))
        for _ in range(6):
            with contextlib.suppress(SkillFailed):
                await self._executive.run(Request("go_to", {"destination": place}))
                return
        await self._stage(action="kidnap", place=place)
        told = PoseWithCovarianceStamped()
        told.header.frame_id, told.pose.pose = planar.MAP, planar.pose_to_msg(start)
        self._placed.publish(told)

    async def _attend(self, setting: Setting, deadline: float) -> bool:
        robot = self._robot
        while not (self._lines.empty() and robot.is_idle):
            if robot.node.now() > deadline:
                return False
            await robot.until(lambda: robot.is_idle or not self._lines.empty(), GLANCE)
            line = None if self._lines.empty() else self._lines.get_nowait()
            spoken = {"said" if line.speaker == ROBOT else "heard": line.text} if line else {}
            self._moments.append(moment := Moment(await robot.stagehand.truth(), **spoken))
            if moment.said and (listener := _addressed(moment, setting)):
                await self._react(listener, plain(moment.said), setting)
        return True

    async def _react(self, actor: Actor, said: str, setting: Setting) -> None:
        if re.search(r"follow me|come with me", said):
            await self._stage(action="follow", who=actor.name)
        elif re.search(r"follow you|lead the way", said) and actor.leads_to:
            if actor.name not in self._walks:
                self._walks[actor.name] = asyncio.create_task(self._lead(actor))
        elif actor.moves_on_to:
            if waiting := self._walks.get(actor.name):
                waiting.cancel()
            self._walks[actor.name] = asyncio.create_task(self._move_on(actor))
        if reply := _reply(actor, said, setting):
            await self._robot.say(reply, wait=False)

    async def _lead(self, actor: Actor) -> None:
        with contextlib.suppress(Refused):
            await self._stage(action="lead", who=actor.name, place=actor.leads_to)
            await self._robot.say("We are here.", wait=False)

    async def _move_on(self, actor: Actor) -> None:
        await asyncio.sleep(PARTING)
        place, actor.moves_on_to = actor.moves_on_to, ""
        with contextlib.suppress(Refused):
            await self._stage(action="walk", who=actor.name, place=place)


def _addressed(moment: Moment, setting: Setting) -> Actor | None:
    """Of those in earshot, the nearest that the robot faces, or else the nearest."""
    near = [a for a in (setting.operator, *setting.actors) if moment.distance(a.name) <= EARSHOT]
    near.sort(key=lambda a: (not moment.holds(ROBOT, "faces", a.name), moment.distance(a.name)))
    return next(iter(near), None)


def _reply(actor: Actor, said: str, setting: Setting) -> str:
    if _NAME_ASKED.search(said):
        return f"My name is {actor.name}."
    if guess := _NAME_GUESSED.search(said):
        return "Yes." if mentions(guess[2], actor.name) else "No."
    if _INVITED.search(said) and actor.question and not said.startswith(("ok", "sorry")):
        return actor.question
    if actor is not setting.operator or not said.endswith("?") or "next" in said:
        return ""
    question = re.split(r"[.!] ", said)[-1]
    for word, pattern in (*_QUESTION_WORDS, ("what", "what|which")):
        if re.search(pattern, question) and word in setting.meant:
            return setting.meant[word]
    return "I don't know." if re.search("wh(at|ich|ere|o)", question) else "Yes."
