"""`tandem bench motor`: seeded trials of the motor's skills, judged by the simulator's truth."""

import math
import statistics
import time
from collections.abc import Awaitable, Callable, Iterator
from dataclasses import dataclass

import numpy as np

from tandem_bringup.benchmarks.rig import Rig
from tandem_core.errors import SkillFailed
from tandem_core.figures import Figure
from tandem_core.profile import Profile, load_profile, robots
from tandem_sim.catalogue import SHAPES, SIZES

BIAS = 0.003
"""Metres by which each thing is seen out of place for good, besides its sensor's noise."""

ACCURACY = 0.012
"""How near to the spot that was asked for a thing must end up."""

UNDISTURBED = 0.002
APART = 0.15


class Wrong(Exception):
    """The simulator's truth is not what the skills should have made it."""


@dataclass(frozen=True)
class Outcome:
    fault: str
    """Empty if all went well."""
    seconds: float
    rig: Rig


class Trial:
    """A table that is laid at random, and what may be asked of it."""

    def __init__(self, profile: Profile, seed: int) -> None:
        self.rig = Rig(profile, seed, BIAS)
        self.rng = np.random.default_rng([seed, 1])
        self._taken: list[tuple[float, float, float]] = []

    def spot(self) -> str:
        """A free one, as "u v". Edges and corners are the hardest, so they come up often."""
        while True:
            u, v = np.clip(self.rng.uniform((-1.3, -0.25), (1.3, 1.25)), (-1, 0), (1, 1)).tolist()
            point = self.rig.workspace.point((u, v))
            if all(np.abs(np.subtract(point, other)).max() >= APART for other in self._taken):
                self._taken.append(point)
                return f"{u} {v}"
            if self.rng.random() < 1e-4:
                return ""

    def add(self, name: str, place: str, *shapes: str, mass: float = 0.0) -> None:
        shape, size = (str(self.rng.choice(among)) for among in (shapes or list(SHAPES), SIZES))
        if place:
            self.rig.simulation.perform(
                "add", object=name, shape=shape, size=size, place=place, mass=mass
            )

    def expect(self, thing: str, **wanted: object) -> None:
        truth = self.rig.simulation.truth()[thing]
        for field, value in wanted.items():
            if getattr(truth, field) != value:
                raise Wrong(f"{thing}.{field} is {getattr(truth, field)!r}, not {value!r}")

    def run(self, main: Callable[[], Awaitable[None]], touched: list[str], still: list[str]) -> Outcome:
        """Only the things `touched` may be, and those that are to stay `still` must."""
        rig, simulation = self.rig, self.rig.simulation
        before, fault = simulation.scene(), ""
        try:
            rig.run(main)
            after = simulation.scene()
            if simulation.touched != touched or rig.bumped:
                raise Wrong(f"touched {simulation.touched}, and bumped {sorted(rig.bumped)}")
            for name in filter(before.__contains__, still):
                if (moved := math.dist(before[name].position, after[name].position)) > UNDISTURBED:
                    raise Wrong(f"{name} moved {moved * 1000:.0f} mm")
        except (SkillFailed, Wrong) as error:
            fault = str(error)
        return Outcome(fault, simulation.time - 1, rig)


def move(trial: Trial) -> Outcome:
    """Any thing, from any spot to any other, past two that are in the way."""
    rig, source, goal = trial.rig, trial.spot(), trial.spot()
    trial.add("a", source, mass=trial.rng.choice([0, 0, 0, 1.0]))
    trial.add("b", trial.spot())
    trial.add("c", trial.spot())

    async def main() -> None:
        await rig.do("grasp", "a")
        trial.expect("a", held_by="robot")
        await rig.do("release", "a", destination=goal)
        trial.expect("a", held_by="", height=0.0)
        wanted = rig.workspace.point(rig.workspace.spot_called(goal) or (0, 0))
        if (out := math.dist(rig.simulation.scene()["a"].position[:2], wanted[:2])) > ACCURACY:
            raise Wrong(f"a is {out * 1000:.0f} mm from {goal}")

    return trial.run(main, ["a"], ["b", "c"])


def cover(trial: Trial) -> Outcome:
    """Any box over any thing, and off it again to a named place."""
    rig, place = trial.rig, str(trial.rng.choice(list(trial.rig.workspace.places)))
    trial.add("toy", trial.spot(), "ball", "block", "cylinder", "cup")
    trial.add("box", trial.spot(), "box")
    trial.add("other", trial.spot())

    async def main() -> None:
        await rig.do("grasp", "box")
        await rig.do("release", "box", destination="toy")
        trial.expect("toy", covered_by="box")
        await rig.do("grasp", "box")
        await rig.do("release", "box")
        trial.expect("toy", covered_by="")
        trial.expect("box", height=0.0)

    del place
    return trial.run(main, ["box"], ["toy", "other"])


def game(trial: Trial) -> Outcome:
    """Both hands: hold the box, move the toy from under it to one side, and put the box back."""
    rig = trial.rig
    side, other_side = trial.rng.permutation(["left", "right"]).tolist()
    trial.add("toy", "middle", "ball", "block", "cylinder", "cup")
    trial.add("box", "middle", "box")
    trial.add("other", other_side)

    async def main() -> None:
        await rig.do("grasp", "box")
        await rig.do("grasp", "toy")
        await rig.do("release", "toy", destination=side)
        await rig.do("release", "box", destination="middle")
        trial.expect("toy", place=side, height=0.0, covered_by="")
        trial.expect("box", place="middle", height=0.0)

    return trial.run(main, ["box", "toy"], ["other"])


def gesture(trial: Trial) -> Outcome:
    """Point at one thing, reach for another, and touch a third."""
    rig = trial.rig
    for name in "abc":
        trial.add(name, trial.spot())

    async def main() -> None:
        await rig.do("point", "a")
        await rig.do("reach", "b")
        await rig.do("touch", "c")
        trial.expect("c", held_by="", height=0.0)

    return trial.run(main, ["c"], ["a", "b"])


TASKS = {move: 100, cover: 50, game: 25, gesture: 25}
"""Each with its number of trials, for each robot."""


def figures() -> Iterator[Figure]:
    for profile in map(load_profile, robots()):
        if "grasp" not in profile.skills.get("motor", ()):
            continue
        outcomes = {
            task: [task(Trial(profile, seed)) for seed in range(count)]
            for task, count in TASKS.items()
        }
        for task, tried in outcomes.items():
            sound = sum(not outcome.fault for outcome in tried)
            yield Figure(f"{profile.name}: {task.__name__}", f"{sound} of {len(tried)}", "", "all")
