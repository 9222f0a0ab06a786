from dataclasses import replace

import numpy as np
import pytest

from tandem_core.errors import BadInput, Refused, Unavailable
from tandem_core.profile import load_profile
from tandem_core.scene import Kind, Thing
from tandem_description import body_of
from tandem_gazebo import programs
from tandem_gazebo.cast import Cast
from tandem_gazebo.recording import Piece, Track
from tandem_gazebo.roster import Roster
from tandem_gazebo.servos import Limbs
from tandem_gazebo.setting import Setting
from tandem_gazebo.table import GazeboTable
from tandem_sim.catalogue import Prop
from tandem_sim.layout import Placed

BODY = body_of(load_profile("bert2"))
FINGERS = BODY.controllers["left_hand"].joints
IN_HAND = tuple(BODY.link_poses({})[BODY.arms["left"].hand.centre][:3, 3])


def piece(shape="block", at=IN_HAND, mass=0.0):
    return Piece(Placed(Prop.of(shape, shape, mass=mass), at))


def squeeze(cast, to, stopped_at, start=0.0):
    """Tell the left fingers to go somewhere, while Gazebo has them stand. Gives their setpoint."""
    cast.joints = Track({**BODY.rest, **dict.fromkeys(FINGERS, stopped_at)})
    cast.limbs.command("left_hand", start, FINGERS, [0.3], [[to, to]], None)
    plans = [plan for tick in range(6) if (plan := cast.plan(start + tick / 10))]
    column = cast.limbs.joints.index(FINGERS[0])
    return plans[-1][1][-1, column] + BODY.rest[FINGERS[0]]


def cast_with(*pieces):
    cast = Cast(Setting([], BODY))
    cast.pieces = {one.prop.id: one for one in pieces}
    squeeze(cast, 0.07, 0.07, start=-1.0)
    return cast


def test_a_trajectory_is_handed_on_in_small_steps_that_lead_by_the_servos_lag():
    limbs, joints = Limbs(BODY), Track(BODY.rest)
    assert limbs.plan(0.0, joints, np.eye(4), []) is None
    names = BODY.controllers["head"].joints
    limbs.command("head", 0.0, names, [1.0], [[1.0, BODY.rest[names[1]]]], None)
    times, setpoints = limbs.plan(0.0, joints, np.eye(4), [])
    assert np.diff(times) == pytest.approx(0.01)
    turn = setpoints[:, limbs.joints.index("neck_rotation")]
    assert turn == pytest.approx(np.arange(1, 11) / 100 + 0.03)
    assert np.count_nonzero(np.abs(setpoints).max(axis=0) > 1e-9) == 1  # the others are at rest

    limbs.halt(True)
    limbs.command("head", 0.1, names, [1.0], [[-1.0, 0.0]], None)
    _, setpoints = limbs.plan(0.1, joints, np.eye(4), [])
    assert setpoints[:, limbs.joints.index("neck_rotation")] == pytest.approx(0.1)
    assert limbs.plan(0.2, joints, np.eye(4), []) is None


def test_fingers_that_press_on_a_thing_hold_it_and_stay_there_until_they_open():
    cast = cast_with(block := piece())
    assert squeeze(cast, 0.005, 0.0225) == pytest.approx(0.0225)
    assert cast.loads == {block: "left_hand"}
    assert squeeze(cast, 0.05, 0.0225, start=1.0) == pytest.approx(0.05)
    assert cast.loads == {}


def test_the_box_is_held_and_not_what_it_covers():
    cast = cast_with(piece("ball"), box := piece("box"))
    squeeze(cast, 0.03, 0.0475)
    assert list(cast.loads) == [box]


@pytest.mark.parametrize(
    ("thing", "to"),
    [(piece(mass=2.0), 0.005), (piece(at=(0.4, 0, 0.8)), 0.005), (piece(), 0.0215)],
    ids=["too heavy", "elsewhere", "only touched"],
)
def test_what_is_not_held(thing, to):
    cast = cast_with(thing)
    assert squeeze(cast, to, 0.0225) == pytest.approx(to)
    assert cast.loads == {}


def test_a_grasped_thing_is_made_anew_for_the_hand_where_gazebo_last_had_it():
    cast = cast_with(block := piece(at=(0.4, 0, 0.8)))
    roster = Roster(cast, 2)
    assert list(roster.update(0.0).new) == ["thing_0"]
    roster.report("thing_0", 0.1, IN_HAND, (0, 0, 0, 1))
    squeeze(cast, 0.005, 0.0225)
    changes = roster.update(0.6)
    assert (changes.gone, list(changes.new)) == (["thing_0"], ["load_of_left_hand"])
    assert f"<pose>{round(IN_HAND[0], 9):.9g} " in changes.new["load_of_left_hand"]
    roster.report("thing_0", 0.7, (9, 9, 9), (0, 0, 0, 1))
    assert block.at(1.0).position == IN_HAND

    del cast.pieces["block"]  # someone takes it
    cast.plan(0.7)
    assert (cast.loads, roster.update(0.7).gone) == ({}, ["load_of_left_hand"])


def test_what_finds_no_name_is_told_of_and_comes_in_once_one_is_free():
    cast = cast_with(piece("ball"), piece("cup"))
    roster = Roster(cast, 1)
    roster.update(0.0)
    assert roster.left_out == ["cup"]
    del cast.pieces["ball"]
    assert roster.update(0.1).new == {}  # Gazebo may not yet have removed the last of that name
    assert (list(roster.update(0.2).new), roster.left_out) == (["thing_0"], [])


def test_a_figure_is_steered_by_where_gazebo_has_it():
    cast = cast_with()
    cast.figures = [ann := Thing("Ann", (1, 0, 0.8), kind=Kind.BODY)]
    roster = Roster(cast, 1)
    roster.update(0.0)
    cast.figures = [replace(ann, position=(1.1, 0, 0.8))]
    assert roster.steer(0.0)["figure_0"] == pytest.approx([1, 0, 0])
    roster.report("figure_0", 0.08, (1.06, 0, 0.8), (0, 0, 0, 1))  # it set off late
    assert roster.steer(0.1)["figure_0"] == pytest.approx([0.2, 0, 0])


def test_the_truth_is_gazebos_and_nothing_falls_by_itself():
    table = GazeboTable(load_profile("bert2"))
    table.perform("add", object="toy", place="left")
    toy = table.cast.pieces["toy"]
    toy.add(0.1, replace(toy.at(0), position=(0.44, -0.26, 0.9725)))
    table.advance(1.0)
    assert (table.truth()["toy"].place, table.truth()["toy"].height) == (
        "right",
        pytest.approx(0.2),
    )
    with pytest.raises(Refused, match="only in the built-in simulator"):
        table.stage("shove")


def test_it_says_what_is_missing(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("AMENT_PREFIX_PATH", "")
    with pytest.raises(
        BadInput, match=r"Gazebo and ros_gz_bridge cannot be found.*ros-jazzy-ros-gz"
    ):
        programs.find()


def test_a_service_that_fails_with_status_0_has_failed(stand_in, monkeypatch, tmp_path):
    (gz := tmp_path / "gz").write_text("#!/bin/sh\necho Service call timed out >&2\n")
    gz.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    with pytest.raises(Unavailable, match="remove failed: Service call timed out"):
        programs.Programs("world", 0).remove("thing_0")
