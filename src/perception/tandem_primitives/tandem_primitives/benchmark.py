"""`tandem bench primitives`: processor time for a frame, as the scene grows."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tandem_core.figures import Figure
from tandem_core.scene import Scene, Thing
from tandem_primitives.detector import Detector

RATE, FRAMES = 100, 300


def scaling() -> Iterator[Figure]:
    for share in (0.05, 1.0):
        few, many = (_cost(count, share) for count in (200, 2000))
        case = f"{share:.0%} of them moving"
        load = f"{1000 * few:.2f} ms a frame, {few * RATE:.0%} of a core"
        yield Figure(f"200 things at {RATE} Hz, {case}", load, target="under one core")
        yield Figure(f"2,000 things, {case}", f"{many / few:.1f}x as much", target="at most 12x")


def _cost(count: int, share: float) -> float:
    """The things stand as densely whatever their number, and those that move go in circles."""
    rng, detector, spent = np.random.default_rng(0), Detector(), []
    homes = rng.uniform(0, 0.25 * count**0.5, (count, 3)) * (1, 1, 0)
    radii, phases = 0.1 * (np.arange(count) < share * count), rng.uniform(0, 7, count)
    scene = Scene.of(Thing(str(row), tuple(home)) for row, home in enumerate(homes))
    for frame in range(FRAMES):
        angles = phases + 3 * frame / RATE
        circling = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        positions = homes + circling + rng.normal(0, 0.001, homes.shape)
        scene, began = replace(scene, time=frame / RATE, positions=positions), time.process_time()
        detector.update(scene)
        spent.append(time.process_time() - began)
    return float(np.mean(spent[FRAMES // 5 :]))
