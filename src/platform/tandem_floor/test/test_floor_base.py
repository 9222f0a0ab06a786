import math

import numpy as np
import pytest

from tandem_core.errors import BadInput, Refused
from tandem_core.facts import Fact
from tandem_core.planar import Pose
from tandem_core.site import Site
from tandem_floor import truth


def drive(floor, speed, turn_rate, seconds):
    for _ in range(round(seconds * 10)):
        floor.drive(speed, turn_rate)
        floor.step()


def test_the_base_keeps_to_its_speed_and_acceleration(staged):
    floor, _ = staged(Site())
    drive(floor, 5, 0, 0.5)
    assert floor.velocity == pytest.approx((0.4, 0))
    assert floor.pose == pytest.approx((0.1, 0, 0))
    drive(floor, 5, -5, 1)
    assert floor.velocity == pytest.approx((0.7, -1.5))


def test_a_command_goes_stale_after_half_a_second(staged):
    floor, _ = staged(Site())
    floor.drive(0.08, 0)
    floor.step(0.5)
    assert floor.velocity[0] == pytest.approx(0.08)
    floor.step()
    assert floor.velocity == (0, 0)


def test_the_stop_brakes_hard_and_nothing_restarts_by_itself(staged):
    floor, _ = staged(Site())
    drive(floor, 0.7, 0, 1)
    floor.halt(True)
    drive(floor, 0.7, 0, 0.3)
    assert floor.velocity == (0, 0)
    floor.halt(False)
    floor.step()
    assert floor.velocity == (0, 0)


def test_a_command_that_is_no_number_is_refused_and_ends_the_last(staged):
    floor, _ = staged(Site())
    floor.drive(0.5, 0)
    with pytest.raises(BadInput, match="cmd_vel"):
        floor.drive(math.nan, 0)
    floor.step()
    assert floor.pose == (0, 0, 0)


def test_odometry_drifts_by_a_few_per_cent_and_notices_no_kidnapping(staged):
    errors = []
    for seed in range(12):
        floor, stage = staged("hall", seed=seed)
        drive(floor, 0.7, 0, 15)
        errors.append(floor.site.start.to(floor.pose).distance(floor.odometry.point))
        before = floor.odometry
        stage.kidnap("north east corner")
        assert floor.odometry == before
    assert 0.1 < np.mean(errors) < 0.5  # in ten metres


def test_a_wall_stops_the_base_once_and_it_can_back_away(staged):
    floor, _ = staged(Site())
    drive(floor, 0.7, 0, 10)
    assert floor.pose.x == pytest.approx(4.025 - 0.25, abs=0.01)
    assert [(bump.mover, bump.into) for bump in floor.bumps] == [("robot", "wall")]
    assert floor.bumps[0].speed == pytest.approx(0.7)
    drive(floor, -0.3, 0, 2)
    assert floor.pose.x < 3.3


def test_driving_into_a_person_or_an_obstacle_is_the_robots_fault(staged):
    floor, stage = staged(Site())
    stage.enter("Ann")
    stage.block("crate", "-2 0")
    drive(floor, 0.5, 0, 3)
    drive(floor, -0.5, 0, 7)
    assert {Fact("robot", "bumped", "Ann"), Fact("robot", "bumped", "crate")} <= truth.facts(floor)
    assert floor.pose.x == pytest.approx(-2 + 0.3 + 0.25, abs=0.01)


def test_a_distracted_person_who_walks_into_a_standing_robot_is_to_blame(staged):
    floor, stage = staged(Site())
    stage.enter("Ann", "2 0")
    stage.wander("Ann")
    ann = floor.people["Ann"]
    ann.haunts, ann.distracted_until = [-3 + 0j], math.inf
    ann.route = [-3 + 0j]
    floor.step(4)
    assert [(bump.mover, bump.into) for bump in floor.bumps] == [("Ann", "robot")]


@pytest.mark.parametrize("place", ["6.4 0.5", "-5 -5", "0.2 2.5"])
def test_the_robot_cannot_be_put_in_a_wall_or_off_the_map(staged, place):
    floor, stage = staged()
    with pytest.raises(Refused, match="no room"):
        stage.kidnap(place)
    assert floor.pose == floor.site.start


def test_joints_follow_a_trajectory_within_their_limits_and_speed(staged):
    floor, _ = staged(robot="reem")
    names = ["head_2_joint", "head_1_joint"]
    floor.command("head_controller", names, [1.0], [[0.2, 1.0]])
    floor.step(0.5)
    assert floor.posture["head_1_joint"] == pytest.approx(0.5)
    floor.command("head_controller", names, [0.0], [[0.2, -9.0]])
    floor.step()
    assert floor.posture["head_1_joint"] == pytest.approx(0.25, abs=0.02)
    floor.step(1)
    assert floor.posture["head_1_joint"] == -1.3
    assert Fact("robot", "moves", "true") not in truth.facts(floor)


def test_the_stop_halts_the_joints(staged):
    floor, _ = staged(robot="reem")
    order = ("head_controller", ["head_1_joint", "head_2_joint"], [1.0], [[1.0, 0.2]])
    floor.command(*order)
    floor.step(0.3)
    floor.halt(True)
    floor.command(*order)
    floor.step(2)
    assert floor.posture["head_1_joint"] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("names", "times", "positions", "cause"),
    [
        (["head_1_joint"], [1], [[0]], "must name each"),
        (["head_1_joint", "head_2_joint"], [1], [[0, math.nan]], "finite number"),
        (["head_1_joint", "head_2_joint"], [1, 1], [[0, 0], [0, 0]], "must rise"),
    ],
)
def test_a_bad_trajectory_is_refused(staged, names, times, positions, cause):
    floor, _ = staged(robot="reem")
    with pytest.raises(BadInput, match=cause):
        floor.command("head_controller", names, times, positions)


def test_a_run_is_the_same_for_the_same_seed(staged):
    def run(seed):
        floor, stage = staged("museum", seed=seed)
        stage.wander("Ann")
        drive(floor, 0.3, 0.1, 5)
        return floor.odometry, floor.people["Ann"].pose, floor.scan().tolist()

    assert run(3) == run(3)
    assert all(one != other for one, other in zip(run(3), run(4), strict=True))
    assert isinstance(run(-1)[0], Pose)


def test_a_start_that_is_off_the_floor_is_refused(staged):
    with pytest.raises(BadInput, match="start: is not on the map's free floor"):
        staged(Site(start=Pose(9, 0)))
