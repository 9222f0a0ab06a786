"""A small body and table on virtual time: skills take seconds, and do what the motor's would."""

import asyncio
import math
from dataclasses import replace

import pytest

from tandem_core import virtual_time
from tandem_core.documents import ThingRecord
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact, matching
from tandem_core.library import Library
from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene, Thing
from tandem_core.skill import Argument, Skill, Type
from tandem_core.turns import IDLE, State
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_schemas.beliefs.context import Contact
from tandem_schemas.model import Model

WORKSPACE = Workspace(table_height=0.75, near=0.32, far=0.6, half_width=0.31)
WIDTHS = {"small": 0.035, "": 0.045, "large": 0.06}
HOME = (0.3, -0.45, 1.0)
VERBS = {
    "grasp": ("pick up", "take", "lift", "hold"),
    "release": ("drop", "let go", "put down"),
    "touch": ("tap",),
    "point": ("point at",),
    "orient": ("look at",),
    "heft": ("weigh",),
    "touch_both": (),
    "rest": (),
}
ARGUMENTS = tuple(Argument(name, Type.TEXT, False) for name in ("manner", "hand", "pace"))
SKILLS = {
    name: Skill(name, verbs=(name, *verbs), arguments=ARGUMENTS) for name, verbs in VERBS.items()
}


