"""The decisions that `./tandem` makes before any dependency exists."""

import os
import platform
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def bootstrap(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    import bootstrap.main

    return bootstrap


def ros_install(folder, *packages):
    index = folder / "share/ament_index/resource_index/packages"
    index.mkdir(parents=True)
    for package in packages:
        (index / package).touch()
    return str(folder)


def test_a_sourced_ros_is_used_and_only_what_it_lacks_is_stood_in_for(
    bootstrap, monkeypatch, tmp_path
):
    prefix = ros_install(tmp_path, "rclpy", "tf2_msgs")
    monkeypatch.setenv("AMENT_PREFIX_PATH", os.pathsep.join([str(bootstrap.steps.VENV), prefix]))
    assert bootstrap.environment.sourced_ros() == [prefix]
    built = {package.name for package in bootstrap.workspace.packages([prefix])}
    assert {"tandem_msgs", "hri_msgs"} <= built
    assert "tf2_msgs" not in built


def test_tandems_own_environment_is_not_taken_for_a_ros_install(bootstrap, monkeypatch):
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(bootstrap.steps.VENV))
    assert bootstrap.environment.sourced_ros() == []


def test_another_processor_is_pointed_to_a_ros_install(bootstrap, monkeypatch):
    monkeypatch.setattr(platform, "machine", lambda: "aarch64")
    with pytest.raises(bootstrap.steps.SetupError, match=r"x86_64.*aarch64.*Install ROS 2 Jazzy"):
        bootstrap.environment.require_ros([])


def test_a_missing_system_package_is_named_with_its_command(bootstrap, monkeypatch, capsys):
    system = bootstrap.system
    monkeypatch.setattr(system, "_as_root", lambda: None)
    system.provide([system.Need("sound", lambda: False, "noise", "noise", essential=False)])
    assert re.search("missing: sound. Install with: sudo .* noise", capsys.readouterr().err)
    with pytest.raises(bootstrap.steps.SetupError, match=r"sudo .* cmake"):
        system.provide([system.Need("CMake", lambda: False, "cmake", "cmake")])


def test_every_requirement_is_pinned():
    def names(file):
        found = re.findall(r"^[\w.-]+", file.read_text(), re.MULTILINE)
        return {name.lower().replace("_", "-") for name in found}

    wanted = set().union(*map(names, ROOT.glob("requirements/*.in")))
    assert wanted - names(ROOT / "requirements/pins.txt") == set()


def test_each_package_declares_the_workspace_packages_that_it_imports():
    packages = {manifest.parent.name: manifest for manifest in ROOT.glob("src/*/*/package.xml")}
    undeclared = set()
    for name, manifest in packages.items():
        source = "".join(file.read_text() for file in manifest.parent.glob(f"{name}/**/*.py"))
        imported = set(re.findall(r"^\s*(?:from|import) (\w+)", source, re.MULTILINE))
        ros = {
            module
            for module in imported
            if module in packages or module.endswith(("_msgs", "_srvs"))
        }
        undeclared |= {(name, other) for other in ros if f">{other}<" not in manifest.read_text()}
    assert undeclared == set()
