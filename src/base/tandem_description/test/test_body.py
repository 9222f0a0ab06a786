import gzip
from pathlib import Path
from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_core.files import shipped
from tandem_description import CAMERA, load_body, urdf
from tandem_description.tree import link_poses

BODIES = shipped("config", "bodies")

ARM = """<?xml version="1.0"?>
<robot name="crane">
  <link name="base_link">
    <collision><geometry><cylinder radius="0.05" length="0.2"/></geometry></collision>
  </link>
  <link name="boom"><collision><geometry><mesh filename="boom.stl"/></geometry></collision></link>
  <link name="mast"/><link name="flag"/>
  <joint name="slew" type="continuous">
    <parent link="base_link"/><child link="boom"/><origin xyz="0 0 1"/><axis xyz="0 0 2"/>
  </joint>
  <joint name="pan" type="revolute">
    <parent link="base_link"/><child link="mast"/><axis xyz="0 0 1"/>
    <limit lower="-1" upper="1" velocity="0.5" effort="3"/>
  </joint>
  <joint name="wave" type="fixed"><parent link="mast"/><child link="flag"/></joint>
</robot>
"""

BODY = f"""format: 1
name: crane
urdf: crane.urdf
controllers:
  arm: {{joints: [slew], velocity: 1, acceleration: 2}}
  head: {{joints: [pan], velocity: 1, acceleration: 2}}
arms:
  only: {{controllers: [arm], hand: {BODIES / "hand.yaml"}, mount: {{link: boom, at: [0.5, 0, 1]}}}}
head: {{controller: head, camera: {{link: mast, at: [0, 0, 2]}}}}
shapes:
  boom:
    - {{capsule: 0.02, at: [0, 0, 1], to: [0.5, 0, 1]}}
rest: {{pan: 0.5}}
"""


def crane(folder, body=BODY, arm=ARM):
    (folder / "crane.urdf").write_text(arm)
    (folder / "crane.yaml").write_text(body)
    return load_body(folder / "crane.yaml")


def bent(body):
    rng = np.random.default_rng(0)
    return {name: rng.uniform(joint.lower, joint.upper) for name, joint in body.joints.items()}


def test_a_urdf_from_elsewhere_becomes_a_body(tmp_path):
    body = crane(tmp_path)
    assert list(body.joints) == ["slew", "pan", "only_hand_thumb", "only_hand_fingers"]
    assert body.joints["pan"].velocity == 0.5
    assert "flag" not in body.links
    assert body.links["crane_base_link"].shapes[0].size == (0.1, 0.1, 0.2)
    poses = body.link_poses({"slew": np.pi / 2})
    assert poses["only_hand_centre"][:3, 3] == pytest.approx((0, 0.5, 0.898))
    assert poses[CAMERA][:3, 0] == pytest.approx((np.cos(0.5), np.sin(0.5), 0))
    row = [link for link, _ in body.shapes].index("boom")
    boom = body.shape_poses({"slew": np.pi / 2})[row]
    assert boom[:3, 3] == pytest.approx((0, 0.25, 1))
    assert boom[:3, 2] == pytest.approx((0, 1, 0))


@pytest.mark.parametrize(("name", "joints"), [("icub", 20), ("bert2", 18)])
def test_mujoco_and_the_published_urdf_agree_with_the_body(name, joints, tmp_path):
    body = load_body(BODIES / f"{name}.yaml")
    assert len([joint for joint in body.joints if "_hand_" not in joint]) == joints
    assert body.approximate == (name == "bert2")
    positions, model = bent(body), body.spec().compile()
    data = mujoco.MjData(model)
    for joint, position in positions.items():
        data.joint(joint).qpos = position
    mujoco.mj_kinematics(model, data)
    (tmp_path / "out.urdf").write_text(body.urdf)
    published = link_poses(urdf.read(tmp_path / "out.urdf"), positions)
    for link, pose in body.link_poses(positions).items():
        assert data.body(link).xpos == pytest.approx(pose[:3, 3], abs=1e-6)
        assert published[link] == pytest.approx(pose, abs=1e-5)


def test_icub_keeps_its_makers_kinematics():
    body = load_body(BODIES / "icub.yaml")
    path = urdf.locate("package://iCub/robots/iCubGazeboV2_5/model.urdf", Path())
    model = mujoco.MjSpec.from_string(_without_meshes(path.read_text())).compile()
    data, positions = mujoco.MjData(model), bent(body)
    for joint in (joint for joint in positions if "_hand_" not in joint):
        data.joint(joint).qpos = positions[joint]
    mujoco.mj_kinematics(model, data)
    poses = body.link_poses(positions)
    for link in ("l_hand", "r_hand", "head"):
        ours = np.linalg.inv(poses["root_link"]) @ poses[link]
        assert ours[:3, 3] == pytest.approx(data.body(link).xpos, abs=1e-5)


def _without_meshes(text):
    robot = ElementTree.fromstring(text)
    for link in robot.findall("link"):
        link[:] = link.findall("inertial")
    robot[:] = robot.findall("link") + robot.findall("joint")
    return ElementTree.tostring(robot, encoding="unicode")


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace('"1.0"?', '"1.0" encoding="UTF-16"?').encode("utf-16"),
        lambda text: gzip.compress(f"\n\n{text}".encode()),
    ],
)
def test_a_urdf_may_be_saved_in_any_usual_way(tmp_path, save):
    expected = crane(tmp_path).urdf
    (tmp_path / "crane.urdf").write_bytes(save(ARM))
    assert load_body(tmp_path / "crane.yaml").urdf == expected


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format: 1", "format: 2", "has format 2"),
        ("[slew]", "[slow]", "controllers.arm.joints: there is no 'slow'; did you mean 'slew'"),
        ("[pan]", "[pan, slew]", "the joint 'slew' appears twice"),
        ("link: mast", "link: most", "head.camera.link: there is no 'most'"),
        ("pan: 0.5", "pan: 5", "rest.pan: 5 is outside the joint's limits, -1 to 1"),
        (", to: [0.5, 0, 1]", "", "a capsule, and nothing else, runs from"),
        ("crane.urdf", "absent.urdf", "absent.urdf: cannot be read"),
        ("</robot>", "", "crane.urdf: line 17.*not XML"),
        ('"0 0 2"', '"0 nan 2"', "link 'boom' or its joint: <axis xyz> needs 3"),
        ('"continuous"', '"floating"', "type 'floating' is not supported"),
        ('length="0.2"', 'length="0"', "a shape needs a size"),
        ('<parent link="mast"/>', '<parent link="flag"/>', "form one tree"),
        ('<child link="flag"/>', '<child link="boom"/>', "form one tree"),
        ("<robot", '<!DOCTYPE r [<!ENTITY a SYSTEM "b">]><robot', "a is not plain text"),
    ],
)
def test_a_faulty_file_is_refused_with_its_place(tmp_path, old, new, message):
    with pytest.raises(BadInput, match=message):
        crane(tmp_path, BODY.replace(old, new), ARM.replace(old, new))
