"""`tandem bench spatial`: what an assessment costs, and how that grows with the things in view."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tandem_core.figures import Figure
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.workspace import Workspace
from tandem_spatial.situation import PERIOD, Situation

WORKSPACE = Workspace(table_height=0.75, near=0.3, far=0.55, half_width=0.32, table_depth=4)
COUNTS = (10, 100, 1000)
LOOKS = 60


def figures() -> Iterator[Figure]:
    for moving, case in ((False, "still"), (True, "one being moved")):
        costs = [_cost(count, moving=moving) for count in COUNTS]
        for count, cost in zip(COUNTS, costs, strict=True):
            growth = f"{cost / costs[0]:.1f}x the cost of {COUNTS[0]} things"
            yield Figure(f"{count} things, {case}", f"{cost * 1e3:.2f} ms of CPU a look", growth)


def _cost(count: int, *, moving: bool) -> float:
    """A person stands by and, if `moving`, lifts a thing and puts it down every two seconds."""
    side, random = math.ceil(math.sqrt(count)), np.random.default_rng(0)
    things = [
        Thing(str(n), (0.3 + 0.12 * (n // side), 0.12 * (n % side), 0.775)) for n in range(count)
    ]
    things.append(Thing("head", (-0.1, 0, 1.6), kind=Kind.HEAD, agent="Ann"))
    things.append(Thing("hand", (0.3, 0, 0.825), kind=Kind.HAND, agent="Ann"))
    scene, situation, spent = Scene.of(things), Situation(WORKSPACE), 0.0
    for look in range(-LOOKS // 2, LOOKS):
        positions = scene.positions + random.normal(0, 0.002, scene.positions.shape)
        if moving and look > 0:
            positions[[0, -1], 2] += 0.2 * max(0.0, math.sin(math.pi * look * PERIOD))
        frame = replace(scene, time=look * PERIOD, positions=positions)
        start = time.process_time()
        situation.assess(frame)
        spent += (time.process_time() - start) * (look >= 0)
    return spent / LOOKS