class Table:
    """It is the model's `Robot` and its `Voice`. A thing's id is its description."""

    name = "fake"

    def __init__(self, things, hands=1, knowledge=None, **options):
        self.stopped = self.occupied = False
        self.things, self.masses, self.records, self.programs = {}, {}, [], {}
        self.held = {}
        """What is really in the hand, by the id that the motor has for it."""
        self.knowledge = set() if knowledge is None else knowledge
        self.more_facts, self.unseen = set(), set()
        self.touched, self.said, self.requests, self.reports, self.halts = [], [], [], [], []
        self.stance, self.because = IDLE, ""
        self.hand, self.hands = HOME, hands
        self.on_arrival = None
        for number, words in enumerate(things):
            row, column = divmod(number, 4)
            self.add(words, (-0.8 + 0.52 * column, 0.15 + 0.6 * row))
        self.model = Model(self, self, **options)

    def add(self, words, spot):
        """Such as "large red ball", "heavy grey block" or "red ball called apple"."""
        looks, _, name = words.partition(" called ")
        *rest, colour, shape = looks.split()
        width = 0.095 if shape == "box" else WIDTHS[next((w for w in rest if w in WIDTHS), "")]
        x, y, z = WORKSPACE.point(spot)
        at = (x, y, z + width / 2)
        self.things[words] = Thing(words, at, (width,) * 3, shape=shape, colour=colour)
        self.masses[words] = 2.0 if "heavy" in rest else 0.7 if "weighty" in rest else 0.05
        if name:
            self.records.append(ThingRecord(id=words, name=name, shape=shape, colour=colour))

    def move(self, name, x, y, bottom=WORKSPACE.table_height):
        thing = self.things[name]
        self.things[name] = replace(thing, position=(x, y, bottom + thing.size[2] / 2))

    def spot(self, name):
        return WORKSPACE.spot(self.things[name].position)

    def distance(self, one, other):
        return math.dist(self.things[one].position[:2], self.things[other].position[:2])

    def under(self, name):
        thing = self.things[name]
        below = [o for o in self.things.values() if o.bottom < thing.bottom - 1e-6]
        below = [o for o in below if self.distance(name, o.id) < 0.01]
        return max(below, key=lambda o: o.bottom).id if below else None

    async def tell(self, text, wait=True):
        """What it says in return; None if it declines."""
        mark = len(self.said)
        if not self.model.hear(text, "Ann"):
            return None
        if wait:
            await self.settled()
        return " ".join(self.said[mark:])

    async def settled(self):
        async with asyncio.timeout(600):
            while self.stance.state == State.BUSY:
                await asyncio.sleep(0.1)

    def say(self, text, because=""):
        self.said.append(text)
        self.because = because or self.because

    def take(self, stance):
        self.stance = stance

    def world(self):
        things = [replace(t, visible=t.id not in self.unseen) for t in self.things.values()]
        facts = {Fact("robot", "holds", name) for name in self.held} | self.more_facts
        for name in self.things.keys() - self.held.values():
            facts.add(Fact(name, "isOn", self.under(name) or "table"))
            facts.add(Fact(name, "isAt", WORKSPACE.place_at(self.things[name].position) or ""))
            for other, thing in self.things.items():
                if self.things[name].position[1] > thing.position[1] + 0.02:
                    facts.add(Fact(name, "isLeftOf", other))
        scene = Scene.of([*things, *self._body()])
        return World(WORKSPACE, scene, Library(self.records), {"robot": frozenset(facts)})

    def repertoire(self):
        return Repertoire(SKILLS, self.programs)

    def report(self, felt):
        self.reports.append(felt)

    async def query(self, patterns):
        rows = [{}]
        for terms in map(Fact.parse, patterns):
            rows = [
                row | {t[1:]: v for t, v in zip(terms, fact, strict=True) if t.startswith("?")}
                for row in rows
                for fact in matching(
                    self.knowledge, *(row.get(t[1:], "?") if t[0] == "?" else t for t in terms)
                )
            ]
        return rows

    async def revise(self, add, retract):
        await asyncio.sleep(0.05)
        for pattern in retract:
            self.knowledge.difference_update(matching(self.knowledge, *Fact.parse(pattern)))
        self.knowledge.update(map(Fact.parse, add))

    async def run(self, request):
        if self.stopped:
            raise SkillFailed(Failure.STOPPED)
        self.requests.append(request)
        try:
            await getattr(self, f"_{request.name}")(**request.arguments)
        except asyncio.CancelledError:
            self.halts.append(asyncio.get_running_loop().time())
            raise
        except SkillFailed as failed:
            if failed.failure != Failure.COLLIDED:
                await self._rest()
            raise
        await self._rest()

    def _body(self):
        hands = [self.hand, (0.3, 0.45, 1.0)][: self.hands]
        parts = [
            Thing(f"robot/hand{n}", at, kind="hand", agent="robot") for n, at in enumerate(hands)
        ]
        return [*parts, Thing("robot/head", (0.05, 0, 1.4), kind="head", agent="robot")]

    async def _go(self, goal):
        start = self.hand
        for step in range(1, 21):
            await asyncio.sleep(0.1)
            self.hand = tuple(a + (b - a) * step / 20 for a, b in zip(start, goal, strict=True))
            for real in list(self.held.values())[-1:]:
                self.things[real] = replace(self.things[real], position=self.hand)
            felt = [replace(self.things[name], position=self.hand) for name in self.held]
            now = asyncio.get_running_loop().time()
            seen = [thing for thing in self.things.values() if thing.id not in self.unseen]
            self.model.beliefs.sense("vision", Scene.of(seen, now))
            self.model.beliefs.sense("motor", Scene.of([*felt, *self._body()], now))

    async def _arrive(self, name):
        """Returns what is really there."""
        if len(self.held) >= self.hands:
            raise SkillFailed(Failure.HANDS_FULL, name)
        if riders := [other for other in self.things if self.under(other) == name]:
            raise SkillFailed(Failure.BLOCKED, name, riders[0])
        await self._go(self.things[name].position)
        disturb, self.on_arrival = self.on_arrival, None
        if disturb:
            await disturb()
        loose = sorted(self.things.keys() - self.held.values())
        real = min(loose, key=lambda one: math.dist(self.things[one].position, self.hand))
        self.touched += [real] * (self.touched[-1:] != [real])
        return real

    async def _rest(self, **_):
        if self.hand != HOME:
            await self._go(HOME)

    async def _grasp(self, object, **_):
        real = await self._arrive(object)
        load = min(self.masses[real] * 9.81, 14.0)
        self.model.feel((Contact("finger_1", self.hand, (7.0, 0.0, -load)),))
        await asyncio.sleep(0.3)
        if load == 14.0:
            raise SkillFailed(Failure.SLIPPED, object)
        self.held[object] = real

    async def _release(self, object, destination, **_):
        if object not in self.held:
            raise SkillFailed(Failure.NOT_HOLDING, object)
        real, self.held = self.held[object], {**self.held}
        self.held[object] = self.held.pop(object)
        if base := self.things.get(destination):
            covers = self.things[real].shape == "box"
            bottom = (
                base.bottom + 0.003 if base.shape == "cup" else base.bottom if covers else base.top
            )
            x, y, _ = base.position
        else:
            spots = [(u / 5, v / 5) for v in (5, 2, 3, 4) for u in range(-5, 6)]
            points = [WORKSPACE.point(spot) for spot in spots]
            free = (
                p
                for p in points
                if all(math.dist(p, t.position) > 0.09 for t in self.things.values())
            )
            spot = WORKSPACE.spot_called(destination)
            x, y, bottom = WORKSPACE.point(spot) if spot else next(free)
        await self._go((x, y, bottom + self.things[real].size[2] / 2))
        await asyncio.sleep(0.2)
        del self.held[object]

    async def _touch(self, object, instrument="", **_):
        if instrument:
            assert instrument in self.held
            self.more_facts.add(Fact(instrument, "hasTouched", object))
            await asyncio.sleep(2)
        else:
            await self._arrive(object)

    async def _touch_both(self, object, other, **_):
        await asyncio.sleep(2)
        self.touched.append((object, other))

    async def _heft(self, object, **_):
        await asyncio.sleep(0.5)
        self.more_facts.add(Fact(object, "weighs", f"{self.masses[self.held[object]]:.3f}"))

    async def _point(self, **_):
        await asyncio.sleep(1)

    _orient = _point


@pytest.fixture
def play():
    """`play(things, story)` runs `await story(table)`, and returns the table.

    The story may be a sentence, or a list of them.
    """

    def run(things, story, **options):
        async def main():
            table = Table(things, **options)
            running = asyncio.create_task(table.model.run())
            await asyncio.sleep(0.5)

            async def read(table):
                for line in [story] if isinstance(story, str) else story:
                    assert await table.tell(line) is not None, f"it declined {line!r}"

            telling = asyncio.create_task((story if callable(story) else read)(table))
            done, _ = await asyncio.wait([running, telling], return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
            return table

        return virtual_time.run(main())

    return run
