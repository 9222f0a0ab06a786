"""Seeded trials of side grasps, touch, weight and two hands, judged by the simulator's truth."""

import asyncio
import math
from collections.abc import Awaitable

from tandem_bringup.benchmarks import trials
from tandem_bringup.benchmarks.trials import Outcome, Trial, Wrong
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Condition

SOLIDS = ("ball", "block", "cylinder")


def expect(trial: Trial, *conditions: str) -> None:
    for condition in conditions:
        if not Condition.parse(condition).holds(trial.rig.simulation.facts()):
            raise Wrong(f"it is not so that {condition}")


async def expect_during(trial: Trial, work: Awaitable[None], *conditions: str) -> None:
    """All of them at one moment."""
    task, wanted, met = asyncio.ensure_future(work), list(map(Condition.parse, conditions)), False
    while not task.done():
        if not met and trial.rig.simulation.robot.touching:
            facts = trial.rig.simulation.facts()
            met = all(condition.holds(facts) for condition in wanted)
        await asyncio.sleep(0.1)
    task.result()
    if not met:
        raise Wrong(f"it was never so that {' and '.join(conditions)}")


def side(trial: Trial) -> Outcome:
    """From the side, and upright to another spot."""
    rig, (source, goal) = trial.rig, trial.spots(2)
    trial.add("a", source, *SOLIDS, "cup")

    async def main() -> None:
        await rig.do("grasp", "a", manner="side")
        arm, thing = rig.motor.arm_holding("a"), rig.simulation.physics.things()["a"]
        if arm is None or rig.motor.pose(arm)[1][2, 2] > 0.5:
            raise Wrong("the hand is not on its side")
        if thing.prop.shape != "ball" and thing.up[2] < math.cos(math.radians(10)):
            raise Wrong("a is not upright")
        await rig.do("release", "a", destination=goal)
        trial.expect_at("a", goal)

    return trial.run(main, ["a"], [])


def tower(trial: Trial) -> Outcome:
    """Three high, of any sizes in any order."""
    rig, spots = trial.rig, trial.spots(3)
    for name, spot in zip("abc", spots, strict=True):
        trial.add(name, spot, "block", "cylinder")

    async def main() -> None:
        for thing, support in ("ba", "cb"):
            await rig.do("grasp", thing)
            await rig.do("release", thing, destination=support)
        expect(trial, "b isOn a", "c isOn b")

    return trial.run(main, ["b", "c"], ["a"])


def instrument(trial: Trial) -> Outcome:
    """Touch one thing with another, which is then put back."""
    rig, spots = trial.rig, trial.spots(2)
    trial.add("a", spots[0], *SOLIDS, "cup")
    trial.add("tool", spots[1], *SOLIDS)

    async def main() -> None:
        touching = rig.do("touch", "a", instrument="tool")
        await expect_during(trial, touching, "tool touches a", "robot holds tool")
        trial.expect_at("tool", spots[1])
        trial.expect_at("a", spots[0])

    return trial.run(main, ["tool"], [])


def both(trial: Trial) -> Outcome:
    """Touch two things at once. Declining is right where the arms would meet."""
    rig, touched = trial.rig, []
    for name, spot in zip("ab", trial.spots(2), strict=True):
        trial.add(name, spot, *SOLIDS)

    async def main() -> None:
        try:
            touching = rig.do("touch_both", "a", other="b")
            await expect_during(trial, touching, "robot touches a", "robot touches b")
        except SkillFailed as failed:
            if failed.failure not in (Failure.BLOCKED, Failure.OUT_OF_REACH) or rig.commands:
                raise
            trial.declined = True
        touched.extend(rig.simulation.touched)

    return trial.run(main, touched, [])


def weigh(trial: Trial) -> Outcome:
    """Any mass that a hand can lift, to within 10 g and 2%."""
    rig, (spot,), mass = trial.rig, trial.spots(1), trial.rng.uniform(0.15, 1.1) ** 2
    trial.add("a", spot, *SOLIDS, mass=mass)

    async def main() -> None:
        await rig.do("heft", "a")
        if abs(rig.motor.masses["a"] - mass) > 0.01 + 0.02 * mass:
            raise Wrong(f"{mass:.3f} kg was felt as {rig.motor.masses['a']:.3f}")
        trial.expect_at("a", spot)

    return trial.run(main, ["a"], [])


def collide(trial: Trial) -> Outcome:
    """A thing slips under a fingertip at the last moment: back away in time, and then grasp it."""
    rig, (spot,) = trial.rig, trial.spots(1)
    trial.add("a", spot, "block", "cylinder")

    async def main() -> None:
        rig.simulation.stage("intercept", object="a")
        try:
            await rig.do("grasp", "a")
        except SkillFailed as failed:
            if (failed.failure, failed.subject) != (Failure.COLLIDED, "a"):
                raise
        await rig.do("grasp", "a")
        expect(trial, "robot bumped a", "robot holds a")
        times = rig.simulation.physics.reactions.times
        if (delay := times.get("backedAwayAt", math.inf) - times["bumpedAt"]) > 0.0501:
            raise Wrong(f"it backed away after {delay:.3f} s")

    return trial.run(main, ["a"], [])


_ANY = {**trials.TASKS, tower: 20, instrument: 20}
_ONE_HANDED = {task: count for task, count in _ANY.items() if task is not trials.game}

TASKS = {
    "icub": {**_ANY, both: 20},
    "bert2": {**_ANY, both: 20},
    "trisk": {**_ONE_HANDED, side: 20, weigh: 20, collide: 20},
}
"""For each robot, those that its body and sensors allow, each with its number of trials."""
