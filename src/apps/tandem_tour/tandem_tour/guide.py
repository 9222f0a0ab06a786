"""The tour guide: it looks for visitors, offers destinations, leads and comments."""

import asyncio
import contextlib
from collections.abc import Callable, Coroutine, Sequence
from dataclasses import dataclass
from typing import Any

from tandem_core import phrasing
from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.turns import Stance, State
from tandem_tour import script
from tandem_tour.lookout import HAILING, Lookout
from tandem_tour.mission import Mission
from tandem_tour.robot import GLANCE, Drive, Robot, end
from tandem_tour.statistics import Logbook
from tandem_tour.wishes import Want, Wish

LEADING = Stance(State.BUSY, suggestions=("How far is it?", "Wait for me.", "Never mind."))
PAUSED = Stance(State.WAITING, suggestions=("Go on.", "Never mind."))

ANSWERING = 25.0
"""Seconds for which an offer stands."""

LONGEST_PAUSE = 120.0

READING = 15.0
"""Letters a second at which a comment is spoken, so that the guide finishes before it goes on."""

Work = Callable[[], Coroutine[Any, Any, None]]


@dataclass(frozen=True)
class Habits:
    """In seconds."""

    give_up: float = 90.0
    roam_after: float = 60.0


class Guide:
    def __init__(self, robot: Robot, logbook: Logbook, habits: Habits = Habits()) -> None:
        places = robot.site.places
        self.destinations = [name for name, place in places.items() if place.about] or list(places)
        self.mission: Mission | None = None
        self.itinerary: list[str] = []
        """The places still to visit, the present mission's first."""
        self._robot = robot
        self._say = robot.voice.say
        self._logbook = logbook
        self._habits = habits
        self._lookout = Lookout(robot, self.destinations, habits.roam_after)
        self._offering = self._paused = False
        self._seen: list[str] = []
        self._mentioned: set[str] = set()
        self._orders: asyncio.Queue[Work] = asyncio.Queue()

    @property
    def engaged(self) -> bool:
        return self._offering or bool(self.itinerary)

    async def run(self) -> None:
        """Do one thing at a time. An order ends whatever the guide was doing."""
        work: Work = self._look_out
        while True:
            doing, order = asyncio.ensure_future(work()), asyncio.ensure_future(self._orders.get())
            try:
                await asyncio.wait([doing, order], return_when=asyncio.FIRST_COMPLETED)
                if doing.done():
                    doing.result()
                work = order.result() if order.done() else self._look_out
            finally:
                order.cancel()
                await end(doing)

    def grant(self, wish: Wish | None) -> bool:
        """Act on a wish. Returns whether it was one that the guide could take up."""
        self._lookout.quiet_since = now()
        if wish is None:
            return False
        site = self._robot.site
        match wish.want:
            case Want.LEAD:
                self._set_out(wish.places)
            case Want.TOUR | Want.YES if wish.want == Want.TOUR or self._offering:
                self._set_out(script.round_of(self.destinations, self._seen))
            case Want.ABOUT:
                self._say(script.about(site, wish.places[0]))
            case Want.CHOICES | Want.UNKNOWN_PLACE:
                self._say(script.choices(self.destinations, unknown="".join(wish.places)))
                if not self.itinerary:
                    self._ask()
                    self._orders.put_nowait(self._await_answer)
            case Want.NO | Want.CANCEL if self._offering:
                self._dismiss("All right. Enjoy your visit!")
            case _:
                return bool(self.itinerary) and self._steer(wish)
        return True

    def entered(self, zone: str) -> None:
        """Comment on what the robot passes, once on each mission."""
        if self.mission and zone != self.mission.place and zone not in self._mentioned:
            self._mentioned.add(zone)
            if remark := script.in_passing(self._robot.site, zone):
                self._say(remark)

    def drove(self, drive: Drive) -> None:
        """Take in navigation's status."""
        before, self._robot.drive = self._robot.drive, drive
        metres = max(0.0, drive.travelled - before.travelled)
        self._logbook.add(metres=metres, mission_metres=metres if self.mission else 0.0)

    def _steer(self, wish: Wish) -> bool:
        rest = [place for place in self.itinerary if place not in wish.places]
        match wish.want:
            case Want.LEAVE_OUT if rest[:1] == self.itinerary[:1]:
                self.itinerary[:] = rest
                self._say("All right, we will leave that out.")
            case Want.LEAVE_OUT if rest:
                self._set_out(rest)
            case Want.CANCEL | Want.LEAVE_OUT:
                self._dismiss("All right, we will stop here. Enjoy your visit!")
            case Want.NEXT if len(self.itinerary) > 1:
                self._set_out(self.itinerary[1:])
            case Want.PAUSE:
                self._paused = True
                self._say(
                    'I will wait. Say "go on" when you are ready.', "Because you asked me to."
                )
            case Want.GO_ON | Want.YES if self._paused:
                self._paused = False
                self._robot.voice.take(LEADING)
            case Want.PROGRESS:
                self._say(script.progress(self.itinerary[0], self._robot.drive.remaining))
            case _:
                return False
        return True

    def _set_out(self, places: Sequence[str]) -> None:
        if not places:
            self._say(script.choices(()))
            return
        self._say(script.setting_out(places, instead=self.mission is not None))
        if self._robot.stopped:
            self._say(f"But I am stopped. {phrasing.STOPPED}")
        self._robot.voice.take(LEADING)
        self._offering = self._paused = False
        self.itinerary = list(places)
        self._orders.put_nowait(self._lead)

    def _dismiss(self, words: str) -> None:
        self._say(words)
        self._offering, self.itinerary = False, []
        self._orders.put_nowait(self._look_out)

    def _ask(self) -> None:
        self._offering = True
        self._robot.voice.take(Stance(State.ASKING, suggestions=self._suggestions()))

    def _suggestions(self) -> tuple[str, ...]:
        return script.suggestions([name for name in self.destinations if name not in self._seen])

    async def _look_out(self) -> None:
        if not self._orders.empty():
            return
        self._robot.voice.take(Stance(State.IDLE, suggestions=self._suggestions()))
        visitor = await self._lookout.visitor()
        if not self._orders.empty():
            return
        self._seen = []
        self._lookout.meet()
        robot = self._robot
        self._say(script.greeting(robot.title, robot.name_of(visitor), self.destinations))
        self._ask()
        await self._await_answer()

    async def _await_answer(self) -> None:
        await asyncio.sleep(ANSWERING)
        self._offering = False

    async def _lead(self) -> None:
        itinerary = self.itinerary  # a later wish replaces the list, and so leaves this one alone
        self._offering = False
        self._robot.voice.take(LEADING)
        while itinerary:
            try:
                await self._carry_out(place := itinerary[0])
            except SkillFailed as failed:
                self._say(*script.apology(failed, place))
                if failed.failure not in (Failure.NO_PATH, Failure.BLOCKED):
                    itinerary.clear()
                    return
                comment = ""
            else:
                self._seen.append(place)
                self._say(comment := script.arrival(self._robot.site, place))
            if len(itinerary) > 1:
                await asyncio.sleep(len(comment) / READING)
            del itinerary[0]
            if itinerary:
                self._say(f"Next is {script.the(itinerary[0])}.")
        self._say("Where would you like to go next?")
        self._ask()
        await self._await_answer()

    async def _carry_out(self, place: str) -> None:
        """One mission, with its entry in the logbook however it ends."""
        accompanied = bool(self._robot.people(HAILING + 1))
        self.mission = Mission(self._robot, self._logbook, place, accompanied, self._habits.give_up)
        self._mentioned, outcome = set(), "cancelled"
        try:
            while not await self._unless_paused(self.mission):
                await self._pause()
            outcome = "arrived"
        except SkillFailed as failed:
            deserted = failed.failure in (Failure.PERSON_LOST, Failure.NOBODY_THERE)
            if failed.failure != Failure.STOPPED:
                outcome = "deserted" if deserted else "failed"
            raise
        finally:
            self.mission = None
            self._lookout.meet()
            self._logbook.add(missions=1, **{outcome: 1})
            self._logbook.save()

    async def _unless_paused(self, mission: Mission) -> bool:
        """Whether the mission has arrived. The emergency stop is a pause too."""
        running = asyncio.ensure_future(mission.run())
        try:
            while not running.done() and not self._paused:
                await asyncio.wait([running], timeout=GLANCE)
            if running.done():
                running.result()
            return running.done()
        except SkillFailed as failed:
            if failed.failure != Failure.STOPPED:
                raise
            return False
        finally:
            await end(running)

    async def _pause(self) -> None:
        self._paused = True
        self._logbook.add(pauses=1)
        self._robot.voice.take(PAUSED)
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(LONGEST_PAUSE):
                while self._paused or self._robot.stopped:
                    await asyncio.sleep(GLANCE)
                return
        raise SkillFailed(Failure.STOPPED)
