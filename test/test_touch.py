"""Trisk's body, forces and reflex, and two hands at once, judged by the simulator's truth."""

import asyncio
import math
import statistics

import pytest

from tandem_bringup.benchmarks import dexterity, reactions, trials
from tandem_bringup.benchmarks.rig import Rig
from tandem_bringup.benchmarks.token_table import tokens
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact
from tandem_core.profile import load_profile

NEW_TRIALS = [
    pytest.param(robot, task, id=f"{robot}-{task.__name__}")
    for robot, tasks in dexterity.TASKS.items()
    for task in tasks
    if robot == "trisk" or task not in trials.TASKS
]


def laid(robot="trisk", **places):
    rig = Rig(load_profile(robot))
    for name, place in places.items():
        rig.simulation.perform("add", object=name, place=place)
    return rig


def holds(rig, fact):
    return Fact.parse(fact) in rig.simulation.facts()


def hand(rig, arm="right"):
    return rig.simulation.physics.hand(rig.motor.body.arms[arm])[0]


async def failing(work):
    with pytest.raises(SkillFailed) as failed:
        await work
    return failed.value


@pytest.mark.parametrize(("robot", "task"), NEW_TRIALS)
def test_a_seeded_trial(robot, task):
    outcome = task(trials.Trial(load_profile(robot), 1000))
    assert (outcome.fault, outcome.declined) == ("", False)


def test_ten_tokens_are_seen_handled_and_stacked_through_the_camera():
    # On this table a large block ends up on a red cylinder on a red block, and hides most of both.
    assert tokens(trials.Trial(load_profile("trisk"), 2, camera=True)).fault == ""


def test_over_ros_the_arm_backs_away_in_50_ms_and_changes_course_in_200():
    delays = reactions.measure(rounds=1)
    assert statistics.median(delays.collisions) <= 0.05
    assert min(delays.corrections) <= 0.2


def test_two_kilograms_slip_and_that_is_no_collision():
    rig = laid()
    rig.simulation.perform("add", object="anvil", place="left", mass=2.0)
    assert rig.run(lambda: failing(rig.do("heft", "anvil"))).failure == Failure.SLIPPED
    assert holds(rig, "anvil isOn table")
    assert not rig.motor.masses


def test_what_is_weighed_goes_back_where_it_stood_also_in_a_corner_or_on_a_tower():
    rig = laid(base="0 0.5", near="0.22 0.74")
    rig.simulation.perform("add", object="top", size="small", other="base", mass=0.3)
    before = rig.simulation.scene()

    async def main():
        for thing in ("top", "near"):
            await rig.do("heft", thing)

    rig.run(main)
    for thing in rig.simulation.scene():
        assert thing.position == pytest.approx(before[thing.id].position, abs=0.004)
    told = {fact.subject: float(fact.object) for fact in rig.felt.facts()}
    assert told == pytest.approx({"top": 0.3, "near": 0.05}, abs=0.01)


def test_a_push_on_a_resting_arm_makes_it_yield_unless_it_is_stopped():
    rig = laid()

    async def moved_by_a_shove():
        before = hand(rig)
        rig.simulation.stage("shove", place="right")
        await asyncio.sleep(1)
        return hand(rig) - before

    async def main():
        assert await moved_by_a_shove() == pytest.approx((0, -0.05, 0), abs=0.006)
        await rig.do("rest")
        rig.stop(True)
        assert await moved_by_a_shove() == pytest.approx((0, 0, 0), abs=0.001)

    rig.run(main)


@pytest.mark.parametrize("loaded", [False, True])
def test_an_unseen_post_is_hit_left_and_in_the_end_passed_over(loaded):
    rig = laid(toy="0.8 0.5" if loaded else "-0.8 0.5")
    work = ("release", "toy", {"destination": "-0.8 0.5"}) if loaded else ("grasp", "toy", {})

    async def main():
        if loaded:
            await rig.do("grasp", "toy")
        rig.simulation.perform("block", place="0 0.8")
        failed = await failing(rig.do(*work[:2], **work[2]))
        assert (failed.failure, failed.subject) == (Failure.COLLIDED, "")
        point = [float(number) for number in failed.detail.split()]
        assert math.dist(point[:2], rig.workspace.point((0, 0.8))[:2]) < 0.1
        await asyncio.sleep(1)
        net = sum(press.force for press in rig.simulation.physics.contacts.presses())
        assert math.hypot(*net) < 0.6  # no more than the toy's weight
        for _ in range(4):
            try:
                await rig.do(*work[:2], **work[2])
                break
            except SkillFailed as again:
                if again.failure != Failure.COLLIDED:
                    raise

    rig.run(main)
    assert holds(rig, "robot bumped obstacle")
    assert holds(rig, "toy isAt left" if loaded else "robot holds toy")


