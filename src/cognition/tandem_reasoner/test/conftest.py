"""A toy flat, in which the service skills do just what they declare, and take a second each."""

import asyncio
from collections import deque
from pathlib import Path

import pytest

import tandem_service
from tandem_core import virtual_time
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Condition, Fact, matching
from tandem_core.files import shipped
from tandem_core.program import fill
from tandem_core.repertoire import Repertoire
from tandem_core.site import Site
from tandem_core.skill import Argument, Request, Resource, Skill, Type, load_skills
from tandem_core.turns import IDLE, State
from tandem_core.workspace import NO_TABLE
from tandem_core.world import World
from tandem_language.kinds import covers
from tandem_reasoner.goals import load_goals
from tandem_reasoner.operators import Action
from tandem_reasoner.reasoner import Reasoner, Settings
from tandem_reasoner.soar import Soar

FILES = Path(tandem_service.__file__).parent.glob("skills/[!_]*.py")
SKILLS = {name: performer.skill for name, performer in load_skills(FILES).items()}
SKILLS["go_to"] = Skill(
    "go_to",
    doing="Going to",
    verbs=("go to",),
    arguments=(Argument("destination", Type.PLACE),),
    effects=(Condition.parse("$agent isAt $destination"),),
    resources=frozenset([Resource.BASE]),
)


def room(left):
    return {"corners": [(left, 0), (left + 5, 0), (left + 5, 5), (left, 5)], "at": (left + 2, 2, 0)}


def furniture(x, y, *keeps):
    return {"at": (x, y, 0), "surface": {"at": (x + 0.8, y, 0), "size": (0.5, 1)}, "keeps": keeps}


SITE = Site(
    start=(1, 1, 0),
    rooms={"hall": room(0), "kitchen": room(5), "reception": room(10)},
    places={
        "shelf": furniture(3, 4, "snacks"),
        "fridge": furniture(6, 4, "drinks"),
        "kitchen table": furniture(8, 1),
        "side table": furniture(13, 1),
        "trash bin": {"at": (9, 4, 0)},
        "sofa": {"at": (12, 4, 0)},
        "chair": {"at": (11, 4, 0)},
        "exit": {"at": (14, 3, 0)},
    },
    categories={"drinks": ["coke", "energy drink"], "snacks": ["crisps"], "spreads": ["marmalade"]},
    people=["Ann"],
)


class Flat:
    def __init__(self, soar):
        self.soar, self.skills, self.programs = soar, dict(SKILLS), {}
        self.things = {"coke": "fridge", "energy drink": "fridge", "crisps": "shelf"}
        self.people = {"hall", "reception"}
        """The rooms that have someone in them."""
        self.facts = {Fact("robot", "isAt", "hall"), Fact("robot", "isNextTo", "me")}
        self.kb = {"?kind subClassOf seat": ["sofa", "chair"]}
        self.mishaps = lambda request: None
        self.tried, self.done, self.said, self.rows = [], [], [], []
        self.stance, self.answers = IDLE, deque()
        self.goal_files = [shipped("config", "goals", "tidying.yaml")]
        self._found = {}

    def world(self):
        return World(NO_TABLE, beliefs={"robot": frozenset(self.facts)}, site=SITE)

    def repertoire(self):
        return Repertoire(self.skills, self.programs)

    async def ready(self):
        pass

    async def query(self, pattern):
        return self.kb.get(pattern, [])

    def say(self, text, because=""):
        self.said.append(text)

    def take(self, stance):
        self.stance = stance

    async def run(self, request):
        if program := self.programs.get(request.name):
            self.done.append(f"({request.name})")
            for step in program.steps:
                await self.run(Request(step.do, fill(step.arguments, request.arguments)))
            return
        words = " ".join([request.name, *request.arguments.values()])
        self.tried.append(words)
        await asyncio.sleep(1)
        if failure := self.mishaps(request):
            raise SkillFailed(failure)
        action = Action(self.skills[request.name], tuple(request.arguments.items()))
        assert all(need.holds(self.facts) for need in action.needs), words
        self._happen(request.name, **request.arguments)
        for effect in action.gives:
            if not effect.wanted:
                self.facts -= set(matching(self.facts, *effect.fact))
            elif effect.fact.predicate in ("isAt", "holds", "finds", "spots", "isNextTo"):
                self.facts.add(effect.fact)
        self.done += [words] if request.name != "attend" else []

    def _happen(self, name, object="", source="", destination="", person="", **_):
        if name in ("go_to", "come_back"):
            self.facts -= {*matching(self.facts, "robot", "isAt")}
            self.facts -= {*matching(self.facts, "robot", "isNextTo")}
        elif name == "attend":
            self.facts -= {f for f in self.facts if f.predicate == "spots"}
            self.facts -= {f for f in self.facts if f.predicate == "holds" and f.subject != "robot"}
        elif name == "search_person" and source not in self.people:
            raise SkillFailed(Failure.NOBODY_THERE)
        elif name == "search_objects" and object != source:
            self._search(object, source)
        elif name in ("pick_up", "deliver", "hand_over"):
            self.things[self._found[object]] = destination or person or "hand"
            self.facts.discard(Fact("robot", "finds", object))

    def _search(self, words, source):
        def room_of(place):
            return place in SITE.places and SITE.room_at(SITE.places[place].at.point)

        here = [thing for thing, at in self.things.items() if source in (at, room_of(at))]
        if not words:
            self._found |= {thing: thing for thing in here}
            self.facts |= {Fact(thing, "isAt", source) for thing in here}
            self.facts |= {Fact("robot", "finds", thing) for thing in here}
            return
        nouns = [words.split(" ", skipped)[-1] for skipped in (1, 2)]
        fitting = [t for t in here if any(covers(noun, t, SITE.categories) for noun in nouns)]
        if not fitting:
            raise SkillFailed(Failure.NOT_SEEN)
        self._found[words] = fitting[0]

    def play(self, script):
        """Run `async def script(reasoner)`, and then whatever errand it leaves under way."""

        async def main():
            def show(rows):
                self.rows = rows

            settings = Settings(load_goals(self.goal_files))
            tasks = []

            def spawn(work):
                tasks.append(asyncio.create_task(work))
                return tasks[-1]

            reasoner = Reasoner(self, self, self.soar, settings, spawn, show)
            result = await script(reasoner)
            await self.settle(reasoner)
            assert not [
                task.result() for task in tasks if not task.cancelled() and task.exception()
            ]
            return result

        return virtual_time.run(main())

    async def settle(self, reasoner):
        while self.stance.state != State.IDLE:
            if self.stance.state == State.ASKING and self.answers:
                assert reasoner.hear(self.answers.popleft())
            await asyncio.sleep(0.1)

    def order(self, text, *answers):
        """The skills that succeeded, or None if the reasoner declines."""
        self.answers, self.done = deque(answers), []

        async def script(reasoner):
            return reasoner.hear(text)

        return self.done if self.play(script) else None


@pytest.fixture
def new_flat():
    agents = []

    def make(soar=None, learning=True):
        agents.append(soar or Soar(learning))
        return Flat(agents[-1])

    yield make
    for agent in agents:
        agent.close()


@pytest.fixture
def flat(new_flat):
    return new_flat()
