"""Seeded trials of the motor's skills, judged by the simulator's truth."""

import asyncio
import itertools
import math
from collections.abc import Awaitable, Callable
from dataclasses import dataclass

import numpy as np

from tandem_bringup.benchmarks.rig import Rig
from tandem_core.errors import Failure, SkillFailed
from tandem_core.profile import Profile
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
    declined: bool
    seconds: float
    physics_seconds: float
    delays: tuple[float, ...]


class Trial:
    """A table that is laid at random, and what may be asked of it."""

    def __init__(self, profile: Profile, seed: int, camera: bool = False) -> None:
        self.rig = Rig(profile, seed, 0.0 if camera else BIAS, camera)
        self.rng = np.random.default_rng([seed, 1])
        self.declined = False

    def spots(self, count: int) -> list[str]:
        """Each as "u v". Edges and corners are the hardest, so they come up often."""
        while True:
            spots = np.clip(self.rng.uniform((-1.3, -0.25), (1.3, 1.25), (count, 2)), (-1, 0), 1)
            points = [self.rig.workspace.point((u, v)) for u, v in spots]
            pairs = itertools.combinations(np.array(points), 2)
            if all(np.abs(one - other).max() >= APART for one, other in pairs):
                return [f"{u} {v}" for u, v in spots]

    def add(self, name: str, place: str, *shapes: str, size: str = "", mass: float = 0.0) -> None:
        shape, any_size = (str(self.rng.choice(among)) for among in (shapes or list(SHAPES), SIZES))
        size = size or any_size
        self.rig.simulation.perform(
            "add", object=name, shape=shape, size=size, place=place, mass=mass
        )

    def expect(self, thing: str, **wanted: object) -> None:
        truth = self.rig.simulation.truth()[thing]
        for field, value in wanted.items():
            if getattr(truth, field) != value:
                raise Wrong(f"{thing}.{field} is {getattr(truth, field)!r}, not {value!r}")

    def expect_at(self, thing: str, spot: str) -> None:
        self.expect(thing, held_by="", height=0.0)
        workspace, position = self.rig.workspace, self.rig.simulation.scene()[thing].position
        wanted = workspace.point(workspace.spot_called(spot) or (0, 0))
        if (out := math.dist(position[:2], wanted[:2])) > ACCURACY:
            raise Wrong(f"{thing} is {out * 1000:.0f} mm from {spot}")

    def run(
        self, main: Callable[[], Awaitable[None]], touched: list[str], still: list[str]
    ) -> Outcome:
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
        return Outcome(
            fault, self.declined, simulation.time - 1, rig.physics_time, tuple(rig.delays)
        )


def move(trial: Trial) -> Outcome:
    """Any thing, from any spot to any other, past two that are in the way."""
    rig, (source, goal, *others) = trial.rig, trial.spots(4)
    trial.add("a", source, mass=trial.rng.choice([0, 0, 0, 1.0]))
    trial.add("b", others[0])
    trial.add("c", others[1])

    async def main() -> None:
        await rig.do("grasp", "a")
        trial.expect("a", held_by="robot")
        await rig.do("release", "a", destination=goal)
        trial.expect_at("a", goal)

    return trial.run(main, ["a"], ["b", "c"])


def cover(trial: Trial) -> Outcome:
    """Any box over any thing, and off it again."""
    rig, spots = trial.rig, trial.spots(3)
    trial.add("toy", spots[0], "ball", "block", "cylinder", "cup")
    trial.add("box", spots[1], "box")
    trial.add("other", spots[2])

    async def main() -> None:
        await rig.do("grasp", "box")
        await rig.do("release", "box", destination="toy")
        trial.expect("toy", covered_by="box")
        await rig.do("grasp", "box")
        await rig.do("release", "box")
        trial.expect("toy", covered_by="")
        trial.expect("box", height=0.0)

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
    for name, spot in zip("abc", trial.spots(3), strict=True):
        trial.add(name, spot)

    async def main() -> None:
        await rig.do("point", "a")
        await rig.do("reach", "b")
        await rig.do("touch", "c")
        trial.expect("c", held_by="", height=0.0)

    return trial.run(main, ["c"], ["a", "b"])


def stack(trial: Trial) -> Outcome:
    """A thing on a box or a block, and then off it and into a cup."""
    rig, spots = trial.rig, trial.spots(3)
    trial.add("a", spots[0], "ball", "cylinder", size="small")
    trial.add("base", spots[1], "box", "block")
    trial.add("cup", spots[2], "cup", size="large")

    async def main() -> None:
        for support in ("base", "cup"):
            await rig.do("grasp", "a")
            await rig.do("release", "a", destination=support)
            trial.expect("a", on=support)
        if rig.simulation.truth()["a"].height > 0.01:
            raise Wrong("a is not inside the cup")

    return trial.run(main, ["a"], ["base", "cup"])


def crowd(trial: Trial) -> Outcome:
    """Out of a huddle and into a place that is taken. Declining is right; brushing is not."""
    rig, place = trial.rig, str(trial.rng.choice(list(trial.rig.workspace.places)))
    u, v = trial.rng.uniform((-0.6, 0.3), (0.6, 0.7))
    trial.add("d", place, "ball", "block", "cylinder", "cup")
    x, y, z = rig.workspace.point((u, v))
    for name in "abc":
        near = (x + trial.rng.uniform(-0.05, 0.05), y + trial.rng.uniform(-0.05, 0.05), z)
        trial.add(
            name, "{} {}".format(*rig.workspace.spot(near)), "ball", "block", "cylinder", "cup"
        )
    touched = ["a"]

    async def main() -> None:
        try:
            await rig.do("grasp", "a")
        except SkillFailed as failed:
            if failed.failure != Failure.BLOCKED:
                raise
            trial.declined = True
            touched.clear()
        else:
            await rig.do("release", "a", destination=place)
            trial.expect("a", place=place, height=0.0)

    return trial.run(main, touched, ["b", "c", "d"])


def interrupt(trial: Trial) -> Outcome:
    """Uncover a thing, with each skill cancelled or stopped at any moment and then asked again."""
    rig, spots = trial.rig, trial.spots(3)
    trial.add("toy", spots[0], "ball", "block", "cylinder", "cup")
    trial.add("box", spots[0], "box")
    trial.add("other", spots[1])

    async def haltingly(skill: str, **arguments: str) -> None:
        task = asyncio.create_task(rig.do(skill, "box", **arguments))
        await asyncio.sleep(trial.rng.uniform(0, 2.6))
        if trial.rng.random() < 0.5:
            task.cancel()
        else:
            rig.stop(True)
        await asyncio.gather(task, asyncio.sleep(trial.rng.uniform(0, 0.6)), return_exceptions=True)
        rig.stop(False)
        if task.cancelled() or task.exception():
            await rig.do(skill, "box", **arguments)

    async def main() -> None:
        await haltingly("grasp")
        trial.expect("box", held_by="robot")
        await haltingly("release", destination=spots[2])
        trial.expect_at("box", spots[2])

    return trial.run(main, ["box"], ["toy", "other"])


TASKS = {move: 60, cover: 25, game: 10, stack: 10, crowd: 20, interrupt: 25, gesture: 10}
"""Each with its number of trials, for each robot."""
