"""The iCub, BERT2, REEM and Nao, each through its drivers and their emulators."""

import asyncio
from pathlib import Path

import numpy as np
import pytest
import yaml

from tandem_bringup.benchmarks.rig import Rig
from tandem_core.errors import Failure, SkillFailed
from tandem_core.profile import load_profile
from tandem_motor.offsets import Offsets

TOY = {"id": "a", "name": "toy", "shape": "block", "colour": "red", "at": [0.3, 0.5]}


@pytest.fixture
def emulated(play):
    def run(robot, steps, *arguments, **scene):
        return play({"robot": robot, **scene, "steps": steps}, "--sim", "emulator", *arguments)

    return run


def test_the_icub_is_coached_grasps_and_stops_on_contact(emulated, tmp_path):
    guide = {"node": "icub_emulator", "command": "guide"}
    steps = [
        {"say": "Practise grasping the toy.", "wait": False},
        {"until": ["robot isNear a", "not robot moves true"]},
        {"wait": 1.5},
        {"operate": guide | {"arguments": ["right", "0.01", "0", "-0.05"]}},
        {"until": ["not robot isNear a"]},
        {"wait": 3},
        {"expect_no": "Sorry"},
        {"stage": {"action": "block"}},
        {"say": "Reach for the toy."},
        {"expect": "bumped into something"},
        {"stage": {"action": "unblock"}},
        {"say": "Pick up the toy."},
        {"check": {"a": {"held_by": "robot"}}},
    ]
    emulated("icub", steps, "--knowledge", tmp_path / "known", things=[TOY])
    kept = yaml.safe_load(Path(tmp_path, "known/private/grasp.offsets").read_text())
    assert kept["offsets"]["toy"] == pytest.approx([0.01, 0, 0.003], abs=0.007)


def test_bert2_sees_by_vicon_and_grasps_over_canopen(emulated):
    steps = [
        {"do": {"action": "push", "object": "a", "to": "left"}},
        {"say": "Pick up the toy.", "wait": False},
        {"until": ["robot moves true"]},
        {"say": "Stop!"},
        {"wait": 1},
        {"holds": ["not robot moves true", "not robot holds a"]},
        {"say": "Go on."},
        {"until": ["robot holds a"], "timeout": 30},
    ]
    emulated("bert2", steps, things=[TOY], people=["Ann"])


def test_reem_fetches_a_drink_through_pals_controllers(emulated):
    steps = [
        {"say": "Bring me the coke from the hallway cabinet."},
        {"holds": ["Larry holds a"]},
    ]
    things = [{"id": "a", "label": "coke", "at": "hallway cabinet"}]
    emulated("reem", steps, things=things, people=[{"name": "Larry", "at": "1.6 2.2"}])


def test_nao_gives_a_session_through_naoqi(emulated):
    steps = [
        {"say": "Start the language session."},
        {"expect": "Which day comes after Friday"},
        {"say": "Come here."},
        {"holds": ["robot isNextTo Edith", "not robot bumped Edith"]},
        {"stage": {"action": "press", "object": "11"}},  # the left foot
        {"wait": 10},
        {"expect": "After Friday comes Saturday"},
        {"stage": {"action": "press", "object": "10"}},  # Home, on the WiiMote
        {"wait": 2},
        {"expect": "I have stopped"},
    ]
    emulated("nao", steps, people=[{"name": "Edith", "at": "1.7 1.2"}])


def test_a_thing_that_is_seen_out_of_place_is_grasped_once_coached(tmp_path):
    rig, kept = Rig(load_profile("icub")), tmp_path / "grasp.offsets"
    rig.simulation.perform("add", object="toy", place="middle")
    rig._biases["toy"] = np.array([0.045, 0.0, 0.0])
    motor, arms = rig.motor, rig.motor.body.arms.values()
    motor.offsets = Offsets(kept)

    async def guide():
        """A person pulls a hand that is near the toy to where it truly is, and lets go."""
        goal, done = np.array(rig.simulation.scene()["toy"].position), False
        while True:
            hands = np.array([motor.pose(arm)[0] for arm in arms])
            ways = (goal - hands) * np.array([[arm.name in motor.around] for arm in arms])
            done = done or 0 < np.abs(ways).max() < 0.004
            pulls = (400 * ways).clip(-6, 6) * (not done)
            motor.sense_forces([arm.hand.pads[0][0].link for arm in arms], pulls, hands)
            await asyncio.sleep(0.05)

    async def main():
        with pytest.raises(SkillFailed) as failed:
            await rig.do("grasp", "toy")
        assert failed.value.failure == Failure.SLIPPED
        person = asyncio.create_task(guide())
        await rig.do("practise_grasping", "toy")
        person.cancel()
        motor.offsets = Offsets(kept)  # as after a restart
        await rig.do("grasp", "toy")
        assert rig.simulation.truth()["toy"].held_by == "robot"

    rig.run(main)
    [offset] = yaml.safe_load(kept.read_text())["offsets"].values()
    assert offset == pytest.approx([-0.045, 0, 0], abs=0.007)
