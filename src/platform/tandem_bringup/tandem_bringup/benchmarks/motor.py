"""`tandem bench motor`: how often the skills succeed, and how quickly."""

from collections.abc import Iterator

import numpy as np

from tandem_bringup.benchmarks.trials import TASKS, Trial, move
from tandem_core.figures import Figure
from tandem_core.profile import load_profile, robots


def figures() -> Iterator[Figure]:
    for profile in map(load_profile, robots()):
        if "grasp" not in profile.skills.get("motor", ()):
            continue
        name = profile.title
        outcomes = {
            task: [task(Trial(profile, seed)) for seed in range(count)]
            for task, count in TASKS.items()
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
