"""Trisk's five interactions and its corrections, on the whole stack: `tandem bench interactions`.

For other samples, run this module with `--help`.
"""

import asyncio
import math
import random
import statistics
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from tandem_bringup import player
from tandem_bringup.benchmarks.tokens import Sitting
from tandem_bringup.layout import Layout
from tandem_bringup.player import Outcome
from tandem_bringup.rehearsal import Rehearsal, rehearse
from tandem_bringup.scenario import Prop, load_scenario
from tandem_bringup.stagehand import TrueScene
from tandem_core.facts import Fact, matching
from tandem_core.figures import Figure
from tandem_core.files import shipped
from tandem_core.profile import load_profile

SEEDS = 20
CORRECTIONS = 20

TOUCHED = {
    "1_exploring": ["block", "battery", "block"],
    "2_outcomes": ["battery", "block"],
    "3_attributes": ["block"],
    "4_collision": ["block"],
    "5_discrepancy": ["block", "ball"],
}
"""For each scenario, all that the hand is to touch. A scenario file cannot say so."""

SHIFT = (0.08, 0.3)
"""How far a seed may move a scene's things, in u and in v."""


def trial(name: str, seed: int, camera: bool = True) -> Outcome:
    """Without the `camera`, a tracker sees the things, at a third of the cost."""
    scenario, profile = (
        load_scenario(shipped("config", "scenarios", "trisk", f"{name}.yaml")),
        load_profile("trisk"),
    )
    chance = random.Random(f"{name} {seed}")

    def shifted(prop: Prop) -> Prop:
        spot = profile.workspace.spot_called(prop.at) or (0.0, 0.5)
        u, v = (at + chance.uniform(-by, by) for at, by in zip(spot, SHIFT, strict=True))
        return prop.model_copy(update={"at": f"{u} {v}"})

    scenario = scenario.model_copy(update={"things": tuple(map(shifted, scenario.things))})
    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as folder:
        layout = player.headless(Layout(profile, knowledge=Path(folder), seed=seed))
        if not camera:
            tracker = {"simulator.sensors": "../sensors/trisk_tracker.yaml"}
            layout = replace(layout, without=layout.without | {"vision"}, settings=tracker)
        outcome = player.play(scenario, layout)
    if outcome.truth.touched != TOUCHED[name]:
        outcome.failures.append(f"it touched {outcome.truth.touched}")
    return outcome


def moment(truth: TrueScene, event: str) -> float:
    """The simulator's true time of it, or zero if it has not happened."""
    return max((float(fact.object) for fact in matching(truth.facts, "robot", event)), default=0.0)


def corrections(count: int, seed: int = 0) -> list[tuple[float, bool]]:
    """For each, the delay until the motion changed, and whether just the right thing was met."""

    async def main(robot: Rehearsal) -> list[tuple[float, bool]]:
        chance, look, results = random.Random(seed), robot.stagehand.truth, []
        sitting = Sitting(robot, chance)
        await sitting.lay_out(2)
        for _ in range(count):
            tokens = await sitting.shuffle()
            wrong = chance.choice(tokens)
            right = chance.choice([t for t in tokens if t.outline == wrong.outline and t != wrong])
            before = len((await look()).touched)
            await robot.say(f"Touch {wrong}.", wait=False)
            async with asyncio.timeout(10):
                while Fact("robot", "moves", "true") not in (await look()).facts:
                    await asyncio.sleep(0.05)
            await asyncio.sleep(chance.uniform(0.0, 0.4))
            sent = robot.node.now()
            await robot.say(f"No, the {right.thing.colour} one.", wait=False)
            # The truth keeps only the latest change of course, and the tap will be another.
            while moment(truth := await look(), "changedCourseAt") <= sent:
                if robot.node.now() > sent + 1.0:
                    break
                await asyncio.sleep(0.02)
            heard, changed = (moment(truth, event) for event in ("heardAt", "changedCourseAt"))
            start = heard if sent <= heard < changed else sent
            await robot.settled()
            obeyed = (await look()).touched[before:] == [right.id]
            results.append((changed - start if changed > sent else math.inf, obeyed))
        return results

    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as folder:
        layout = Layout(load_profile("trisk"), knowledge=Path(folder), seed=seed)
        return rehearse(player.headless(layout), main)


def _spread(delays: Sequence[float]) -> str:
    middle, worst = 1000 * statistics.median(delays), 1000 * max(delays)
    return f"median {middle:.0f} ms, worst {worst:.0f} ms, of {len(delays)}"


def figures(
    seeds: Sequence[int] = range(SEEDS), corrected: int = CORRECTIONS, only: int = 0
) -> Iterator[Figure]:
    for name in [name for name in TOUCHED if seeds and only in (0, int(name[0]))]:
        outcomes = [trial(name, seed) for seed in seeds]
        for seed, outcome in zip(seeds, outcomes, strict=True):
            for failure in outcome.failures[:1]:
                print(f"{name}, seed {seed}: {failure}", file=sys.stderr)
        passed = sum(not outcome.failures for outcome in outcomes)
        yield Figure(
            f"Interaction {name.replace('_', ', ')}", f"{passed} of {len(seeds)}", "", "95%"
        )
        if name == "4_collision":
            events = ("bumpedAt", "backedAwayAt")
            times = ([moment(outcome.truth, event) for event in events] for outcome in outcomes)
            delays = [
                backed - bumped if backed >= bumped > 0 else math.inf for bumped, backed in times
            ]
            yield Figure("From its collision to backing away", _spread(delays), target="50 ms")
    if corrected:
        results = corrections(corrected, next(iter(seeds), 0))
        obeyed = sum(right for _, right in results)
        yield Figure("Corrections obeyed, with nothing else touched", f"{obeyed} of {corrected}")
        spread = _spread([seconds for seconds, _ in results])
        yield Figure("From a correction to a change of motion", spread, target="200 ms")


def sample(
    seeds: Annotated[int, typer.Option(min=0, help="For each interaction.")] = SEEDS,
    first: Annotated[int, typer.Option(min=0, help="The first seed.")] = 0,
    corrections: Annotated[int, typer.Option(min=0)] = CORRECTIONS,
    only: Annotated[int, typer.Option(min=0, max=len(TOUCHED), help="One interaction.")] = 0,
) -> None:
    """Play Trisk's interactions, and correct it in mid-action."""
    for figure in figures(range(first, first + seeds), corrections, only):
        print(f"{figure.case}: {figure.measured}")


if __name__ == "__main__":
    typer.run(sample)
