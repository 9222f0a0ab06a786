"""`tandem new`, `check` and `reference`, as someone who extends the stack meets them."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tandem_core.profile import load_profile, robots

REFERENCE = Path(__file__).parent.parent / "docs" / "reference.md"


@pytest.fixture(autouse=True)
def own_data_home(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


@pytest.fixture
def new(tandem, tmp_path):
    """`new(*arguments)` writes something, runs the test that came with it, and gives the files."""

    def run(*arguments):
        made = tandem("new", *arguments, cwd=tmp_path)
        assert made.returncode == 0, made.stderr
        files = [tmp_path / line for line in made.stdout.splitlines()[:-1]]
        command = [sys.executable, "-m", "pytest", "-q", files[-1]]
        tested = subprocess.run(command, capture_output=True, text=True, timeout=500, cwd=tmp_path)
        assert "1 passed" in tested.stdout, tested.stdout + tested.stderr
        return files

    return run


def test_a_new_skill_is_a_command_and_a_step_of_a_plan_in_either_role(new, play, tandem):
    skill, _ = new("skill", "bless", "--robot", "bert2")
    steps = """
    - say: Learn a shared plan called the rite.
    - say: Larry blesses the toy.
    - say: Robert blesses the die.
    - say: It is finished.
    - say: Let's do the rite. I go first.
    - expect: your turn.*bless the toy
    - do: {action: touch, object: toy}
    - expect: we did it
    """
    things = [
        {"id": "toy", "name": "toy", "shape": "ball", "at": "left"},
        {"id": "die", "name": "die", "shape": "block", "at": "right"},
    ]
    scenario = {"robot": "bert2", "things": things, "people": ["Larry"]}
    assert play(scenario | {"steps": yaml.safe_load(steps)})["touched"] == ["die"]

    skill.write_text(edited := skill.read_text() + "# mine\n")
    again = tandem("new", "skill", "bless", "--robot", "bert2")
    assert (again.returncode, skill.read_text()) == (2, edited)


def test_soar_finds_a_thing_so_that_a_new_skill_can_be_used_on_it(new):
    skill, _ = new("skill", "bless", "--robot", "reem")
    assert "$agent finds $object" in skill.read_text()


def test_a_robot_with_no_arms_gets_a_skill_that_speaks(new):
    assert new("skill", "cheer", "--robot", "muecas")[0].parent.name == "dialogue"


def test_a_new_robot_has_a_body_of_its_own_and_is_sound(new, tandem):
    *_, profile, _ = files = new("robot", "robby")
    assert {file.name for file in files} >= {"robby.urdf", "robby_body.yaml"}
    assert "Robby is sound" in tandem("check", "--robot", profile).stdout


def changed(folder, **keys):
    profile = yaml.safe_load(load_profile("bert2").path.read_text())
    for key, values in keys.items():
        profile[key] = profile.get(key, {}) | values
    (file := folder / "changed.yaml").write_text(yaml.safe_dump(profile))
    return file


def faults(tandem, *arguments, **options):
    checked = tandem("check", "--json", *arguments, **options)
    found = json.loads(checked.stdout)["faults"]
    assert checked.returncode == bool(found)
    return "\n".join(found)


def test_a_new_node_builds_joins_a_profile_and_is_checked(new, tandem, tmp_path):
    source = new("node", "tally")[-2]
    site = tmp_path / "site"
    site.mkdir()
    build = [sys.executable, "setup.py", "-q", "egg_info", "--egg-base", site]
    subprocess.run(build, cwd=tmp_path / "tally", check=True, timeout=120)
    path = os.pathsep.join([str(site), str(tmp_path / "tally"), os.environ["PYTHONPATH"]])
    there = {"env": os.environ | {"PYTHONPATH": path, "PYTHONDONTWRITEBYTECODE": "1"}}
    robot = ("--robot", changed(tmp_path, processes={"mine": ["tally"]}))

    assert not faults(tandem, *robot, **there)
    assert "100" in faults(tandem, *robot, "--set", "tally.shortest=0", **there)
    source.write_text(source.read_text().replace('(String, "dialogue', '(Int32, "dialogue'))
    assert "dialogue/said has different types" in faults(tandem, *robot, **there)


def test_a_missing_node_and_a_missing_skill_are_found_before_launch(tandem, tmp_path):
    found = faults(tandem, "--robot", "bert2", "--without", "egosphere")
    assert "nothing provides the topic egosphere/scene" in found
    plan = {"format": 1, "kind": "program", "name": "visit", "steps": [{"do": "go_to"}]}
    (file := tmp_path / "visit.yaml").write_text(yaml.safe_dump(plan))
    assert "go_to" in faults(tandem, "--robot", "bert2", "--plan", file)


@pytest.mark.parametrize("robot", robots())
def test_every_robot_is_sound(tandem, robot):
    assert not faults(tandem, "--robot", robot)


def test_the_reference_is_up_to_date(tandem):
    advice = "run: ./tandem reference > docs/reference.md"
    assert tandem("reference").stdout == REFERENCE.read_text(), advice
