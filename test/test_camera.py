"""The simulated iCub's camera and vision together, judged by the simulator's truth.

Run as a script, with the first seed and the one after the last, it prints the figures in
docs/vision.md.
"""

import contextlib
import math
import sys
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from tandem_core.errors import Refused
from tandem_core.profile import load_profile
from tandem_sim.catalogue import COLOURS, SHAPES, SIZES
from tandem_sim.simulation import Simulation
from tandem_vision.calibration import Mount
from tandem_vision.camera import Lens
from tandem_vision.sight import Sight
from tandem_vision.sources import Frame

CATALOGUE = [(shape, size) for size in SIZES for shape in SHAPES]
NAMES = [name for name in COLOURS if name != "gray"]


class Onlooker:
    """Keeps, for every frame, each thing that was seen beside the true thing nearest to it."""

    def __init__(self, folder, seed):
        profile = load_profile("icub")
        self.simulation = Simulation(profile, seed)
        self.frames = []
        self.costs = Counter()
        self._sight, self._mount = Sight(profile.workspace), Mount(folder / "none.yaml")

    def look(self, frames=1):
        for _ in range(frames):
            self.simulation.advance(1 / self.simulation.cameras["camera"].entry.rate)
            start = time.process_time()
            shot = self.simulation.picture()
            drawn = time.process_time()
            (fx, _, cx), (_, fy, cy), _ = shot.intrinsics.tolist()
            lens = Lens(*shot.depth.shape[::-1], (fx, fy), (cx, cy))
            view = self._mount.view(Frame(shot.time, shot.colour, shot.depth, lens, shot.pose))
            scene = self._sight.see(view)
            self.costs.update(rendering=drawn - start, vision=time.process_time() - drawn)
            truth = self.simulation.scene().objects()
            self.frames.append([(t, nearest(t, truth)) for t in scene])
        return self.frames[-1]

    def watch(self, action, **fields):
        cue, first = self.simulation.stage(action, who="Ann", **fields), len(self.frames)
        while not cue.done:
            self.look()
        if cue.reason:
            raise Refused(cue.reason)
        self.look(6)
        return [pair for frame in self.frames[first:] for pair in frame]


def nearest(seen, truth):
    def unlikeness(true):
        return math.dist(seen.position, true.position) + 0.02 * (seen.shape != true.shape)

    return min(truth, key=unlikeness)


@pytest.fixture
def onlooker(tmp_path):
    made = Onlooker(tmp_path, seed=0)
    yield made
    made.simulation.close()


