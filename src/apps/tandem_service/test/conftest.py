"""A body that is at once wherever it is sent, in a hall too large to take in from one spot."""

import asyncio
import math
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

import tandem_service
from tandem_core import virtual_time
from tandem_core.errors import Failure, Refused, SkillFailed
from tandem_core.facts import Fact
from tandem_core.grid import Grid
from tandem_core.planar import Pose
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.site import Site
from tandem_core.skill import load_skills
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_service.answers import Answers
from tandem_service.attendant import Attendant, Patience
from tandem_service.sights import Eyes

SKILLS = load_skills(Path(tandem_service.__file__).parent.glob("skills/[!_]*.py"))
WORKSPACE = Workspace(table_height=0.75, near=0.57, far=0.72, half_width=0.32, places={})


def site():
    def furniture(y, *keeps):
        return {
            "at": (11, y, 0),
            "surface": {"at": (11.75, y, 0), "size": (0.5, 1.6)},
            "keeps": keeps,
        }

    made = Site(
        rooms={"hall": {"corners": [(0, 0), (12, 0), (12, 8), (0, 8)], "at": (6, 4, 0)}},
        places={
            "desk": furniture(2),
            "shelf": furniture(6, "drinks"),
            "sofa": {"at": (1, 7, math.pi)},
            "exit": {"at": (1, 1, math.pi)},
        },
        categories={"drinks": ["coke", "ice tea"], "dishes": ["cup"]},
        people=["Ann", "Gabriëlle"],
    )
    made.__dict__["grid"] = Grid(np.zeros((80, 120), np.int8), 0.1)
    return made


@dataclass
class Item:
    label: str
    point: tuple
    size: tuple = (0.06, 0.06, 0.1)
    colour: str = ""


@dataclass
class Person:
    name: str
    point: tuple
    qualities: tuple = ("standing",)
    question: str = ""


class Hall:
    title = "Robo"

    def __init__(self):
        self.site, self.at = site(), Pose(2, 1, 0)
        self.items, self.people = [], [Person("Operator", (3.2, 1))]
        self.held, self.enrolled, self.kb = None, {}, {}
        self.said, self.drives, self.facts = [], [], frozenset()
        self.grasp_fails = None

    def world(self):
        things, facts = [], set()
        for item in self.items:
            name, (x, y, _) = f"thing_{id(item)}", self.at.to(Pose(*item.point))
            if item is self.held:
                facts.add(Fact("robot", "holds", name))
            if item is self.held or (math.hypot(x, y) < 1.8 and abs(math.atan2(y, x)) < 1.05):
                height = 1.0 if item is self.held else 0.75 + item.size[2] / 2
                things.append(Thing(name, (x, y, height), item.size, colour=item.colour))
                facts.add(Fact(name, "isA", item.label))
        for number, person in enumerate(self.people):
            name, (x, y, _) = f"person_{number}", self.at.to(Pose(*person.point))
            visible = math.hypot(x, y) < 6 and x > 0 and not self._hidden(person)
            things.append(Thing(name, (x, y, 0.85), (0.3, 0.5, 1.7), Kind.BODY, visible=visible))
            if visible and math.hypot(x, y) < 4:
                facts |= {Fact(name, "has", quality) for quality in person.qualities}
        return World(
            WORKSPACE, Scene.of(things), beliefs={"robot": frozenset(facts)}, site=self.site
        )

    def _hidden(self, person):
        towards = Pose(*self.at.point, self.at.theta + self.at.bearing(person.point))
        others = [towards.to(Pose(*other.point)) for other in self.people if other is not person]
        return any(0 < x < self.at.distance(person.point) and abs(y) < 0.2 for x, y, _ in others)

    def pose(self, at=None):
        return self.at

    async def located(self):
        pass

    async def query(self, pattern):
        return self.kb.get(pattern, [])

    @property
    def nearest(self):
        near = [person for person in self.people if self.at.distance(person.point) < 2]
        return min(near, key=lambda person: self.at.distance(person.point), default=None)

    async def drive(self, skill, arguments):
        self.drives.append((skill, *arguments.values()))
        await asyncio.sleep(60 if skill == "follow" else 1)
        goal = arguments.get("destination", "")
        if skill == "turn":
            self.at = self.at.then(Pose(theta=float(arguments["angle"])))
        elif goal.startswith("person_"):
            point = self.people[int(goal[7:])].point
            self.at = Pose(*point, self.at.theta + self.at.bearing(point)).then(Pose(-1))
        elif goal:
            self.at = self.site.pose_of(goal)

    async def move(self, skill, arguments):
        item = next(item for item in self.items if f"thing_{id(item)}" == arguments["object"])
        x, y, _ = self.at.to(Pose(*item.point))
        if skill == "release":
            item.point, self.held = self.at.then(Pose(0.65)).point, None
        elif not (0.52 <= x <= 0.75 and abs(y) <= 0.32) or item is self.grasp_fails:
            raise SkillFailed(Failure.OUT_OF_REACH)
        else:
            self.held = item

    def face(self):
        return self.nearest and self.enrolled.get(self.nearest.name, "")

    async def enrol(self, name):
        if not self.nearest:
            raise Refused("no face is in view")
        self.enrolled[self.nearest.name] = name

    def say(self, text, because=""):
        self.said.append((self.nearest and self.nearest.name, text))
        if person := self.nearest:
            replies = {"your name?": f"My name is {person.name}.", "question.": person.question}
            for ending, reply in replies.items():
                if text.endswith(ending) and reply:
                    asyncio.get_running_loop().call_later(0.5, self.attendant.hear, reply)

    def take(self, stance):
        pass

    def do(self, *steps):
        """Each is a skill's name and its arguments, or a function to call."""

        def tell(facts):
            self.facts = facts

        async def main():
            answers = Answers(self.title, lambda: datetime(2024, 2, 29, 14, 5))
            self.attendant = Attendant(self, self, answers, Eyes(), Patience(), tell)
            watching = asyncio.create_task(self.attendant.watch())
            for step in [("attend", {}), *steps]:
                step() if callable(step) else await SKILLS[step[0]].run(self.attendant, **step[1])
            assert not watching.done()

        virtual_time.run(main())

    def finding(self, *steps):
        self.do(*steps, ("report", {"person": "me"}))
        hearer, text = self.said[-1]
        assert hearer == "Operator"
        return text

    def put(self, *arguments, **details):
        self.items.append(Item(*arguments, **details))
        return self.items[-1]

    def enter(self, *arguments, **details):
        self.people.append(Person(*arguments, **details))
        return self.people[-1]


@pytest.fixture
def hall():
    return Hall()
