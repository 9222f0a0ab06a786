import functools
import math
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from tandem_core.errors import BadInput
from tandem_core.profile import load_profile, robots
from tandem_description.tree import pose
from tandem_floor.stage import Stage
from tandem_gazebo import scenery
from tandem_gazebo.floor import GazeboFloor
from tandem_gazebo.robot import robot_model
from tandem_gazebo.roster import Roster
from tandem_gazebo.table import GazeboTable
from tandem_gazebo.world import write_files
from tandem_sim.catalogue import SHAPES

MOVING = [name for name in robots() if load_profile(name).body or load_profile(name).base]

# What each system of gz-sim 8 sends or takes on the topic of each of its parameters.
SPOKEN = {
    ("DetachableJoint", "attach_topic"): ("Empty", "ROS_TO_GZ"),
    ("DetachableJoint", "detach_topic"): ("Empty", "ROS_TO_GZ"),
    ("DetachableJoint", "output_topic"): ("StringMsg", "GZ_TO_ROS"),
    ("DiffDrive", "topic"): ("Twist", "ROS_TO_GZ"),
    ("DiffDrive", "odom_topic"): ("Odometry", "GZ_TO_ROS"),
    ("JointStatePublisher", "topic"): ("Model", "GZ_TO_ROS"),
    ("JointTrajectoryController", "topic"): ("JointTrajectory", "ROS_TO_GZ"),
    ("PosePublisher", "topic"): ("Pose_V", "GZ_TO_ROS"),
    ("VelocityControl", "topic"): ("Twist", "ROS_TO_GZ"),
}


@functools.cache
def cast_of(robot):
    """With a person, and a thing of each shape."""
    profile = load_profile(robot)
    if profile.simulator == "floor":
        simulation = GazeboFloor(profile)
        Stage(simulation).enter("Ann")
        for number, shape in enumerate(SHAPES):
            Stage(simulation).add(shape, f"2 {1 + number / 4}", shape=shape)
    else:
        simulation = GazeboTable(profile)
        simulation.perform("enter", who="Ann")
        for shape in SHAPES:
            simulation.perform("add", object=shape, shape=shape)
        simulation.perform("add", object="gift", shape="cup", place="person")
    simulation.prepare()
    return simulation.cast


def has_checker(tool):
    command = [tool, "sdf", "--help"]
    found = shutil.which(tool) and subprocess.run(command, capture_output=True, timeout=120)
    return found and b"--check" in found.stdout


@pytest.fixture(scope="module")
def complaints():
    """All that the checker prints, since it can report an error and still exit with 0."""
    tool = next((name for name in ("ign", "gz") if has_checker(name)), None)
    if tool is None:
        pytest.skip("there is no SDF checker; install libsdformat-dev and ignition-tools")

    def check(file):
        command = [tool, "sdf", "--check", file]
        done = subprocess.run(command, capture_output=True, text=True, timeout=300)
        lines = [line for line in (done.stdout + done.stderr).splitlines() if line.strip()]
        said = [line for line in lines if "tools-backward" not in line]
        return [] if said == ["Valid."] and not done.returncode else said or ["nothing"]

    return check


@pytest.mark.parametrize("robot", MOVING)
def test_every_world_is_valid_sdf(robot, complaints, tmp_path):
    world, _, _ = write_files(cast_of(robot), tmp_path, 12)
    assert ElementTree.parse(world).getroot().get("version") == "1.9"
    assert complaints(world) == []


def test_the_models_that_stand_alone_are_valid_sdf(complaints, tmp_path):
    _, robot, _ = write_files(cast_of("trisk"), tmp_path, 12)
    new = Roster(cast_of("trisk"), 12).update(0.0).new
    for name in ("thing_3", "figure_0"):
        (file := tmp_path / f"{name}.sdf").write_text(new[name])
        assert complaints(file) == []
    assert complaints(robot) == []


@pytest.mark.parametrize("flaw", [("<mass>", "<mass>heavy"), ('"1.9"', '"1.99"')])
def test_the_check_can_fail(flaw, complaints, tmp_path):
    (file := tmp_path / "thing.sdf").write_text(
        Roster(cast_of("trisk"), 1).update(0.0).new["thing_0"].replace(*flaw)
    )
    assert complaints(file)


@pytest.mark.parametrize("robot", ["trisk", "reem"])
def test_every_element_is_one_that_sdf_has(robot, tmp_path):
    """The checker passes over one that is misspelt."""
    folder = next(Path("/usr/share").glob("sdformat*/1.9"), None)
    if folder is None:
        pytest.skip("SDF's specification is not installed; it comes with libsdformat-dev")

    @functools.cache
    def read(name):
        if not (folder / name).exists():  # Debian leaves one out
            return ElementTree.Element("element")
        return ElementTree.fromstring(
            re.sub(r"(?s)<description>.*?</description>", "", (folder / name).read_text())
        )

    def unknown(element, rule):
        rules = [
            *rule.findall("element"),
            *(read(i.get("filename")) for i in rule.findall("include")),
        ]
        known = {child.get("name"): child for child in rules}
        for child in element:
            if child.tag not in known:
                yield f"{element.tag}/{child.tag}"
            elif child.tag != "plugin":
                yield from unknown(child, known[child.tag])

    world = ElementTree.parse(write_files(cast_of(robot), tmp_path, 12)[0]).find("world")
    ElementTree.SubElement(world.find("model/link"), "gravty")
    assert list(unknown(world, read("world.sdf"))) == ["link/gravty"]


