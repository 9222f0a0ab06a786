import numpy as np
import pytest

from tandem_action_recognition.history import History
from tandem_action_recognition.recogniser import Recogniser
from tandem_action_recognition.watcher import Watcher
from tandem_core.library import Library
from tandem_core.scene import Scene, Thing
from tandem_core.workspace import Workspace

WORKSPACE = Workspace(table_height=0.75, near=0.3, far=0.58, half_width=0.35)
SIZES = {"toy": 0.04, "cup": 0.05, "box": 0.1}
UP = np.array([0, 0, 1.0])


class Puppets:
    """Scenes of a table at which one person, or the robot, does as told. Each deed returns self."""

    def __init__(self, who="ann", noise=0.001, rate=30, pace=1.0, hides=False, side=0.0):
        self.who, self.scenes = who, []
        self._noise, self._rate, self._pace, self._hides = noise, rate, pace, hides
        self._rng = np.random.default_rng(0)
        self._side = side
        self.at = {
            name: self.spot(name, 0.45, y) for name, y in zip(SIZES, (-0.2, 0, 0.2), strict=True)
        }
        self._rest = np.array([0.75, side + 0.15, 0.82])
        self.hand, self.head, self._load = self._rest, np.array([1.1, side, 1.6]), ""
        self.wait(1)

    def spot(self, name, x, y):
        return np.array([x, self._side + y, 0.75 + SIZES[name] / 2])

    def wait(self, seconds):
        return self.move(self.hand, seconds)

    def move(self, to, seconds=0.8, arch=0.0):
        start = self.hand
        for phase in np.linspace(0, 1, round(seconds * self._pace * self._rate) + 1)[1:]:
            done = phase**2 * (3 - 2 * phase)
            step = start + done * (to - start) + arch * np.sin(np.pi * phase) * UP - self.hand
            self.hand = self.hand + step
            if self._load:
                self.at[self._load] = self.at[self._load] + step
            self.frame()
        return self

    def touch(self, name):
        return self.move(self.at[name] + (SIZES[name] / 2 + 0.012) * UP, arch=0.08).wait(0.4)

    def carry(self, name, to, arch=0.08, seconds=1.0, pause=0.3):
        self._load = name
        self.move(self.hand + to - self.at[name], seconds, arch).wait(pause)
        self._load = ""
        return self

    def put(self, name, x, y):
        return self.touch(name).carry(name, self.spot(name, x, y))

    def push(self, name, x, y):
        return self.touch(name).carry(name, self.spot(name, x, y), arch=0.0)

    def take(self, name):
        return self.put(name, 0.97, -0.15)

    def cover(self, name):
        return self.touch("box").carry("box", self.at[name] + (0.1 - SIZES[name]) / 2 * UP, 0.15)

    def grasp(self, name):
        return self.touch(name).carry(name, self.at[name] + (0.1, 0, 0.15), 0.0).wait(1)

    def withdraw(self):
        return self.move(self._rest, arch=0.08).wait(0.6)

    def frame(self):
        def seen(at):
            return tuple(at + self._rng.normal(0, self._noise, 3))

        things = [
            Thing(f"{self.who}/hand", seen(self.hand), (0.09, 0.08, 0.04), "hand", self.who),
            Thing(f"{self.who}/head", seen(self.head), (0.2, 0.2, 0.2), "head", self.who),
        ]
        now = len(self.scenes) / self._rate
        for name, at in self.at.items():
            covered = name != "box" and np.linalg.norm(at - self.at["box"]) < 0.04
            in_hand = self._hides and np.linalg.norm(at - self.hand) < 0.045
            if (covered or in_hand) and self.scenes and name in self.scenes[-1]:
                last = self.scenes[-1][name]
                age = last.age + 1 / self._rate
                things.append(Thing(name, last.position, last.size, visible=False, age=age))
            else:
                things.append(Thing(name, seen(at), (SIZES[name],) * 3))
        self.scenes.append(Scene.of(things, now))

    def watched(self, showings=()):
        self.watcher = Watcher(WORKSPACE)
        self.watcher.recogniser = Recogniser(Library(showings).actions)
        return [seen for scene in self.scenes for seen in self.watcher.see(scene)]

    def lesson(self, action, *objects):
        """Of the last thing that was done."""
        last = self.watched()[-1]
        return self.watcher.lesson(last.id, action, objects)

    def clip(self):
        history = History(1000)
        for scene in self.scenes:
            history.add(scene)
        return history.clip(scene.ids, 0, scene.time)


@pytest.fixture(scope="session")
def puppets():
    return Puppets


@pytest.fixture(scope="session")
def shown():
    """One showing of each action."""
    return {
        "put": Puppets().put("toy", 0.55, 0.1).withdraw().lesson("put"),
        "take": Puppets().take("toy").withdraw().lesson("take"),
        "touch": Puppets().touch("toy").withdraw().lesson("touch"),
        "cover": Puppets().cover("toy").withdraw().lesson("cover", "toy", "box"),
        "uncover": Puppets()
        .cover("toy")
        .withdraw()
        .put("box", 0.4, 0.3)
        .withdraw()
        .lesson("uncover", "toy"),
    }