@pytest.mark.parametrize("batch", range(6))
def test_every_shape_size_and_colour_is_seen_as_it_is(onlooker, batch):
    for index, place in enumerate(("-0.9 0.1", "-0.5 1", "0 0.1", "0.5 1", "0.9 0.1")):
        shape, size = CATALOGUE[(5 * batch + index + batch // 3) % len(CATALOGUE)]
        looks = {"shape": shape, "size": size, "colour": NAMES[(5 * batch + index) % len(NAMES)]}
        onlooker.simulation.perform("add", object=str(index), place=place, **looks)
    pairs = onlooker.look(8)
    assert sorted(true.id for _, true in pairs) == list("01234")
    for seen, true in pairs:
        assert (seen.shape, seen.colour) == (true.shape, true.colour)
        assert math.dist(seen.position, true.position) < 0.003
        assert seen.size == pytest.approx(true.size, abs=0.006)


def test_things_keep_their_ids_and_places_while_a_person_handles_them(onlooker):
    stage = onlooker.simulation.perform
    stage("enter", who="Ann")
    stage("add", object="ball", shape="ball", colour="orange", place="middle")
    stage("add", object="twin", shape="ball", colour="orange", place="left")
    stage("add", object="box", shape="box", colour="white", place="right")
    onlooker.look(8)
    touched = onlooker.watch("touch", object="twin")
    assert max(math.dist(seen.position, true.position) for seen, true in touched) < 0.003

    covering = onlooker.watch("cover", object="ball", other="box")
    assert {true.id for _, true in onlooker.look()} == {"twin", "box"}
    assert max(seen.position[2] for seen, _ in covering) > touched[0][1].position[2] + 0.05
    onlooker.watch("uncover", object="ball")
    onlooker.watch("take", object="twin")
    onlooker.watch("put", object="twin", place="left")

    pairs = [pair for frame in onlooker.frames for pair in frame]
    ids = {(seen.id, true.id) for seen, true in pairs}
    assert ids == {("orange_1", "twin"), ("orange_2", "ball"), ("white_1", "box")}
    assert max(math.dist(seen.position, true.position) for seen, true in pairs) < 0.012
    assert len(onlooker.look()) == 3


def test_the_robot_handles_things_as_grey_as_its_arms_by_sight_alone(play):
    things = [
        {"id": "a", "name": "die", "shape": "block", "colour": "white", "at": "left"},
        {"id": "b", "name": "mug", "shape": "cup", "colour": "grey", "at": "right"},
    ]
    commands = ["Grasp the die.", "Release the die in the middle.", "Grasp the mug."]
    commands += ["Release the mug on the left.", "Touch the white block."]
    outcome = play({"robot": "icub", "things": things, "steps": [{"say": c} for c in commands]})
    assert [outcome["things"][name]["place"] for name in "ab"] == ["middle", "left"]
    assert outcome["touched"] == ["a", "b", "a"]


def handle_at_random(seed):
    """The onlooker, and whether it saw each thing that lay open after each action."""
    random, onlooker, found = np.random.default_rng(seed), Onlooker(Path("nowhere"), seed), []
    onlooker.simulation.perform("enter", who="Ann")
    for name in "abcd":
        onlooker.simulation.perform(
            "add",
            object=name,
            shape="box" if name == "a" else random.choice([s for s in SHAPES if s != "box"]),
            colour=random.choice(NAMES),
            size=random.choice(SIZES),
            place="person" if name == "d" else f"{random.uniform(-1, 1)} {random.uniform()}",
        )
    onlooker.look(8)
    deeds = "touch b, cover b, uncover b, put d, push c, take b, grasp c, release c, put b"
    for action, name in map(str.split, deeds.split(",")):
        fields = {"other": "a"} if action == "cover" else {}
        if action in ("put", "push", "release"):
            fields["place"] = random.choice(["left", "middle", "right"])
        with contextlib.suppress(Refused):
            onlooker.watch(action, object=name, **fields)
        seen = {true.id for _, true in onlooker.frames[-1]}
        lying = onlooker.simulation.truth().items()
        found += [
            n in seen for n, t in lying if not (t.covered_by or t.held_by or t.place == "person")
        ]
    onlooker.simulation.close()
    return onlooker, found


def main(first, last):
    counts, errors, costs = Counter(), {"at rest": [], "moving": []}, Counter()
    for seed in range(first, last):
        onlooker, found = handle_at_random(seed)
        counts.update(frames=len(onlooker.frames), open=len(found), missed=found.count(False))
        costs += onlooker.costs
        ids = {(seen.id, true.id) for frame in onlooker.frames for seen, true in frame}
        counts["ids too many"] += len(ids) - len({true for _, true in ids})
        for before, frame in pairwise(onlooker.frames):
            was = {true.id: true.position for _, true in before}
            for seen, true in frame:
                error = math.dist(seen.position, true.position)
                counts.update(reports=1, phantoms=int(error > 0.03))
                counts["wrong looks"] += (seen.shape, seen.colour) != (true.shape, true.colour)
                still = true.id in was and math.dist(was[true.id], true.position) < 3e-4
                errors["at rest" if still else "moving"].append(1000 * error)
    print(dict(counts))
    for case, values in errors.items():
        print(f"mm {case} (median, 99%, worst):", np.quantile(values, (0.5, 0.99, 1)).round(1))
    print(
        {name: f"{1000 * cost / counts['frames']:.1f} ms a frame" for name, cost in costs.items()}
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
