"""Spatial facts against the simulator's truth, while a person does random things.

Run as a script, with the first and last seed, it prints the figures in docs/spatial.md.
"""

import sys
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pytest
from transforms3d.quaternions import mat2quat

from tandem_core.errors import Refused
from tandem_core.facts import Fact
from tandem_core.profile import load_profile
from tandem_core.scene import Kind, Scene, Thing
from tandem_egosphere.egosphere import Egosphere, Memory
from tandem_sim.simulation import Simulation
from tandem_spatial.situation import Situation

ROBOTS = ("bert2", "icub")
PLACES = ("left", "middle", "right")
JUDGED = {"holds", "isAt", "isOn", "isIn", "isWith", "covers", "isPresent"}
WHO = "Larry"


@dataclass(frozen=True)
class Action:
    """With each scene that the egosphere gave meanwhile, and what was true at that moment."""

    direction: dict
    frames: list


class Recorder:
    def __init__(self, robot, seed):
        profile = load_profile(robot)
        if robot == "icub":  # its tracker's noise and dropouts are the harder case
            profile = profile.model_copy(update={"sensors": "../sensors/icub_tracker.yaml"})
        self.simulation = Simulation(profile, seed)
        self._egosphere = Egosphere(Memory())
        self._published = -1.0
        self._resting = {}

    def perform(self, action, linger=0.5, **fields):
        cue, frames = self.simulation.stage(action, **fields), []
        while not cue.done or self.simulation.time < cue.ended + linger:
            for reading in self.simulation.advance(0.02):
                self._egosphere.report(reading.source, reading.scene)
                if reading.scene.time > self._published:  # as the egosphere's node does
                    self._published = reading.scene.time
                    self._egosphere.report("motor", self._head())
                    frames.append((self._egosphere.scene(self._published), self._truth(action)))
        if cue.reason:
            raise Refused(cue.reason)
        return Action({"action": action, **fields}, frames)

    def _head(self):
        eye, turn = self.simulation.physics.eye()
        turned = tuple(np.roll(mat2quat(turn), -1))
        head = Thing("head", tuple(eye), kind=Kind.HEAD, agent="robot", orientation=turned)
        return Scene.of([head], self._published)

    def _truth(self, action):
        truths, scene = self.simulation.truth(), self.simulation.scene()
        facts = {Fact(name, "isPresent", "true") for name in scene.agents if name}
        for name, truth in truths.items():
            if truth.place == "person":
                facts.add(Fact(name, "isWith", WHO))
            elif truth.held_by:
                facts.add(Fact(truth.held_by, "holds", name))
            else:
                base = truths[truth.on].thing if truth.on else None
                inside = base and base.shape == "cup" and truth.thing.position[2] < base.top
                facts.add(Fact(name, "isIn" if inside else "isOn", truth.on or "table"))
                facts |= {Fact(name, "isAt", truth.place)} if truth.place else set()
                facts |= {Fact(truth.covered_by, "covers", name)} if truth.covered_by else set()
        hands = [thing for thing in scene if thing.kind == Kind.HAND]
        for name, truth in truths.items():
            if any(gap(hand, truth.thing) < 0.01 for hand in hands):
                facts.add(Fact(WHO, "touches", name))
        return facts, {name: truth.thing.position for name, truth in truths.items()}


def gap(first, second):
    apart = (
        np.abs(np.subtract(first.position, second.position)) - np.add(first.size, second.size) / 2
    )
    return np.linalg.norm(np.maximum(apart, 0))


def record(robot, seed, count):
    """Three things of random shapes and sizes, and about `count` random actions."""
    random, recorder = np.random.default_rng(seed), Recorder(robot, seed)

    def any_of(*options):
        return str(random.choice(options))

    recorder.simulation.stage("enter", who=WHO)
    shapes = {"a": any_of("ball", "block"), "b": any_of("cylinder", "cup", "block"), "box": "box"}
    for (name, shape), place in zip(shapes.items(), random.permutation(PLACES), strict=True):
        size = any_of("small", "usual", "large")
        recorder.simulation.stage("add", object=name, shape=shape, size=size, place=str(place))
    actions = [recorder.perform("enter", linger=2.0, who=WHO)]
    while len(actions) <= count:
        thing, place = any_of(*shapes), any_of(*PLACES)
        steps = {
            "put": [{"action": "put", "object": thing, "place": place}],
            "stack": [{"action": "put", "object": any_of("a", "b"), "other": any_of(*shapes)}],
            "push": [{"action": "push", "object": thing, "place": place}],
            "touch": [{"action": "touch", "object": thing}],
            "take": [{"action": "take", "object": thing}],
            "cover": [{"action": "cover", "object": any_of("a", "b"), "other": "box"}],
            "uncover": [{"action": "uncover", "object": "box"}],
            "hold": [
                {"action": "grasp", "object": thing, "linger": 2.0},
                {"action": "release", "object": thing, "place": place},
            ],
            "leave": [{"action": "leave", "linger": 1.1}, {"action": "return"}],
        }
        try:
            for step in steps[any_of(*steps, "put", "uncover")]:
                actions.append(recorder.perform(**step))
        except Refused:
            if step["action"] == "release":  # the hand is left full, with nowhere to put its load
                break
    return actions


def judged(facts):
    return {fact for fact in facts if fact.predicate in JUDGED}


