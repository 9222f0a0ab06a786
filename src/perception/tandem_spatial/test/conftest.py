"""A scripted table top, so that each test says only what happens on it."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from tandem_core.facts import Fact
from tandem_core.names import ROBOT
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.workspace import Workspace
from tandem_spatial.situation import Situation

SIZES = {"box": (0.1, 0.1, 0.08), "cup": (0.06, 0.06, 0.065)}
HAND = 0.06


class Table:
    """Larry stands across it. What is in `hidden`, or under a box, is not seen."""

    def __init__(self, rate, noise, faults, seed=0):
        self.workspace = Workspace(table_height=0.75, near=0.3, far=0.55, half_width=0.32)
        self.situation = Situation(self.workspace)
        self.time, self.hidden, self.robot_holds = 0.0, set(), set()
        self.things, self.messages = {}, []
        self._rate, self._noise, self._faults = rate, noise, faults
        self._random = np.random.default_rng(seed)
        self._last = {}
        edge, height = self.workspace.far_edge, self.workspace.table_height
        self.home = (edge + 0.1, 0.25, height + 0.2)
        self.beside = (edge + 0.15, -0.3, height + 0.025)
        self.things["hand"] = Thing("hand", self.home, (HAND,) * 3, Kind.HAND, "Larry")
        self.things["head"] = Thing("head", (edge + 0.2, 0, 1.5), (0.2,) * 3, Kind.HEAD, "Larry")
        self.turn_head(math.pi)

    def turn_head(self, yaw, pitch=0.7):
        cy, sy, cp, sp = (f(a / 2) for a in (yaw, pitch) for f in (math.cos, math.sin))
        turned = (-sy * sp, cy * sp, sy * cp, cy * cp)
        self.things["head"] = replace(self.things["head"], orientation=turned)

    def add(self, name, shape, at):
        self.things[name] = Thing(name, (0, 0, 0), SIZES.get(shape, (0.045,) * 3), shape=shape)
        self.jump(name, at)

    def point(self, name, at):
        """Where the centre of a thing is, at a place, at a spot or at a point."""
        if len(at) == 3 and not isinstance(at, str):
            return np.array(at)
        spot = self.workspace.places[at] if isinstance(at, str) else at
        return np.add(self.workspace.point(spot), (0, 0, self.things[name].size[2] / 2))

    def jump(self, name, at):
        self.things[name] = replace(self.things[name], position=tuple(self.point(name, at)))

    def move(self, names, by, seconds):
        starts = {name: np.array(self.things[name].position) for name in names}
        frames = round(seconds * self._rate)
        for frame in range(1, frames + 1):
            t = frame / frames
            for name, start in starts.items():
                self.jump(name, start + np.multiply(by, t**3 * (10 - 15 * t + 6 * t * t)))
            self._frame()

    def wait(self, seconds=1.0):
        self.move([], (0, 0, 0), seconds)

    def hand_to(self, point, seconds=0.6):
        self.move(["hand"], np.subtract(point, self.things["hand"].position), seconds)

    def reach(self, name):
        thing = self.things[name]
        on_top = np.array([*thing.position[:2], thing.top + HAND / 2])
        self.hand_to(on_top + np.array([0, 0, 0.12]))
        self.hand_to(on_top, 0.4)

    def withdraw(self):
        self.move(["hand"], (0, 0, 0.12), 0.4)
        self.hand_to(self.home)

    def lift(self, name, *along):
        self.reach(name)
        self.wait(0.2)
        self.move(["hand", name, *along], (0, 0, 0.15), 0.6)

    def lower(self, name, at, *along):
        way = self.point(name, at) - self.things[name].position
        self.move(["hand", name, *along], way * (1, 1, 0), 0.8)
        self.move(["hand", name, *along], way * (0, 0, 1), 0.6)

    def put(self, name, at, *along):
        self.lift(name, *along)
        self.lower(name, at, *along)
        self.wait(0.2)
        self.withdraw()

    def push(self, name, at, *along, seconds=1.2):
        self.reach(name)
        self.move(
            ["hand", name, *along], self.point(name, at) - self.things[name].position, seconds
        )
        self.withdraw()

    def leave(self):
        self.hidden |= {"hand", "head"}
        self.wait(1.2)

    def come_back(self):
        self.hidden -= {"hand", "head"}
        self.wait(1.0)

    def believes(self, believer=ROBOT, *predicates):
        facts = self.situation.beliefs.get(believer, ())
        return {str(fact) for fact in facts if not predicates or fact.predicate in predicates}

    def story(self, *predicates, believer=ROBOT):
        """What each message added and removed since the last call, of these predicates."""
        states = [
            {fact for fact in beliefs.get(believer, ()) if fact.predicate in predicates}
            for beliefs in self.messages
        ]
        del self.messages[:-1]
        return [
            {f"+{Fact(*fact)}" for fact in new - old} | {f"-{Fact(*fact)}" for fact in old - new}
            for old, new in itertools.pairwise(states)
            if new != old
        ]

    def scene(self):
        boxes = [thing for thing in self.things.values() if thing.shape == "box"]
        for name, thing in self.things.items():
            covered = any(
                box is not thing
                and math.dist(box.position[:2], thing.position[:2]) < 0.04
                and box.bottom < thing.position[2] < box.top
                for box in boxes
            )
            if not (name in self.hidden or covered or self._random.random() < self._faults):
                spread = 0.05 if self._random.random() < self._faults / 4 else self._noise
                position = tuple(self._random.normal(thing.position, spread))
                size = tuple(self._random.normal(thing.size, self._noise / 2))
                self._last[name] = (self.time, replace(thing, position=position, size=size))
        seen = self._last.values()
        things = (replace(t, visible=at == self.time, age=self.time - at) for at, t in seen)
        return Scene.of(things, self.time)

    def _frame(self):
        self.time += 1 / self._rate
        beliefs = self.situation.assess(self.scene(), self.robot_holds)
        if not self.messages or beliefs is not self.messages[-1]:
            self.messages.append(beliefs)


SENSORS = {"markers": (30, 0.0005, 0.01), "cameras": (12, 0.005, 0.04)}


@pytest.fixture(params=SENSORS)
def table(request):
    """With a toy in the middle and a box on the right, all of which has been taken in."""
    table = Table(*SENSORS[request.param])
    table.add("toy", "ball", "middle")
    table.add("box", "box", "right")
    table.wait(2.0)
    table.story()
    return table
