"""The motor's skills on the simulated robots, judged by the simulator's truth."""

import asyncio
import math

import numpy as np
import pytest

from tandem_bringup.benchmarks.rig import Rig
from tandem_bringup.benchmarks.trials import TASKS, Trial
from tandem_core.errors import Failure, SkillFailed
from tandem_core.profile import load_profile
from tandem_description import CAMERA

both = pytest.mark.parametrize("robot", ["icub", "bert2"])


def laid(robot="icub", **things):
    """A rig with things, each given as "shape place", or as the fields that add it."""
    rig = Rig(load_profile(robot))
    for name, thing in things.items():
        if isinstance(thing, str):
            thing = dict(zip(("shape", "place"), thing.split(" ", 1), strict=True))
        rig.simulation.perform("add", object=name, **thing)
    return rig


def truth(rig, thing):
    return rig.simulation.truth()[thing]


def at_rest(rig):
    body = rig.motor.body
    groups = [body.head, *(name for arm in body.arms.values() for name in arm.controllers)]
    return rig.motor.kinematics.is_at_rest(rig.motor.drive.posture, groups)


async def failure(work):
    with pytest.raises(SkillFailed) as failed:
        await work
    return failed.value.failure, failed.value.subject, failed.value.detail


def aim_error(rig, site, axis, target):
    data = rig.simulation.physics.data.site(site)
    line = np.subtract(target, data.xpos)
    return math.degrees(math.acos(data.xmat.reshape(3, 3) @ axis @ line / np.linalg.norm(line)))


async def least_during(work, measure):
    task, least = asyncio.create_task(work), math.inf
    while not task.done():
        least = min(least, measure())
        await asyncio.sleep(0.1)
    task.result()
    return least


@both
@pytest.mark.parametrize("task", TASKS, ids=lambda task: task.__name__)
def test_a_seeded_trial(robot, task):
    assert task(Trial(load_profile(robot), 1000)).fault == ""


@both
def test_one_hand_takes_the_largest_box_to_every_corner_within_its_limits(robot):
    rig = laid(robot, box={"shape": "box", "size": "large", "place": "-1 0"})

    async def main():
        for corner in ((1, 1), (-1, 1), (1, 0), (-1, 0)):
            await rig.do("grasp", "box")
            await rig.do("release", "box", destination="{} {}".format(*corner))
            assert truth(rig, "box").at == pytest.approx(corner, abs=0.04)
            yaw = rig.simulation.physics.things()["box"].yaw
            assert abs(math.remainder(yaw, math.pi / 2)) < math.radians(5)

    rig.run(main)
    assert at_rest(rig)
    assert not rig.bumped
    kinematics = rig.motor.kinematics
    for controller, trajectory in rig.commands:
        joints, steps = kinematics.groups[controller], np.diff(trajectory.times)[:, None]
        changes = np.diff(trajectory.velocities, axis=0) / steps
        assert (np.abs(trajectory.velocities) <= kinematics.limits.velocity[joints] + 1e-9).all()
        assert (np.abs(changes) <= kinematics.limits.acceleration[joints] + 1e-9).all()


@both
@pytest.mark.parametrize("shape", ["ball", "block", "box"])
def test_two_kilograms_slip_and_the_hand_is_free_again(robot, shape):
    rig = laid(robot, anvil={"shape": shape, "place": "left", "mass": 2.0}, toy="ball -0.2 0.5")
    told = set()

    async def main():
        def listen():
            told.update(rig.felt.facts())
            return 0

        slip = least_during(rig.do("grasp", "anvil"), listen)
        assert await failure(slip) == (Failure.SLIPPED, "anvil", "")
        assert at_rest(rig)
        await rig.do("grasp", "toy")

    rig.run(main)
    assert not told
    assert (truth(rig, "anvil").height, truth(rig, "anvil").place) == (0, "left")
    assert rig.simulation.robot.held == {"toy"}


