"""`tandem bench motor`: how often the skills succeed, and how quickly."""

from collections.abc import Iterator

import numpy as np

from tandem_bringup.benchmarks.dexterity import TASKS
from tandem_bringup.benchmarks.token_table import COMMANDS, tokens
from tandem_bringup.benchmarks.trials import Trial, move
from tandem_core.figures import Figure
from tandem_core.profile import load_profile

TABLES = 20


def figures() -> Iterator[Figure]:
    for profile in map(load_profile, TASKS):
        name = profile.title
        outcomes = {
            task: [task(Trial(profile, seed)) for seed in range(count)]
            for task, count in TASKS[profile.name].items()
        }
        for task, tried in outcomes.items():
            sound = f"{sum(not outcome.fault for outcome in tried)} of {len(tried)}"
            if declined := sum(outcome.declined for outcome in tried):
                sound += f", {declined} of them declined"
            yield Figure(f"{name}: {task.__name__}", sound, target="all")
        seconds = [outcome.seconds for outcome in outcomes[move]]
        measured = f"median {np.median(seconds):.1f} s, longest {max(seconds):.1f} s"
        yield Figure(f"{name}: a pick and place", measured, target="6 s")
        every = [outcome for tried in outcomes.values() for outcome in tried]
        median, rare = 1000 * np.percentile([d for o in every for d in o.delays], (50, 99))
        measured = f"median {median:.0f} ms, p99 {rare:.0f} ms"
        yield Figure(f"{name}: processor time to the first command", measured, target="100 ms")
        speed = sum(o.seconds for o in every) / sum(o.physics_seconds for o in every)
        yield Figure(f"{name}: physics and sensors", f"{speed:.0f}x real time", target="20x")


def on_token_tables() -> Iterator[Figure]:
    profile = load_profile("trisk")
    faults = [tokens(Trial(profile, seed, camera=True)).fault for seed in range(200, 200 + TABLES)]
    case = f"{profile.title}: tables of ten tokens, with {len(COMMANDS)} commands each"
    yield Figure(case, f"{faults.count('')} of {TABLES} without a fault", target="all")
    for fault in filter(None, faults):
        yield Figure("a fault", fault)