@pytest.mark.parametrize("robot", MOVING)
def test_the_bridge_carries_what_the_systems_speak_and_nothing_else(robot, tmp_path):
    file, _, bridge = write_files(cast_of(robot), tmp_path, 1)
    world, spoken = ElementTree.parse(file), set()
    for plugin in world.iter("plugin"):
        system = plugin.get("name").rpartition("::")[2]
        spoken |= {(e.text, *SPOKEN[system, e.tag]) for e in plugin if e.tag.endswith("topic")}
        spoken |= {(e.get("topic"), "Empty", "ROS_TO_GZ") for e in plugin.findall("input")}
        if load := plugin.findtext("child_model"):
            spoken.add((f"/model/{load}/pose", "Pose_V", "GZ_TO_ROS"))
    outputs = {
        "gpu_lidar": {"": "LaserScan"},
        "rgbd_camera": dict.fromkeys(("/image", "/depth_image"), "Image"),
    }
    for sensor in world.iter("sensor"):
        for ending, kind in outputs[sensor.get("type")].items():
            spoken.add((sensor.findtext("topic") + ending, kind, "GZ_TO_ROS"))
    assert spoken == {
        (entry["gz_topic_name"], entry["gz_type_name"].removeprefix("gz.msgs."), entry["direction"])
        for entry in yaml.safe_load(bridge.read_text())
    }


@pytest.mark.parametrize("robot", ["icub", "trisk", "reem"])
def test_the_model_moves_as_the_body_does(robot):
    """Gazebo's joints count from rest, and a joint's frame is its child's."""
    body, model = cast_of(robot).setting.body, robot_model(cast_of(robot).setting)
    rng = np.random.default_rng(1)
    posture = {name: rng.uniform(joint.lower, joint.upper) for name, joint in body.joints.items()}
    rests = {
        link.get("name"): pose(
            *np.array(link.findtext("pose", "0 0 0 0 0 0").split(), float).reshape(2, 3)
        )
        for link in model.findall("link")
    }
    moved, true = {"base_link": np.eye(4)}, body.link_poses(posture)
    for joint in (j for j in model.findall("joint") if j.get("name") in posture):
        name, parent, child = joint.get("name"), joint.findtext("parent"), joint.findtext("child")
        own, counted = body.joints[name], posture[name] - body.rest[name]
        assert np.allclose(np.array(joint.findtext("axis/xyz").split(), float), own.axis)
        assert float(joint.findtext("axis/limit/lower")) + body.rest[name] == pytest.approx(
            own.lower, abs=1e-6
        )
        step = np.linalg.inv(rests[parent]) @ rests[child] @ own.motion(counted)
        moved[child] = moved[parent] @ step
        assert np.allclose(moved[child], true[child.removeprefix("link_")], atol=1e-5)
    assert len(moved) == len(posture) + 1


def test_a_walkers_feet_do_not_drag():
    links = robot_model(cast_of("nao").setting).findall("link")
    felt = {link.get("name") for link in links if link.findall("collision")}
    assert felt == {"base_link", "chassis_left_wheel", "chassis_right_wheel"}


def test_things_stand_on_the_table_with_their_own_masses(tmp_path):
    world = ElementTree.parse(write_files(cast_of("bert2"), tmp_path, 12)[0])
    block = world.find("world/model[@name='thing_1']")
    assert float(block.findtext("pose").split()[2]) == pytest.approx(0.75 + 0.045 / 2)
    assert float(block.findtext("link/inertial/mass")) == pytest.approx(0.05, abs=0.001)
    top = scenery.table_room(load_profile("bert2").workspace)[0]
    assert top.origin[2, 3] + top.size[2] / 2 == pytest.approx(0.75)
    assert not world.findall("world/model[@name='figure_0']/link/collision")


@given(arrays(bool, st.tuples(st.integers(1, 8), st.integers(1, 8))))
def test_rectangles_tile_the_cells(cells):
    covered = np.zeros(cells.shape, int)
    for left, bottom, right, top in scenery.rectangles(cells):
        covered[bottom:top, left:right] += 1
    assert (covered == cells).all()


def test_walls_and_furniture_are_where_the_map_has_them():
    site = load_profile("reem").load_site()
    _, *solids = scenery.site_room(site)
    assert len(solids) < 60
    rng = np.random.default_rng(0)
    cells = rng.integers(0, site.grid.cells.shape[::-1], (4000, 2))
    points = np.column_stack([site.grid.to_points(cells), np.tile((0.3, 1), (len(cells), 1))])
    inside = np.zeros(len(cells), bool)
    for solid in solids:
        local = (points @ np.linalg.inv(solid.origin).T)[:, :3]
        inside |= (np.abs(local) <= np.divide(solid.size, 2) + 1e-6).all(axis=1)
    assert (inside != site.grid.occupied[cells[:, 1], cells[:, 0]]).mean() < 0.01
    assert sum(math.isclose(solid.size[2], 0.75) for solid in solids) == 9


def test_a_folder_that_cannot_be_written_to_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(BadInput, match=r"file.*: cannot be written to"):
        write_files(cast_of("bert2"), tmp_path / "file", 1)