def test_each_refusal_has_its_cause_and_moves_nothing():
    rig = laid(toy="ball middle", base="block left", far="block 0 2.6", ball="ball right")
    rig.simulation.perform("add", object="top", shape="block", size="small", other="base")

    async def main():
        rig.simulation.stage("add", object="box", shape="box", place="middle")
        await asyncio.sleep(1)
        assert await failure(rig.do("grasp", "toy")) == (Failure.COVERED, "toy", "box")
        assert await failure(rig.do("grasp", "base")) == (Failure.BLOCKED, "base", "top")
        assert await failure(rig.do("grasp", "far")) == (Failure.OUT_OF_REACH, "far", "")
        assert await failure(rig.do("grasp", "yeti")) == (Failure.UNKNOWN_THING, "yeti", "")
        assert await failure(rig.do("release", "top")) == (Failure.NOT_HOLDING, "top", "")
        assert await failure(rig.do("release")) == (Failure.NOT_HOLDING, "", "")
        assert not rig.commands
        await rig.do("grasp", "top")
        await rig.do("grasp", "box")
        sent = len(rig.commands)
        await rig.do("grasp", "box")
        assert await failure(rig.do("grasp", "toy")) == (Failure.HANDS_FULL, "toy", "")
        for destination, expected in {
            "attic": (Failure.UNKNOWN_PLACE, "attic", ""),
            "ball": (Failure.NO_ROOM, "top", "ball"),
            "0 9": (Failure.OUT_OF_REACH, "top", "0 9"),
        }.items():
            assert await failure(rig.do("release", "top", destination=destination)) == expected
        assert len(rig.commands) == sent

    rig.run(main)
    assert rig.simulation.robot.held == {"top", "box"}


def test_a_box_goes_back_over_the_toy_at_a_place_and_beside_it_otherwise():
    rig = laid(toy="cylinder middle", box="box middle")

    async def main():
        await rig.do("grasp", "box")
        await rig.do("release", "box", destination="middle")
        assert truth(rig, "toy").covered_by == "box"
        await rig.do("grasp", "box")
        await rig.do("release")

    rig.run(main)
    assert (truth(rig, "toy").covered_by, truth(rig, "box").height) == ("", 0)
    assert rig.simulation.touched == ["box"]


@both
def test_a_thing_for_the_person_goes_to_the_far_side(robot):
    rig = laid(robot, toy="block left")

    async def main():
        await rig.do("grasp", "toy")
        await rig.do("release", destination="person")

    rig.run(main)
    assert truth(rig, "toy").at[1] > 0.95


def test_a_cup_is_carried_with_what_is_in_it():
    rig = laid("bert2", cup={"shape": "cup", "size": "large", "place": "left"})
    rig.simulation.perform("add", object="pea", shape="ball", size="small", other="cup")

    async def main():
        assert (await failure(rig.do("grasp", "pea"))) == (Failure.BLOCKED, "pea", "cup")
        await rig.do("grasp", "cup")
        await rig.do("release", destination="right")

    rig.run(main)
    assert (truth(rig, "pea").on, truth(rig, "cup").place) == ("cup", "right")


def test_a_thing_that_is_taken_from_the_hand_is_missed():
    rig = laid(toy="block left")

    async def main():
        await rig.do("grasp", "toy")
        assert [str(fact) for fact in rig.felt.facts()] == ["robot holds toy"]
        carrying = asyncio.create_task(rig.do("release", destination="right"))
        await asyncio.sleep(0.4)
        rig.simulation.stage("move", object="toy", place="-1 1")
        assert await failure(carrying) == (Failure.SLIPPED, "toy", "")

    rig.run(main)
    assert not rig.felt.facts()
    assert at_rest(rig)


def test_a_thing_that_is_moved_during_the_approach_is_followed():
    rig = laid(toy="ball left")

    async def main():
        grasping = asyncio.create_task(rig.do("grasp", "toy"))
        await asyncio.sleep(0.4)
        rig.simulation.stage("move", object="toy", place="right")
        await grasping

    rig.run(main)
    assert rig.simulation.robot.held == {"toy"}


