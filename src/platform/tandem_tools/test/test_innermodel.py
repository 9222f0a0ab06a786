"""InnerModel's left-handed millimetres become URDF's right-handed metres."""

import math
from xml.etree import ElementTree

import pytest

from tandem_core.errors import BadInput
from tandem_tools.commands.innermodel import import_innermodel

ROBOT = """<innerModel>
  <transform id="base" tx="100" ty="200" tz="300" ry="1.5707963">
    <joint id="pan" ty="1000" axis="y" min="-1" max="2" port="10067">
      <camera id="eye" width="640" height="480" focal="480"/>
      <include path="hand.xml"/>
    </joint>
  </transform>
</innerModel>"""
HAND = '<innerModel><translation id="hand" tz="50"/></innerModel>'


@pytest.fixture
def imported(tmp_path):
    def run(text=ROBOT, hand=HAND):
        (tmp_path / "robot.xml").write_text(text)
        (tmp_path / "hand.xml").write_text(hand)
        import_innermodel(tmp_path / "robot.xml", tmp_path / "robot.urdf")
        joints = ElementTree.parse(tmp_path / "robot.urdf").findall("joint")
        return {joint.find("child").get("link"): joint for joint in joints}

    return run


def numbers(joint, tag, key):
    return [float(word) for word in joint.find(tag).get(key).split()]


def test_frames_joints_and_included_files_are_carried_over(imported):
    joints = imported()
    assert numbers(joints["base"], "origin", "xyz") == pytest.approx([0.3, -0.1, 0.2])
    pan = joints["pan"]
    assert pan.get("type") == "revolute"
    assert numbers(pan, "origin", "xyz") == pytest.approx([0, 0, 1])
    # A positive turn about InnerModel's y is to the right, which is a negative yaw.
    assert numbers(joints["base"], "origin", "rpy") == pytest.approx([0, 0, -math.pi / 2], abs=1e-4)
    assert numbers(pan, "axis", "xyz") == [0, 0, -1]
    assert numbers(pan, "limit", "lower") + numbers(pan, "limit", "upper") == [-1, 2]
    assert joints["hand"].find("parent").get("link") == "pan"
    assert numbers(joints["hand"], "origin", "xyz") == pytest.approx([0.05, 0, 0])


@pytest.mark.parametrize(
    ("robot", "hand", "cause"),
    [
        (ROBOT.replace('ty="200"', 'ty="high"'), HAND, "high"),
        (ROBOT.replace("<camera", "<camra"), HAND, "camera"),
        (ROBOT, HAND.replace("hand", "base"), "base"),
        (ROBOT, '<innerModel><include path="hand.xml"/></innerModel>', "itself"),
    ],
)
def test_a_wrong_model_is_refused_and_nothing_is_written(imported, tmp_path, robot, hand, cause):
    with pytest.raises(BadInput, match=cause):
        imported(robot, hand)
    assert not (tmp_path / "robot.urdf").exists()
