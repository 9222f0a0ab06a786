"""A therapy node's logic on the real executive, with a robot that only takes notes."""

import asyncio
import contextlib

import numpy as np
import pytest

from tandem_core import virtual_time
from tandem_core.errors import Refused
from tandem_core.library import Library, parse_item
from tandem_core.names import plain
from tandem_core.planar import Pose
from tandem_core.profile import load_profile
from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene
from tandem_core.skill import load_skills
from tandem_core.world import World
from tandem_description import body_of
from tandem_executive.arbiter import Arbiter
from tandem_executive.interpreter import Executive
from tandem_executive.witness import Witness
from tandem_therapy.actor import Actor
from tandem_therapy.check import SKILLS
from tandem_therapy.components import Components
from tandem_therapy.conductor import Conductor
from tandem_therapy.controls import Controls, Order
from tandem_therapy.host import Host
from tandem_therapy.journal import Journal
from tandem_therapy.sessions import catalogue
from tandem_therapy.store import Store
from tandem_therapy.tunes import RATE

PROFILE = load_profile("nao")
BODY = body_of(PROFILE)
PERFORMERS = load_skills(PROFILE.skill_files("therapy", SKILLS))


def now():
    return asyncio.get_running_loop().time()


class Puppet:
    def __init__(self, components):
        self.said, self.sounds, self.colours, self.switched = [], [], {}, []
        self.in_view, self.stuck, self.courses = {}, False, []
        self._components = components
        self._rest, self._pose, self._velocity, self._since = dict(BODY.rest), Pose(), (0, 0), 0.0

    @contextlib.asynccontextmanager
    async def _sense(self, name, read):
        with self._components.using(name, lambda on: self.switched.append((name, on))):
            yield read

    def joints(self):
        return self._sense("joints", self.posture)

    def odometry(self):
        return self._sense("odometry", self.pose)

    def people(self):
        def seen():
            return {name: tuple(self.pose().inward(at)) for name, at in self.in_view.items()}

        return self._sense("people", seen)

    def posture(self):
        return self._rest | {
            joint: float(np.interp(now() - start, course.times, column))
            for start, course in self.courses
            for joint, column in zip(course.joints, course.positions.T, strict=True)
        }

    def pose(self):
        seconds = (now() - self._since) * (not self.stuck)
        return self._pose.then(Pose(self._velocity[0] * seconds, 0, self._velocity[1] * seconds))

    async def follow(self, trajectories):
        self.hold_still()
        self.courses = [(now(), course) for course in trajectories.values() if not self.stuck]

    def hold_still(self):
        self._rest, self.courses = self.posture(), []

    def drive(self, speed, turn_rate):
        self._pose, self._velocity, self._since = self.pose(), (speed, turn_rate), now()

    def shine(self, light, colour):
        self.colours[light] = colour

    def sound(self, samples):
        self.sounds.append((now(), len(samples) / RATE))

    def say(self, text):
        self.said.append((now(), text))

    async def until_quiet(self):
        pass


class Rig:
    """It is the `Stack`, and the `Voice`, too."""

    def __init__(self, folder, programs=()):
        self.programs = {plain(program.name): program for program in programs}
        self.replies, self.stance, self.tasks = [], None, []
        self.arbiter, components = Arbiter(), Components()
        self.robot = Puppet(components)
        self.actor = Actor(self.robot, Store(folder, BODY), PROFILE.base, components)
        self.journal = Journal(folder)
        self.conductor = Conductor(self, self.actor, self.journal)
        self.controls = Controls(self.conductor, self, self.actor)
        self.host = Host(self.controls, self, self.actor, self, self._names, "Nao")
        world = World(PROFILE.workspace, Scene.of(), Library(), {})
        self._executive = Executive(self.arbiter, Witness(lambda: world), self._perform)

    @property
    def status(self):
        return self.conductor.status

    @property
    def words(self):
        return [text for _, text in self.robot.said]

    def learn(self, steps, name="test"):
        text = f"format: 1\nkind: program\nname: {name}\nsteps:\n{steps}"
        self.programs[name] = parse_item(text)
        return text

    async def do(self, *order, then=0.0):
        await self.controls.obey(Order.of(*order), "tablet")
        await asyncio.sleep(then)

    async def repertoire(self):
        skills = {name: performer.skill for name, performer in PERFORMERS.items()}
        return Repertoire(skills, dict(self.programs))

    async def save(self, program):
        self.programs[plain(program.name)] = program

    async def forget(self, name):
        del self.programs[name]

    async def run(self, request, report):
        await self._executive.run(request, await self.repertoire(), report)

    async def stop(self):
        self.arbiter.stop()
        self.conductor.watch_stop(True)

    async def refuse_if_stopped(self):
        if self.arbiter.stopped:
            raise Refused("the emergency stop is on")

    def spawn(self, work):
        self.tasks.append(asyncio.create_task(work))
        return self.tasks[-1]

    def say(self, text, because=""):
        self.replies.append(text)

    def take(self, stance):
        self.stance = stance

    def _names(self):
        return [session.name for session in catalogue(self.programs).values()]

    async def _perform(self, request):
        await PERFORMERS[request.name].run(self.actor, **request.arguments)


@pytest.fixture
def body():
    return BODY


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path, BODY)


@pytest.fixture
def rig(tmp_path, monkeypatch):
    """`rig(script)` runs `async def script(Rig)` on virtual time. Each call is a fresh start."""

    async def at_once(function, *arguments):
        return function(*arguments)

    monkeypatch.setattr(asyncio, "to_thread", at_once)

    def run(script, programs=()):
        async def main():
            made = Rig(tmp_path, programs)
            result = await script(made)
            for task in made.tasks:
                if task.done() and not task.cancelled():
                    task.result()
            return result

        return virtual_time.run(main())

    return run
