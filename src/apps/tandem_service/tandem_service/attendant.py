"""What the service skills work with: the body, what it has seen and found, and its voice."""

import asyncio
import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact, Relation, matching, quote
from tandem_core.meaning import SPEAKER
from tandem_core.names import ROBOT, plain
from tandem_core.planar import Point, Pose, wrapped
from tandem_core.turns import IDLE, Stance, Voice
from tandem_language.kinds import is_listed, kind
from tandem_service.answers import Answers
from tandem_service.description import Description
from tandem_service.robot import Robot
from tandem_service.sights import IS_A, Eyes, Seen, Sights

FINDS, SPOTS, WAS_AT = "finds", "spots", "wasAt"

GLANCE = 0.2
"""Seconds between looks."""
SPEECH = 1.0
"""Seconds for which the robot stays where it is after a line."""
NEXT_TO = 1.7
"""Metres, from middle to middle, within which the robot can talk with someone."""


@dataclass(frozen=True)
class Patience:
    """In seconds."""

    answer: float = 10.0
    question: float = 20.0


class Attendant:
    def __init__(
        self,
        robot: Robot,
        voice: Voice,
        answers: Answers,
        eyes: Eyes,
        patience: Patience,
        tell: Callable[[frozenset[Fact]], None],
    ) -> None:
        self.robot, self.answers, self.patience = robot, answers, patience
        self.site = robot.world().site
        self.sights = Sights(self.site, eyes)
        self.things: dict[str, Seen] = {}
        self.people: dict[str, Seen] = {}
        """What each description has been found to stand for, in this errand."""
        self.shunned: set[str] = set()
        """Things that could not be picked up."""
        self.surveyed: set[str] = set()
        self.findings: list[str] = []
        """Sentences that have yet to be reported."""
        self.origin: Pose | None = None
        """Where the robot last stood with the person whose errand this is."""
        self._voice, self._tell = voice, tell
        self._told: frozenset[Fact] | None = None
        self._ear: Callable[[str], bool] | None = None

    @property
    def pose(self) -> Pose:
        if (pose := self.robot.pose()) is None:
            raise SkillFailed(Failure.LOST)
        return pose

    @property
    def held(self) -> list[str]:
        """The ids of what is in the hands."""
        holds = matching(self.robot.world().facts, ROBOT, Relation.HOLDS)
        return [fact.object for fact in holds if fact.object in self.robot.world().scene]

    def start_afresh(self) -> None:
        held = {name: self.sights.things[name] for name in self.held if name in self.sights.things}
        self.sights.start_afresh()
        self.sights.things |= held
        self.things, self.people, self.findings = {}, {}, []
        self.shunned, self.surveyed = set(), set()

    async def watch(self) -> None:
        while True:
            self.look()
            await asyncio.sleep(GLANCE)

    def look(self) -> None:
        world = self.robot.world()
        if (pose := self.robot.pose(world.scene.time)) is None:
            return
        self.sights.note(now(), pose, world.scene, world.facts)
        if (facts := frozenset(self._facts())) != self._told:
            self._told = facts
            self._tell(facts)

    async def gaze(self, seconds: float) -> None:
        """Keep still while `watch` looks."""
        await asyncio.sleep(seconds)
        self.look()

    def area(self, name: str) -> str:
        """The proper name of a place or a room."""
        if plain(name) not in self.site.names:
            raise SkillFailed(Failure.UNKNOWN_PLACE, name, f"I know no place called {name}")
        return self.site.names[plain(name)]

    async def describe(self, words: str) -> Description:
        """The knowledge base says what a noun covers, unless the site has its own list."""
        description = Description.of(words, self.robot.world())
        if is_listed(description.entity.name, self.site.categories):
            return description
        pattern = f"?kind subClassOf {quote(description.entity.name)}"
        return replace(description, kinds=frozenset(map(kind, await self.robot.query(pattern))))

    async def stand_at(self, pose: Pose, within: float = 0.15) -> None:
        if self.pose.distance(pose.point) > within:
            await self.robot.drive("go_to", {"destination": " ".join(f"{n:.3f}" for n in pose)})
        elif abs(angle := wrapped(pose.theta - self.pose.theta)) > 0.12:
            await self.robot.drive("turn", {"angle": f"{angle:.3f}"})

    async def face(self, point: Point, within: float = 0.3) -> None:
        if abs(angle := self.pose.bearing(point)) > within:
            await self.robot.drive("turn", {"angle": f"{angle:.3f}"})

    async def say(self, text: str) -> None:
        self._voice.say(text)
        await asyncio.sleep(SPEECH)

    async def ask(self, question: str, stance: Stance, seconds: float) -> str:
        """The next thing that is heard, or nothing."""
        with self.listening(stance, lambda _: True) as heard:
            self._voice.say(question)
            await asyncio.wait([heard], timeout=seconds)
            return heard.result() if heard.done() else ""

    @contextlib.contextmanager
    def listening(
        self, stance: Stance, awaited: Callable[[str], bool]
    ) -> Iterator["asyncio.Future[str]"]:
        heard: asyncio.Future[str] = asyncio.get_running_loop().create_future()

        def ear(text: str) -> bool:
            if taken := not heard.done() and awaited(text):
                heard.set_result(text)
            return taken

        self._ear = ear
        self._voice.take(stance)
        try:
            yield heard
        finally:
            self._ear = None
            self._voice.take(IDLE)

    @property
    def is_listening(self) -> bool:
        return self._ear is not None

    def hear(self, text: str) -> bool:
        return self._ear is not None and self._ear(text)

    def _facts(self) -> Iterator[Fact]:
        if room := self.site.room_at(self.pose.point):
            yield Fact(ROBOT, Relation.IS_AT.value, room)  # as `go_to` promises of any destination
        yield from self._of_things()
        yield from self._of_people()

    def _of_things(self) -> Iterator[Fact]:
        sights, held = self.sights, self.held
        for relation, kept in ((Relation.IS_AT.value, sights.things), (WAS_AT, sights.earlier)):
            for thing in kept.values():
                if thing.label:
                    yield Fact(thing.id, IS_A, thing.label)
                if thing.place and thing.id not in held:
                    yield Fact(thing.id, relation, thing.place)
        in_sight = {t.id: t for t in sights.things.values() if t.place in self.surveyed}
        for words, thing in (in_sight | self.things).items():
            if thing.id in held and words != thing.id:
                yield Fact(ROBOT, Relation.HOLDS.value, words)
            elif thing.place and thing.id not in self.shunned:
                yield Fact(ROBOT, FINDS, words)

    def _of_people(self) -> Iterator[Fact]:
        pose = self.pose
        for words, person in self.people.items():
            yield Fact(ROBOT, SPOTS, words)
            if pose.distance(person.point) < NEXT_TO and now() - person.time < 2:
                yield Fact(ROBOT, Relation.IS_NEXT_TO.value, words)
        # An operator who types is nowhere to be seen, and is taken to be where they were.
        if SPEAKER not in self.people and self.origin and pose.distance(self.origin.point) < 0.5:
            yield Fact(ROBOT, Relation.IS_NEXT_TO.value, SPEAKER)
