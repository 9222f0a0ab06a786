"""`tandem bench actions.simulated`: recognition on the running stack, judged by what was staged."""

import asyncio
import difflib
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tandem_action_recognition.recogniser import Recogniser
from tandem_action_recognition.watcher import Watcher
from tandem_bringup.benchmarks.improvisation import Improvisation
from tandem_bringup.layout import Layout
from tandem_bringup.player import headless
from tandem_bringup.rehearsal import Rehearsal, rehearse
from tandem_bringup.scenario import Deed
from tandem_core.documents import Demonstration
from tandem_core.events import Observation
from tandem_core.figures import Figure
from tandem_core.library import Library
from tandem_core.profile import load_profile
from tandem_egosphere.egosphere import Egosphere, Memory
from tandem_msgs.srv import Teach
from tandem_ros.mirror import LibraryMirror
from tandem_sim.simulation import Simulation

FIVE = ("cover", "uncover", "put", "take", "touch")
ALL = (*FIVE, "push", "grasp", "release")

TEACHER, PUPIL = "bert2", "icub"
ROUNDS, DEEDS = 2, 25
"""Each round has a new teacher, who shows each action once."""

CASTS = 4
"""New people and things in each round of the first case, since 50 deeds cannot show 99%."""

Answer = tuple[str, str, tuple[str, ...]]
"""An action, its agent, and its objects."""


@dataclass(frozen=True)
class Trial:
    """Deeds done without a pause, and what the robot made of them."""

    deeds: Sequence[Deed]
    answers: Sequence[Answer]

    @property
    def right(self) -> int:
        """How many were named in their order, less one for each answer too many."""
        wanted = [(deed.action, deed.who, objects_of(deed)) for deed in self.deeds]
        blocks = difflib.SequenceMatcher(None, wanted, self.answers, False).get_matching_blocks()
        return max(0, sum(block.size for block in blocks) - max(0, len(self.answers) - len(wanted)))

    @property
    def declined(self) -> bool:
        return [action for action, _, _ in self.answers] == [""]


def objects_of(deed: Deed) -> tuple[str, ...]:
    return (deed.object, deed.other) if deed.other else (deed.object,)