def onsets(states):
    return Counter(fact for before, after in pairwise(states) for fact in after - before)


def judge(robot, actions):
    """For each action, what was wrong, and how late a place was given."""
    situation = Situation(load_profile(robot).workspace)
    told, true = [frozenset()], [set()]
    for action in actions:
        told, true = told[-1:], true[-1:]
        for scene, (facts, _) in action.frames:
            told.append(situation.assess(scene)["robot"])
            true.append(facts)
        began, really_began = onsets(told), onsets(true)
        faults = [f"ends with {fact}" for fact in judged(told[-1]) - true[-1]]
        faults += [f"ends without {fact}" for fact in judged(true[-1]) - told[-1]]
        faults += [f"{n} x {f}" for f, n in (began - really_began).items() if f.predicate in JUDGED]
        missed = [f for f in really_began - began if f.predicate == "holds"]
        faults += [f"missed {f}" for f in missed if travel(action, f.object) > 0.08]
        if action.direction["action"] == "push":
            passed = judged(began) - true[-1]
            faults += [f"in passing, {fact}" for fact in passed]
        believed = judged(situation.beliefs[WHO])
        faults += [f"{WHO} differs on {fact}" for fact in believed ^ judged(told[-1])]
        faults += wrong_touches(action, began, true)
        yield action, faults, delay(action, told[1:])


def wrong_touches(action, began, true):
    """Simulated hands pass through things, so a neighbour that one is in may count as touched."""
    direction = action.direction
    handled = direction["other"] if direction["action"] == "cover" else direction.get("object")
    touched = Counter({fact.object: n for fact, n in began.items() if fact.predicate == "touches"})
    met = {f.object for facts in true for f in facts if f.predicate in ("touches", "holds")}
    faults = [f"touched {name} {n} x" for name, n in touched.items() if n > (name in met)]
    if handled and direction["action"] != "release" and not touched[handled]:
        faults.append(f"did not touch {handled}")
    return faults


def travel(action, name):
    """A thing that is put where it already is barely leaves the table, and a hand may hide that."""
    path = np.array([where[name] for _, (_, where) in action.frames])
    return np.linalg.norm(path - path[0], axis=1).max()


def delay(action, told):
    """Seconds from the last millimetre of motion to the last change of `isAt`."""
    times = [scene.time for scene, _ in action.frames]
    positions = np.array([list(where.values()) for _, (_, where) in action.frames])
    moving = np.flatnonzero(np.abs(positions - positions[-1]).max(axis=(1, 2)) > 0.001)
    places = [{fact for fact in facts if fact.predicate == "isAt"} for facts in told]
    gained = [frame for frame in range(1, len(told)) if places[frame] - places[frame - 1]]
    return times[gained[-1]] - times[moving[-1] + 1] if gained and len(moving) else None


@pytest.mark.parametrize("robot", ROBOTS)
@pytest.mark.parametrize("seed", range(3))
def test_facts_agree_with_the_truth(robot, seed):
    verdicts = list(judge(robot, record(robot, seed, 10)))
    assert [(action.direction, faults) for action, faults, _ in verdicts if faults] == []
    assert np.median([late for *_, late in verdicts if late is not None]) < 0.3


@pytest.mark.parametrize("robot", ROBOTS)
def test_sally_anne(robot):
    recorder, situation = Recorder(robot, seed=0), Situation(load_profile(robot).workspace)

    def perform(action, **fields):
        for scene, _ in recorder.perform(action, **fields).frames:
            situation.assess(scene)

    def hiding_places():
        return {
            believer: [fact.subject for fact in facts if fact[1:] == ("covers", "toy")]
            for believer, facts in situation.beliefs.items()
        }

    for name, shape, place in zip(
        ("basket", "toy", "box"), ("box", "ball", "box"), PLACES, strict=True
    ):
        recorder.simulation.stage("add", object=name, shape=shape, place=place)
    perform("enter", who="Sally")
    perform("enter", who="Anne", linger=1.5)
    perform("cover", who="Sally", object="toy", other="basket")
    assert hiding_places() == {"robot": ["basket"], "Sally": ["basket"], "Anne": ["basket"]}
    perform("leave", who="Sally")
    perform("put", who="Anne", object="basket", place="left")
    perform("cover", who="Anne", object="toy", other="box")
    perform("push", who="Anne", object="box", place="right")
    perform("put", who="Anne", object="basket", place="middle")
    perform("return", who="Sally")
    assert hiding_places() == {"robot": ["box"], "Sally": ["basket"], "Anne": ["box"]}
    assert Fact("toy", "isAt", "right") in situation.beliefs["Anne"]
    assert Fact("toy", "isAt", "middle") in situation.beliefs["Sally"]


if __name__ == "__main__":
    for robot in ROBOTS:
        seeds = range(int(sys.argv[1]), int(sys.argv[2]) + 1)
        verdicts = [
            (seed, action.direction, faults, late)
            for seed in seeds
            for action, faults, late in judge(robot, record(robot, seed, 12))
        ]
        wrong = [verdict[:3] for verdict in verdicts if verdict[2]]
        delays = np.percentile([late for *_, late in verdicts if late is not None], [50, 95])
        print(*wrong, sep="\n")
        print(f"{robot}: {len(verdicts) - len(wrong)} of {len(verdicts)} actions without a fault;")
        print("a place follows the rest by {:.2f} s (median), {:.2f} s (95%)".format(*delays))
