"""One mission: leading a visitor to one place, by running the two policies."""

import asyncio
import math
from dataclasses import replace

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Request
from tandem_tour import policies
from tandem_tour.policies import (
    Face,
    Localisation,
    Manoeuvre,
    Move,
    Remark,
    Situation,
    Trajectory,
    Way,
)
from tandem_tour.robot import GLANCE, Robot, end
from tandem_tour.statistics import Logbook

JAMMED, HOPELESS = 8.0, 25.0
"""Seconds of being blocked until the guide says so, and until it stops and starts afresh."""

BREATHER = 1.5
"""Seconds for which it stands after a stop, before it plans again."""

NAGGING = 12.0
"""The fewest seconds between two of the same remark."""

_FACES = {"I do not see you": Face.UNSEEN, "you have dropped behind": Face.BEHIND}
"""By the causes that navigation gives while it waits."""

_PASSING = (Failure.BLOCKED, Failure.LOST, Failure.TIMED_OUT)
"""Failures after which another try may do better."""

_REASONS = {
    Remark.LOST: "Because what I see does not fit my map.",
    Remark.LET_ME_PASS: "Because something is in my way.",
    Remark.BLOCKED: "Because something is in my way.",
    Remark.KEEP_UP: "Because you have dropped behind.",
    Remark.WHERE_ARE_YOU: "Because I cannot see you.",
}


class Mission:
    """With nobody to accompany it, the robot only goes there."""

    def __init__(
        self, robot: Robot, logbook: Logbook, place: str, accompanied: bool, give_up: float
    ) -> None:
        self.place = place
        self.state = Situation()
        self._robot = robot
        self._logbook = logbook
        self._skill = "guide" if accompanied else "go_to"
        self._give_up = give_up
        self._task: asyncio.Future[None] | None = None
        self._relocalising = False
        self._quarters = 0
        self._failure = SkillFailed(Failure.FAULT)
        self._planned = False
        self._moved_at = self._free_at = self._began_at = self._stopped_at = now()
        self._remark = Remark.PLANNING  # the guide has just said where it is going
        self._remarked: dict[Remark, float] = {}

    async def run(self) -> None:
        """Return on arrival, or raise `SkillFailed`. After the emergency stop it may run again."""
        self.state, self._moved_at = Situation(), now()
        try:
            while True:
                self._observe()
                self._speak(policies.interaction(self.state))
                manoeuvre = policies.navigation(self.state)
                if manoeuvre == Manoeuvre.END:
                    return
                if manoeuvre == Manoeuvre.ERROR:
                    raise self._failure
                self._make(manoeuvre)
                before = now()
                await asyncio.sleep(GLANCE)
                self._logbook.add(moving_seconds=now() - before)
        finally:
            task, self._task = self._task, None
            await end(task)

    def _make(self, manoeuvre: Manoeuvre) -> None:
        match manoeuvre:
            case Manoeuvre.PLAN if self._task is None:
                self._relocalising, self._free_at = False, now()
                self._task = asyncio.ensure_future(self._run(self._skill, destination=self.place))
            case Manoeuvre.FOLLOW:
                self._set(move=Move.BEGIN)
                self._began_at = now()
                if not self._planned:
                    self._planned = True
                    self._logbook.add(planned_metres=self._robot.drive.remaining)
            case Manoeuvre.STOP | Manoeuvre.RELOCALISE if self._task and not self._relocalising:
                self._task.cancel()
                self._set(move=Move.STOPPING)
            case Manoeuvre.RELOCALISE if self._task is None:
                self._relocalising = True
                self._task = asyncio.ensure_future(self._relocalise())

    async def _relocalise(self) -> None:
        """Look another way. Once a whole turn has not helped, start the localisation afresh."""
        self._quarters += 1
        if self._quarters % 5 == 0:
            await self._robot.search()
        await self._run("turn", angle=str(math.pi / 2))

    async def _run(self, skill: str, **arguments: str) -> None:
        self._logbook.add(requests=1)
        await self._robot.run(Request(skill, arguments))

    def _observe(self) -> None:
        self._set(localisation=self._robot.localisation)
        lost = self.state.localisation == Localisation.BAD
        if self._robot.stopped:
            self._fail(SkillFailed(Failure.STOPPED))
        elif self._task and self._task.done():
            self._conclude(self._task)
        elif now() - self._moved_at > self._give_up:
            self._fail(SkillFailed(Failure.LOST if lost else Failure.BLOCKED))
        elif self.state.move == Move.STOP:
            if self._task is None and not lost and now() - self._stopped_at > BREATHER:
                self._set(move=Move.NOTHING)
        elif self._task and not self._relocalising and self.state.move != Move.STOPPING:
            self._watch_the_drive()

    def _conclude(self, task: "asyncio.Future[None]") -> None:
        self._task = None
        error = SkillFailed(Failure.BLOCKED) if task.cancelled() else task.exception()
        if error is not None and not isinstance(error, SkillFailed):
            raise error
        if error is None and not self._relocalising:
            self._set(move=Move.ENDED)
        elif error is None or error.failure in _PASSING:
            self._set(move=Move.STOP, trajectory=Trajectory.UNAVAILABLE)
            self._stopped_at = now()
        else:
            self._fail(error)

    def _fail(self, failure: SkillFailed) -> None:
        self._failure = failure
        if failure.failure == Failure.NO_PATH:
            self._set(trajectory=Trajectory.ERROR)
        else:
            self._set(move=Move.ERROR)

    def _watch_the_drive(self) -> None:
        drive, state = self._robot.drive, self.state
        if drive.goal != self.place:  # the skill has yet to start
            return
        if drive.state != "blocked":
            self._free_at = now()
        if drive.state == "waiting" or (drive.state == "moving" and drive.travelled > 0.5):
            self._moved_at = now()
        held = now() - self._free_at
        if state.move == Move.NOTHING:
            if drive.remaining or held:
                self._set(trajectory=Trajectory.AVAILABLE)
        elif state.move != Move.BEGIN or now() - self._began_at > 2 * GLANCE:
            self._set(move=Move.BLOCKED if held > HOPELESS else Move.MOVING)
        if held:
            self._set(way=Way.BLOCKED if held > JAMMED else Way.BLOCKING)
        elif drive.travelled > 0.5 or state.way != Way.BLOCKED:
            self._set(way=Way.FREEING if state.way == Way.BLOCKED else Way.FREE)
        if drive.state == "waiting":
            self._set(face=_FACES.get(drive.cause, state.face))
        else:
            self._set(face=Face.SEEN_AGAIN if state.face == Face.UNSEEN else Face.SEEN)

    def _speak(self, remark: Remark) -> None:
        """A remark is made when it becomes apt, and not again and again."""
        fresh = remark != self._remark and now() - self._remarked.get(remark, -math.inf) > NAGGING
        self._remark = remark
        if remark and fresh:
            self._remarked[remark] = now()
            self._robot.voice.say(remark.value, _REASONS.get(remark, ""))

    def _set(self, **changes: object) -> None:
        if any(getattr(self.state, name) != value for name, value in changes.items()):
            self.state = replace(self.state, **changes)  # type: ignore[arg-type]