def simulated() -> Iterator[Figure]:
    alone, fluent, moved, untaught = [], [], [], []
    for seed in range(0, 100 * ROUNDS, 100):
        showings = learn(TEACHER, seed)
        few = [one for one in showings if one.name == FIVE[seed // 100 * 2 % len(FIVE)]]
        for cast in range(CASTS):
            alone += watch(TEACHER, showings, seed + 10 * cast + 1, FIVE, DEEDS)
        fluent += watch(TEACHER, showings, seed + 2, FIVE, DEEDS, run=5)
        moved += watch(PUPIL, showings, seed + 3, FIVE, DEEDS)
        for number, known in enumerate((showings, few)):
            names = [one.name for one in known]
            trials = watch(TEACHER, known, seed + 4 + number, ALL, DEEDS // 2)
            untaught += [trial for trial in trials if trial.deeds[0].action not in names]
    yield Figure("Five actions, 1 showing, new people and things", _named(alone), target="99%")
    paper = "85% on two actions, in the CHRIS paper"
    yield Figure("Taught on BERT2, seen by iCub", _named(moved), paper, "97%")
    yield Figure("Runs of five with no pause, in order", _named(fluent), target="90%")
    declined = _share(sum(trial.declined for trial in untaught), len(untaught))
    yield Figure('Never taught, and answered "unknown"', declined, target="90%")
    yield from _latency(showings)


def learn(robot: str, seed: int) -> list[Demonstration]:
    """Show each of the five actions once."""
    play = Improvisation(seed)

    async def main(stage: Rehearsal) -> list[Demonstration]:
        library, taught = LibraryMirror(stage.node), set()
        teach = stage.node.create_client(Teach, "recognition/teach")
        await stage.stagehand.set_scene(play.scene)
        for deed in play.deeds(FIVE, 4 * len(FIVE)):
            seen = await _observed(stage, [deed])
            if seen and deed.action not in taught:
                ids = {true: own for own, true in stage.stagehand.true_ids.items()}
                objects = [ids[name] for name in objects_of(deed)]
                request = Teach.Request(
                    observation=seen[-1].id, action=deed.action, objects=objects
                )
                await stage.node.call(teach, request)
                taught.add(deed.action)
            if len(taught) == len(FIVE):
                break
        return [one for group in (await library.latest()).actions.values() for one in group]

    with tempfile.TemporaryDirectory() as folder:
        return rehearse(_layout(robot, folder, seed), main)


def watch(
    robot: str,
    known: Iterable[Demonstration],
    seed: int,
    actions: Sequence[str],
    count: int,
    run: int = 1,
) -> list[Trial]:
    """Two people take turns at single deeds, or one does them in runs."""
    play = Improvisation(seed, people=2 if run == 1 else 1)

    async def main(stage: Rehearsal) -> list[Trial]:
        await LibraryMirror(stage.node).save(known)
        await stage.stagehand.set_scene(play.scene)
        deeds, trials, ids = list(play.deeds(actions, count)), [], stage.stagehand.true_ids
        for first in range(0, count, run):
            answers = [
                (seen.action, seen.agent, tuple(ids.get(name, name) for name in seen.objects))
                for seen in await _observed(stage, deeds[first : first + run])
            ]
            trials.append(Trial(deeds[first : first + run], answers))
        return trials

    with tempfile.TemporaryDirectory() as folder:
        return rehearse(_layout(robot, folder, seed), main)


def _layout(robot: str, folder: str, seed: int) -> Layout:
    return headless(Layout(load_profile(robot), knowledge=Path(folder), seed=seed))


async def _observed(stage: Rehearsal, deeds: Sequence[Deed]) -> list[Observation]:
    before = len(stage.observations)
    await asyncio.gather(*(stage.stagehand.stage(**_direction(deed)) for deed in deeds))
    await asyncio.sleep(0.8)
    await stage.stagehand.look()
    return stage.observations[before:]


def _direction(deed: Deed) -> dict[str, str]:
    return deed.model_dump(exclude={"to"}) | {"place": deed.to}


def _named(trials: Sequence[Trial]) -> str:
    return _share(sum(trial.right for trial in trials), sum(len(trial.deeds) for trial in trials))


def _share(part: int, whole: int) -> str:
    return f"{part / whole:.1%} ({part} of {whole})"


def _latency(showings: Sequence[Demonstration]) -> Iterator[Figure]:
    """Without ROS, since only the simulator itself knows when an action ends to under a tick."""
    profile, play = load_profile(TEACHER), Improvisation(0)
    simulation, egosphere = Simulation(profile), Egosphere(Memory())
    watcher = Watcher(profile.workspace)
    watcher.recogniser = Recogniser(Library(_padded(showings, 100)).actions)
    simulation.perform("enter", who=play.scene.names[0])
    for prop in play.scene.things:
        simulation.perform("add", object=prop.id, shape=prop.shape, size=prop.size, place=prop.at)
    readings, delays, thinking = simulation.advance(1.0), {}, []
    for number, deed in enumerate(play.deeds(ALL, 80)):
        cue = simulation.stage(**_direction(deed))
        for reading in readings + simulation.finish(cue) + simulation.advance(1.0):
            egosphere.report(reading.source, reading.scene)
            scene, began = egosphere.scene(reading.scene.time), time.process_time()
            if watcher.see(scene):
                thinking.append(time.process_time() - began)
                delays[deed.action == "grasp", number] = (
                    scene.time + thinking[-1] - (cue.ended or 0)
                )
        readings = []
    for held, case in (
        (False, "the hand being back at rest"),
        (True, "a lifted thing being still"),
    ):
        worst = max(delay for (grasp, _), delay in delays.items() if grasp == held)
        measured = f"at most {1000 * worst:+.0f} ms"
        yield Figure(f"From {case} to the name, 100 actions", measured, target="under 300 ms")
    yield Figure("Of which processor time", f"median {1000 * np.median(thinking):.0f} ms")


def _padded(showings: Sequence[Demonstration], count: int) -> Iterator[Demonstration]:
    """Further actions are the real ones with their measures scrambled: only their number counts."""
    rng = np.random.default_rng(0)
    yield from showings
    for number in range(len(showings), count):
        measures = {name: rng.random() for name in showings[0].measures if name != "roles"}
        yield showings[0].model_copy(update={"name": f"action {number}", "measures": measures})
