"""`tandem bench imagination`: random requests, each imagined and then really carried out."""

import asyncio
import random
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from tandem_bringup.imagination.node import RUN
from tandem_bringup.layout import Layout
from tandem_bringup.player import headless
from tandem_bringup.rehearsal import Rehearsal, rehearse
from tandem_bringup.scenario import Person, Prop, Scenario
from tandem_bringup.stagehand import TrueScene
from tandem_core.errors import SkillFailed
from tandem_core.figures import Figure
from tandem_core.names import ROBOT
from tandem_core.profile import load_profile
from tandem_core.program import Program, Step
from tandem_core.skill import Request
from tandem_ros.skills import RequestClient
from tandem_sim.catalogue import SIZES

SEEDS = {"bert2": (11, 12, 13), "icub": (14,)}
"""A scene for each."""

REQUESTS = 10
"""In each scene, one after another, so that things end up held, stacked and covered."""

SPOTS = ("-0.8 0.2", "-0.5 0.9", "0 0.3", "0.4 0.9", "0.8 0.2")
BEYOND = "0.2 1.7"
COLOURS = ("red", "green", "blue", "yellow", "purple")


@dataclass(frozen=True)
class Comparison:
    """Each ending is a cause of failure, or empty for success."""

    imagined: str
    real: str
    seconds: float


def figures() -> Iterator[Figure]:
    for robot, seeds in SEEDS.items():
        yield from summary(robot, [row for seed in seeds for row in at_table(robot, seed)])


def summary(robot: str, rows: Sequence[Comparison]) -> Iterator[Figure]:
    def share(test: Callable[[Comparison], bool]) -> str:
        return f"{sum(map(test, rows))} of {len(rows)}"

    right = share(lambda row: bool(row.imagined) == bool(row.real))
    yield Figure(
        f"{robot}: yes or no is right", right, f"always yes: {share(lambda r: not r.real)}"
    )
    yield Figure(f"{robot}: so is the cause", share(lambda row: row.imagined == row.real))
    seconds = [row.seconds for row in rows]
    yield Figure(f"{robot}: a trial", f"median {median(seconds):.1f} s, at most {max(seconds):.1f}")


def at_table(robot: str, seed: int) -> list[Comparison]:
    rng = random.Random(seed)
    scenario = Scenario(robot=robot, things=_things(rng), people=(Person(name="Ann"),))

    async def main(rehearsal: Rehearsal) -> list[Comparison]:
        clients = RequestClient(rehearsal.node, RUN), RequestClient(rehearsal.node)
        await rehearsal.stagehand.set_scene(scenario)
        return [
            await _compare(_request(rng, await rehearsal.stagehand.truth()), *clients)
            for _ in range(REQUESTS)
        ]

    with tempfile.TemporaryDirectory() as folder:
        layout = Layout(load_profile(robot), knowledge=Path(folder), seed=seed)
        return rehearse(headless(layout), main)


def _things(rng: random.Random) -> tuple[Prop, ...]:
    """Perhaps one is out of reach, and perhaps one is too heavy, which nothing about it shows."""
    shapes = ["box", "cup", "ball", "block", "cylinder"]
    spots = rng.sample([*SPOTS, BEYOND], len(shapes))
    heavy = rng.choice([*shapes, *[""] * len(shapes)])
    return tuple(
        Prop(
            id=shape,
            name=shape,
            shape=shape,
            colour=colour,
            size=rng.choice(SIZES),
            mass=2.0 if shape == heavy else None,
            at=[float(number) for number in spot.split()],
        )
        for shape, colour, spot in zip(shapes, COLOURS, spots, strict=True)
    )


def _request(rng: random.Random, truth: TrueScene) -> Request:
    thing, other = rng.sample(sorted(truth.things), 2)
    spot = f"{rng.uniform(-1.3, 1.3):.2f} {rng.uniform(-0.2, 1.6):.2f}"
    destination = rng.choice([other, other, spot, rng.choice(["left", "middle", "right"])])
    held = [name for name, true in truth.things.items() if true.held_by == ROBOT]
    if held and rng.random() < 0.6:
        return Request("release", {"object": rng.choice(held), "destination": destination})
    if (skill := rng.choice(["grasp", "grasp", "touch", "point", "put", "put", "put"])) != "put":
        return Request(skill, {"object": thing})
    steps = (
        Step(do="grasp", arguments={"object": "$object"}),
        Step(do="release", arguments={"object": "$object", "destination": "$destination"}),
    )
    program = Program(name=skill, arguments=("object", "destination"), steps=steps)
    return Request(skill, {"object": thing, "destination": destination}, program=program)


async def _compare(request: Request, mind: RequestClient, body: RequestClient) -> Comparison:
    start = time.monotonic()
    imagined = await _ending(mind, request)
    seconds = time.monotonic() - start
    real = await _ending(body, request)
    words = " ".join([request.name, *request.arguments.values()])
    print(f"{words}: imagined {imagined or 'done'}, really {real or 'done'}", file=sys.stderr)
    await asyncio.sleep(1.0)  # as a person would, before the next question
    return Comparison(imagined, real, seconds)


async def _ending(client: RequestClient, request: Request) -> str:
    try:
        await client.run(request)
    except SkillFailed as failed:
        return failed.failure.value
    return ""