def test_a_grasp_on_a_thing_that_has_vanished_holds_nothing():
    rig = laid(toy="ball left")

    async def main():
        rig.simulation.stage("remove", object="toy")
        await asyncio.sleep(1)
        assert await failure(rig.do("grasp", "toy")) == (Failure.NOT_SEEN, "toy", "")

    rig.run(main)
    assert not rig.motor.held
    assert at_rest(rig)


def test_the_stop_halts_at_once_keeps_the_grip_and_refuses_skills():
    rig = laid(toy="block left")

    async def main():
        await rig.do("grasp", "toy")
        carrying = asyncio.create_task(rig.do("release", destination="right"))
        await asyncio.sleep(0.7)
        rig.stop(True)
        assert (await failure(carrying))[0] == Failure.STOPPED
        await asyncio.sleep(0.3)
        halted = truth(rig, "toy")
        assert (await failure(rig.do("orient", "left")))[0] == Failure.STOPPED
        await asyncio.sleep(1)
        assert truth(rig, "toy").thing.position == pytest.approx(halted.thing.position, abs=5e-4)
        assert halted.held_by == "robot"
        rig.stop(False)
        await rig.do("release", destination="right")

    rig.run(main)
    assert (truth(rig, "toy").place, truth(rig, "toy").height) == ("right", 0)


@both
@pytest.mark.parametrize("target", ["toy", "far", "right", "Larry"])
def test_the_hand_and_the_head_aim_at_things_places_and_people(robot, target):
    rig = laid(robot, toy="ball -1 0", far="block 0.5 1.7")
    rig.simulation.perform("enter", who="Larry")
    scene = rig.simulation.scene()
    known = {thing.agent or thing.id: thing.position for thing in scene if thing.kind != "hand"}
    known |= {thing.agent: thing.position for thing in scene if thing.kind == "head"}
    position = known.get(target) or rig.workspace.point(rig.workspace.places[target])
    hands = [arm.hand.centre for arm in rig.motor.body.arms.values()]

    async def main():
        def pointing():
            return min(aim_error(rig, hand, (0, 0, -1), position) for hand in hands)

        def looking():
            return aim_error(rig, CAMERA, (1, 0, 0), position)

        assert await least_during(rig.do("point", target), pointing) < 5
        # iCub's neck bends too little to centre what is nearest, or an adult's face.
        within = 30 if robot == "icub" and target in ("toy", "Larry") else 3
        assert await least_during(rig.do("orient", target), looking) < within
        if target != "far":
            await rig.do("reach", target)

    rig.run(main)
    assert at_rest(rig)
    assert not rig.simulation.touched


@both
def test_at_rest_the_camera_sees_all_of_the_workspace_past_two_held_boxes(robot):
    large = {"shape": "box", "size": "large"}
    rig = laid(robot, one={**large, "place": "left"}, two={**large, "place": "right"})

    async def main():
        await rig.do("grasp", "one")
        await rig.do("grasp", "two")

    rig.run(main)
    assert min(truth(rig, box).height for box in ("one", "two")) > 0.1
    physics = rig.simulation.physics
    spots = [(u, v) for u in np.linspace(-1, 1, 9) for v in np.linspace(0, 1, 5)]
    points = np.array([rig.workspace.point(spot) for spot in spots]) + np.array([0, 0, 0.02])
    eye, turn = physics.eye()
    ahead, left, up = ((points - eye) @ turn).T
    assert np.degrees(np.arctan2(abs(up), ahead)).max() < 75 / 2
    assert np.degrees(np.arctan2(abs(left), ahead)).max() < 90 / 2
    for owner in ("one", "two"):  # whatever is in the way is not the owner for one of them
        assert physics.in_sight(points, [owner] * len(points)).all()
