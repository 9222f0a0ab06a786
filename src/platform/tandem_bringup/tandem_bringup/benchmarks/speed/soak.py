"""`tandem bench soak`: each process's memory, through an hour of simulated activity."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from tandem_bringup import player
from tandem_bringup.benchmarks.speed.live import table
from tandem_bringup.benchmarks.speed.usage import megabytes
from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import Rehearsal, rehearse
from tandem_bringup.scenario import Deed
from tandem_core.figures import Figure
from tandem_core.profile import load_profile

MINUTES = (10, 35, 60)
PLAN = (
    "Learn a shared plan called relay.",
    "Larry touches the die.",
    "Robert grasps the toy.",
    "Robert releases the toy in the middle.",
    "It is finished.",
)


async def _soak(robot: Rehearsal) -> list[Figure]:
    await robot.stagehand.set_scene(table())
    for line in PLAN:
        await robot.say(line)
    sizes: dict[str, list[float]] = {name: [] for name in robot.stack.processes}
    played = done = 0
    for minute in MINUTES:
        while robot.node.now() < 60 * minute:
            await robot.say("Let's do relay. I go first.")
            await robot.do(Deed(action="touch", object="die"))
            played += 1
            done += (await robot.stagehand.truth()).things["toy"].place == "middle"
            await robot.do(Deed(action="put", object="toy", to="left"))
            await robot.say("Where is the toy?")
        for name, process in robot.stack.processes.items():
            sizes[name].append(megabytes([process.pid], "Rss"))
    when = ", ".join(map(str, MINUTES))
    return [
        Figure("Shared plans done, by the truth", f"{done} of {played}"),
        *(
            Figure(f"{name} at {when} minutes", ", ".join(f"{size:.1f}" for size in each) + " MB")
            for name, each in sizes.items()
        ),
    ]


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as fresh:
        layout = player.headless(Layout(load_profile("bert2"), knowledge=Path(fresh)))
        yield from rehearse(layout, _soak)
