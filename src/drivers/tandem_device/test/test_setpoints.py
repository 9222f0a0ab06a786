import math

import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_core.profile import load_profile
from tandem_description import body_of
from tandem_device.joints import Trajectory
from tandem_device.linkage import load_linkage
from tandem_device.setpoints import Setpoints, Throttle

REEM = load_profile("reem")
BODY = body_of(REEM)


def test_after_a_stall_the_joints_run_late_and_do_not_leap():
    setpoints = Setpoints(BODY)
    assert setpoints.advance(10.0) == {}
    setpoints.follow("torso_controller", Trajectory(np.array([1.0]), np.array([[1.0, 0.0]])))
    turns = [setpoints.advance(now)["torso_1_joint"] for now in (10.05, 10.9, 3.0, 3.05)]
    assert turns == pytest.approx([0.05, 0.15, 0.15, 0.2])
    setpoints.hold()
    assert (setpoints.advance(3.1), setpoints.positions["torso_1_joint"]) == ({}, turns[-1])


def test_a_velocity_keeps_its_curve_when_limited_and_then_expires():
    throttle = Throttle(REEM.base, backwards=0.5)
    for given, wanted in [((1.6, 1), (0.8, 0.5)), ((-1, 0), (-0.5, 0)), ((0.4, 3), (0.2, 1.5))]:
        throttle.set(*given, now=5.0)
        assert throttle.velocity(5.4) == pytest.approx(wanted)
    assert throttle.velocity(5.5) == (0, 0)
    throttle.set(0.3, math.nan, 6.0)
    assert throttle.velocity(6.0) == (0, 0)


def test_a_hand_is_as_open_as_the_finger_that_stopped_first():
    linkage = load_linkage(REEM.file("../wiring/reem.yaml"), BODY)
    axes = linkage.to_axes(BODY.rest | {"left_hand_fingers": 0.0})
    assert axes["hand_left_index_joint"] == pytest.approx(3.8)
    joints = linkage.to_joints(axes | {"hand_left_middle_joint": 2.0})
    assert joints == pytest.approx(BODY.rest | {"left_hand_fingers": 0.036})


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("left_hand_thum: {a: [0, 1]}", "left_hand_thumb"),
        ("left_hand_thumb: {a: [1, 1]}", "an axis that moves"),
        ("left_hand_thumb: {head_1_joint: [0, 1]}", "drives head_1_joint too"),
    ],
)
def test_a_bad_linkage_is_refused_with_its_line(tmp_path, line, cause):
    (path := tmp_path / "hands.yaml").write_text(f"format: 1\njoints:\n  {line}\n")
    with pytest.raises(BadInput, match=f"line 3.*{cause}"):
        load_linkage(path, BODY)
