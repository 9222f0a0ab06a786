"""Whole robots with `--sim gazebo`, against the stand-in for Gazebo and its bridge."""

import os
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tandem_bringup.layout import Layout
from tandem_core.files import shipped
from tandem_core.profile import load_profile

STAND_IN = Path(__file__).parent.parent / "src/platform/tandem_gazebo/test/stand_in"


@pytest.fixture
def _stand_in(tmp_path, monkeypatch):
    for name, folder in (("PATH", STAND_IN / "bin"), ("AMENT_PREFIX_PATH", STAND_IN)):
        monkeypatch.setenv(name, str(folder), prepend=os.pathsep)
    monkeypatch.setenv("STAND_IN_SPOOL", str(tmp_path))


@pytest.mark.usefixtures("_stand_in")
def test_the_table(play):
    outcome = play(shipped("config", "scenarios", "gazebo", "table.yaml"), "--sim", "gazebo")
    assert outcome["touched"] == ["toy", "box"]
    assert outcome["things"]["toy"]["at"] == pytest.approx([-0.75, 0.5], abs=0.1)
    assert outcome["things"]["box"]["height"] > 0.05


@pytest.mark.usefixtures("_stand_in")
def test_the_flat(play):
    outcome = play(shipped("config", "scenarios", "gazebo", "flat.yaml"), "--sim", "gazebo")
    assert outcome["things"]["coke"]["height"] == pytest.approx(0.75, abs=0.005)


@pytest.mark.usefixtures("_stand_in")
def test_gazebo_takes_the_simulators_place_and_its_parameters():
    settings = {"gazebo.window": True, "floor.visitors": 2}
    layout = Layout(load_profile("rackham"), "gazebo", seed=3, lockstep=(), settings=settings)
    assert layout.groups()["simulator"] == ["gazebo"]
    given = layout.parameters("gazebo")
    assert (given["window"], given["visitors"], given["seed"]) == (True, 2, 3)
    assert not given["use_sim_time"]
    assert "simulator" not in given["followers"]


def test_without_gazebo_it_says_so(tandem, tmp_path):
    done = tandem("up", "--sim", "gazebo", env=os.environ | {"PATH": str(tmp_path)})
    assert done.returncode == 2
    assert "cannot be found. On ROS 2 Jazzy, install ros-jazzy-ros-gz" in done.stderr


def test_the_files_are_written_with_a_scenes_things_and_people(tandem, tmp_path):
    done = tandem("gazebo", tmp_path / "flat", "--robot", "reem")
    names = [Path(line).name for line in done.stdout.splitlines()]
    assert names == ["world.sdf", "robot.sdf", "bridge.yaml"], done.stderr
    models = ElementTree.parse(tmp_path / "flat" / "world.sdf").findall("world/model")
    kinds = [model.get("name").partition("_")[0] for model in models]
    assert kinds == ["room", "robot", *["thing"] * 8, *["figure"] * 3]
