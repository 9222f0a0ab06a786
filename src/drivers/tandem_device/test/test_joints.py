import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core.errors import BadInput
from tandem_device.joints import LEEWAY, Follower, Limits

LIMITS = Limits(("pan", "tilt"), np.array([-1, 0.0]), np.array([1, 0.5]), np.array([2, 1.0]))
POINTS = st.lists(st.tuples(st.floats(0.001, 1), *2 * [st.floats(-9, 9)]), min_size=1, max_size=5)


def wild(points):
    rows = np.array(points)
    return LIMITS.checked(LIMITS.joints, rows[:, 0].cumsum(), rows[:, 1:], rows[:, 1:].tolist())


def assert_within_limits(times, positions):
    assert (positions >= LIMITS.lower).all()
    assert (positions <= LIMITS.upper).all()
    strides = np.abs(np.diff(positions, axis=0))
    assert (strides <= np.diff(times)[:, None] * LIMITS.speeds * LEEWAY + 1e-9).all()


@given(POINTS)
def test_any_trajectory_is_confined_to_the_limits(points):
    confined = LIMITS.confine(wild(points), np.zeros(2))
    assert_within_limits(np.r_[0, confined.times], np.vstack([[0, 0], confined.positions]))
    assert (np.abs(confined.velocities) <= LIMITS.speeds).all()


@given(POINTS)
def test_any_trajectory_is_followed_within_the_limits_to_its_end(points):
    follower, times = Follower(LIMITS, np.zeros(2)), np.arange(0, 7, 0.1)
    follower.follow(wild(points), 0.0)
    assert_within_limits(times, np.array([follower.advance(time) for time in times]))
    assert not follower.moving
    assert follower.setpoint == pytest.approx(np.clip(points[-1][1:], LIMITS.lower, LIMITS.upper))


def test_a_sound_trajectory_keeps_its_timing_in_any_order_of_joints():
    trajectory = LIMITS.checked(["tilt", "pan"], [1, 2], [[0.2, -1], [0.4, 0]])
    assert LIMITS.confine(trajectory, np.zeros(2)).times.tolist() == [1, 2]
    follower = Follower(LIMITS, np.zeros(2))
    follower.follow(trajectory, 100)
    assert follower.advance(100.5) == pytest.approx([-0.5, 0.1])
    follower.follow(None, 100.5)
    assert follower.advance(102) == pytest.approx([-0.5, 0.1])


@pytest.mark.parametrize(
    ("names", "times", "positions", "message"),
    [
        (["pan"], [1], [[0]], "must name each of pan, tilt"),
        (["pan", "pan"], [1], [[0, 0]], "must name each"),
        (["pan", "tilt"], [1], [[0, math.nan]], "finite number"),
        (["pan", "tilt"], [1], [[0]], "finite number"),
        (["pan", "tilt"], [1, 1], [[0, 0], [0, 0]], "must rise"),
        (["pan", "tilt"], [-1], [[0, 0]], "must rise"),
    ],
)
def test_an_unsound_trajectory_is_refused(names, times, positions, message):
    with pytest.raises(BadInput, match=message):
        LIMITS.checked(names, times, positions)
