import math

import mujoco
import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_core.profile import load_profile
from tandem_sim.robot import SimulatedRobot

HEAD = ("neck_rotation", "neck_flexion")
HAND = ("left_hand_thumb", "left_hand_fingers")


class Bench:
    """BERT2 at rest, with a block on a shelf between the fingers of its left hand."""

    def __init__(self, mass=0.1, aside=0.0):
        self.robot = SimulatedRobot(load_profile("bert2"))
        self.spec = self.robot.spec()
        self.spec.option.timestep = 0.005
        self.compile({})
        self.move("left_hand", HAND, (0.05, 0.05))
        hand = self.data.site("left_hand_centre")
        at, turn = hand.xpos + aside * hand.xmat[0::3], self.data.body("left_hand_centre").xquat
        self.shelf = self.spec.worldbody.add_geom(
            type=mujoco.mjtGeom.mjGEOM_BOX, size=(0.1, 0.1, 0.01), pos=at - (0, 0, 0.032)
        )
        block = self.spec.worldbody.add_body(name="block", pos=at, quat=turn)
        block.add_freejoint()
        block.add_geom(type=mujoco.mjtGeom.mjGEOM_BOX, size=(0.02,) * 3, mass=mass)
        self.compile({"block": "block"})

    def compile(self, things):
        self.model = self.spec.compile()
        old, self.data = getattr(self, "data", None), mujoco.MjData(self.model)
        if old is not None:
            self.data.time = old.time
        ids = {thing: self.model.body(name).id for thing, name in things.items()}
        self.robot.bind(self.model, self.data, ids)

    def run(self, seconds):
        for _ in range(round(seconds / 0.005)):
            self.robot.step(self.data.time)
            mujoco.mj_step(self.model, self.data)

    def send(self, controller, joints, goal, seconds=1.0):
        self.robot.command(controller, joints, [seconds], [goal], [[0] * len(goal)], self.data.time)

    def move(self, controller, joints, goal):
        self.send(controller, joints, goal)
        self.run(1.3)

    def angle(self, joint):
        names, positions, _, _ = self.robot.joint_state()
        return positions[names.index(joint)]

    def lift(self):
        """Returns how far the block came up."""
        before = self.data.body("block").xpos[2]
        self.move("torso", ("hip_rotation", "hip_flexion"), (0, -0.2))
        return self.data.body("block").xpos[2] - before


def test_a_trajectory_is_followed_on_time_with_its_joints_in_any_order():
    bench = Bench()
    bench.send("head", HEAD[::-1], (0.0, 1.0))
    bench.run(0.5)
    assert bench.angle("neck_rotation") == pytest.approx(0.5, abs=0.01)
    bench.run(0.7)
    assert [bench.angle(joint) for joint in HEAD] == pytest.approx([1, 0], abs=1e-3)


def test_no_command_makes_a_joint_faster_than_it_is():
    bench = Bench()
    bench.robot.command("head", HEAD, [0.01], [(1.2, 0.5)], None, bench.data.time)
    bench.run(0.2)
    assert bench.angle("neck_rotation") == pytest.approx(0.2 * 2.5, abs=0.03)


@pytest.mark.parametrize(
    ("controller", "joints", "times", "points", "message"),
    [
        ("tail", HEAD, [1], [(0, 0)], "no controller is called 'tail'"),
        ("head", HEAD[:1], [1], [(0,)], "must name each of neck_rotation, neck_flexion"),
        ("head", HEAD, [1], [(0, math.nan)], "not a finite number"),
        ("head", HEAD, [1], [(0, 3)], "neck_flexion: goes past the joint's limits"),
        ("head", HEAD, [1, 1], [(0, 0), (0, 0)], "its times must rise"),
        ("head", HEAD, [1, 2], [(0, 0), (0,)], "differ in length"),
    ],
)
def test_a_faulty_trajectory_is_refused(controller, joints, times, points, message):
    with pytest.raises(BadInput, match=message):
        Bench().robot.command(controller, joints, times, points, None, 0.0)


def test_the_stop_and_an_empty_trajectory_both_hold_still():
    bench = Bench()
    for halt in (
        lambda: bench.robot.command("head", (), [], [], [], 0),
        lambda: bench.robot.halt(True),
    ):
        bench.send("head", HEAD, (1.2, 0.5), seconds=2)
        bench.run(0.5)
        halt()
        there = bench.angle("neck_rotation")
        bench.run(1)
        assert bench.angle("neck_rotation") == pytest.approx(there, abs=0.03)
    bench.move("head", HEAD, (-1, 0))
    assert bench.angle("neck_rotation") == pytest.approx(there, abs=0.03)


@pytest.mark.parametrize(
    ("mass", "aside", "touched", "holds"),
    [
        (0.001, 0, True, True),
        (1.0, 0, True, True),
        (2.0, 0, True, False),
        (0.1, 0.045, False, False),
    ],
)
def test_a_hand_holds_only_what_it_closed_on_and_can_bear(mass, aside, touched, holds):
    bench = Bench(mass, aside)
    bench.move("left_hand", HAND, (0.004, 0.004))
    assert bool(bench.robot.touching) == touched
    assert (bench.lift() > 0.03) == holds
    assert bench.robot.held == ({"block"} if holds else set())


def test_one_finger_alone_holds_nothing():
    bench = Bench(mass=1.0)
    bench.move("left_hand", HAND, (0.012, 0.05))
    assert (bench.robot.touching, bench.robot.held) == ({"block"}, set())


def test_a_grip_outlasts_the_stop_and_a_new_model_and_ends_when_the_hand_opens():
    bench = Bench()
    bench.move("left_hand", HAND, (0.004, 0.004))
    bench.robot.halt(True)
    bench.run(0.5)
    bench.compile({"block": "block"})
    bench.robot.halt(False)
    assert bench.lift() > 0.03
    names, _, _, efforts = bench.robot.joint_state()
    assert efforts[names.index(HAND[0])] == pytest.approx(-7, abs=0.1)
    bench.move("left_hand", HAND, (0.05, 0.05))
    assert not bench.robot.held


def test_a_thing_that_is_released_is_not_gripped_again():
    bench = Bench()
    bench.move("left_hand", HAND, (0.004, 0.004))
    bench.robot.release("block")
    bench.run(0.5)
    assert not bench.robot.held
    assert np.isfinite(bench.data.qpos).all()