@pytest.mark.parametrize("robot", ["trisk", "bert2"])
def test_a_new_request_goes_straight_on_to_its_own_target(robot):
    rig = laid(robot, one="0.3 0.2", two="0.3 0.9")
    resting = hand(rig)

    async def main():
        first = asyncio.create_task(rig.do("touch", "one"))
        while not holds(rig, "robot isNear one"):
            await asyncio.sleep(0.05)
        first.cancel()
        second, nearest = asyncio.create_task(rig.do("touch", "two")), math.inf
        while not (second.done() or rig.simulation.touched):
            nearest = min(nearest, math.dist(hand(rig), resting))
            await asyncio.sleep(0.05)
        await second
        return nearest

    assert rig.run(main) > 0.15
    assert rig.simulation.touched == ["two"]


def test_touch_finds_what_sight_does_not_and_misses_what_is_not_there():
    rig = laid(seen="left")
    rig.simulation.perform("hide", object="glass", shape="cylinder", place="right")

    async def main():
        assert (await failing(rig.do("feel", "middle"))).failure == Failure.NOT_SEEN
        await rig.do("feel", "seen")
        assert [thing.id for thing in rig.motor.world().scene.objects()] == ["seen"]
        await rig.do("feel", "right")

    rig.run(main)
    felt, true = rig.motor.world().scene["felt_1"], rig.simulation.scene()["glass"]
    assert felt.top == pytest.approx(true.top, abs=0.002)
    assert math.dist(felt.position, true.position) < 0.02
    assert not felt.visible
    assert not rig.simulation.physics.contacts.bumped


def test_only_what_stands_out_of_a_cup_is_taken_out_and_the_rest_goes_along():
    rig = laid()
    stage = rig.simulation.perform
    stage("add", object="cup", shape="cup", size="large", place="left")
    stage("add", object="die", size="small", other="cup")
    stage("add", object="peg", shape="cylinder", size="small", place="middle")

    async def main():
        assert (await failing(rig.do("grasp", "die"))).detail == "cup"
        await rig.do("grasp", "peg")
        await rig.do("release", destination="cup")
        assert holds(rig, "peg isOn die")
        await asyncio.sleep(1)
        await rig.do("grasp", "peg")
        await rig.do("release", destination="middle")
        await rig.do("grasp", "cup")
        assert math.dist(rig.motor.world().scene["die"].position, hand(rig)) < 0.04
        await rig.do("release", destination="right")

    rig.run(main)
    assert all(holds(rig, fact) for fact in ("die isIn cup", "cup isAt right", "peg isOn table"))


def test_the_hand_and_the_pace_are_as_asked():
    rig = laid("bert2", toy="right")

    async def seconds(**manner):
        start = rig.simulation.time
        await rig.do("reach", "toy", **manner)
        return rig.simulation.time - start

    async def main():
        slow, usual, quick = [await seconds(pace=pace) for pace in ("slowly", "", "quickly")]
        assert quick < usual < slow / 1.5
        assert await seconds(hand="both") > 1.8 * usual
        await rig.do("grasp", "toy", hand="left")
        assert list(rig.motor.held) == ["left"]
        assert (await failing(rig.do("release", hand="right"))).failure == Failure.NOT_HOLDING

    rig.run(main)


@pytest.mark.parametrize(
    ("manner", "words"),
    [
        ({"hand": "left"}, "only one hand"),
        ({"hand": "both"}, "only one hand"),
        ({"pace": "presto"}, "slowly or quickly"),
        ({"manner": "below"}, "top or side"),
    ],
)
def test_a_manner_that_the_body_lacks_is_refused_before_anything_moves(manner, words):
    rig = laid(toy="left")
    failed = rig.run(lambda: failing(rig.do("grasp", "toy", **manner)))
    assert failed.failure == Failure.BAD_ARGUMENTS
    assert words in failed.detail
    assert not rig.commands
