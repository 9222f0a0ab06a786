"""The nearness diagram, the local map and the watchdog."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core.errors import Failure
from tandem_core.planar import Pose
from tandem_navigation.local_map import LocalMap
from tandem_navigation.nearness import free_run, steer, valleys
from tandem_navigation.planner import Planner
from tandem_navigation.surroundings import Kind, Sweep
from tandem_navigation.watchdog import Quality, Watchdog

RADIUS = 0.3


def diagram(points, run=1.5):
    points = np.array(points, complex)
    return points, np.full(len(points), RADIUS), np.full(len(points), run)


@given(st.lists(st.complex_numbers(min_magnitude=0.05, max_magnitude=3), max_size=8))
def test_the_valleys_are_exactly_the_bearings_with_a_free_run(obstacles):
    points, radii, runs = diagram(obstacles)
    arcs = valleys(points, radii, runs)
    for bearing in np.linspace(-1.5, 1.5, 40):
        if not (np.abs(arcs - bearing) < 1e-6).any():
            is_open = ((arcs[:, 0] < bearing) & (bearing < arcs[:, 1])).any()
            assert is_open == (free_run(points, radii, bearing) >= 1.5)


def test_it_steers_for_the_goal_round_a_post_through_a_gap_and_off_a_wall():
    assert steer(*diagram([]), 0.4, 1) == 0.4
    assert steer(*diagram([1 + 0.1j]), 0, 1) == pytest.approx(0.1 - 0.303 - 0.12, abs=0.01)
    wall = 1 + 1j * np.arange(-3, 3, 0.05)
    gap = wall[np.abs(wall.imag - 0.2) > 0.33]
    assert steer(*diagram(gap), 0, 1) == pytest.approx(0.2, abs=0.03)
    beside = np.arange(-1, 2, 0.05) + 0.35j
    assert steer(*diagram(beside), 0, 1) < steer(*diagram(beside), 0, 0) - 0.25 < -0.25
    assert steer(*diagram(0.5 * np.exp(1j * np.linspace(-2, 2, 40))), 0, 1) is None


def sweep(time, *others):
    """From (2, 2.5), facing the wall at x = 4. Each other is a beam's number and its range."""
    angles = np.linspace(-0.2, 0.2, 21)
    ranges = 2 / np.cos(angles)
    for beam, reach in others:
        ranges[beam] = reach
    return Sweep(time, Pose(), -0.2, 0.02, ranges)


def test_the_local_map_tells_walls_from_the_still_and_the_moving_and_remembers_the_still(site):
    local, here = LocalMap(Planner(site.grid, RADIUS)), Pose(2, 2.5)

    def found(kind, pose=here):
        around = local.around(pose, Pose())
        return np.abs(around.points[around.kinds == kind]).round(2).tolist()

    for tick in range(12):
        local.add("scan", sweep(tick / 10, (3, 1.0), (15, 1.04 - tick * 0.04)), here, Pose())
    assert (found(Kind.STILL), min(found(Kind.MOVING)), len(found(Kind.WALL))) == ([1.0], 0.6, 19)

    away = Pose(2, 2.5, math.pi)
    local.add("scan", sweep(5.0), away, Pose())
    assert (found(Kind.STILL, away), found(Kind.MOVING, away)) == ([1.0], [])
    local.add("scan", sweep(6.0), here, Pose())
    assert found(Kind.STILL) == []


def test_a_sonars_echo_is_put_on_the_wall_that_explains_it_or_else_across_its_cone(site):
    local, here = LocalMap(Planner(site.grid, RADIUS)), Pose(3, 2.5, 0.2)
    ranges = np.full(16, math.inf)
    ranges[0], ranges[8] = 1.0, 0.8
    local.add("sonar", Sweep(0, Pose(), 0, math.tau / 16, ranges), here, Pose())
    around = local.around(here, Pose())
    assert np.angle(around.points[around.kinds == Kind.WALL]) == pytest.approx([-0.2], abs=0.04)
    assert np.abs(around.points[around.kinds == Kind.MOVING]) == pytest.approx([0.8] * 3)


def test_the_watchdog():
    dog = Watchdog(stale_after=0.5)
    assert dog.unheard(on_the_map=True) == ["odom", "pose", "scan or sonar"]
    for source in ("odom", "pose", "scan"):
        dog.hear(source, stamp=1, now=10)
    assert dog.objection(10.4, on_the_map=True) is None
    dog.hear("odom", stamp=2, now=10.5)
    dog.hear("scan", stamp=1, now=10.5)
    assert dog.objection(10.6, on_the_map=False).detail == "scan has fallen silent"
    dog.quality = Quality.BAD
    assert dog.objection(10.4, on_the_map=True).failure == Failure.LOST
    assert dog.objection(10.4, on_the_map=False) is None

    dog.commanded(moving=True, now=10)
    assert (dog.runaway(10.4), dog.runaway(10.6)) == (False, True)
    dog.commanded(moving=False, now=11)
    assert not dog.runaway(99)
