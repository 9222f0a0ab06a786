"""The main job and the scenarios in `scenarios/`, on the whole stack, judged by the simulator."""

from pathlib import Path

import pytest

from tandem_bringup.benchmarks import main_job

SCENARIOS = Path(__file__).parent / "scenarios"


def test_the_demo_ends_with_the_true_state_as_it_should_be(tandem):
    done = tandem("demo")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "iCub: I saw Ann cover the toy with the box." in done.stdout
    assert "true: the toy is at left" in done.stdout


@pytest.mark.parametrize("file", sorted(SCENARIOS.glob("*.yaml")), ids=lambda file: file.stem)
def test_scenario(play, file):
    assert play(file)["ok"]


@pytest.mark.parametrize("seed", [0, 1])
def test_the_main_job_with_other_words_things_and_people(seed):
    assert [part.failures for part in main_job.trial(seed)] == [[], []]


def test_the_outcome_is_as_the_contract_gives_it_and_knowledge_outlasts_the_robot(play, tmp_path):
    things = [
        {"id": "a", "name": "die", "shape": "block", "colour": "green", "at": "middle"},
        {"id": "b", "name": "hood", "shape": "box", "colour": "orange", "at": "left"},
    ]
    hide = {"do": {"who": "Kim", "action": "cover", "object": "a", "with": "b"}}
    scene = {"things": things, "people": ["Kim"]}
    teaching = [{"say": "Watch my actions."}, hide, {"say": "Kim blicked the die with the hood."}]
    folder = ("--knowledge", tmp_path / "knowledge")
    play({"robot": "icub", **scene, "steps": teaching}, *folder, "--seed", 3)

    steps = [{"say": "Touch the die."}, hide]
    outcome = play({"robot": "icub", **scene, "steps": steps}, *folder, "--robot", "bert2")
    assert outcome["recognized"] == [{"action": "blick", "agent": "Kim", "objects": ["a", "b"]}]
    assert outcome["touched"] == ["a"]
    assert outcome["things"]["a"] == {
        "at": pytest.approx([0.0, 0.5], abs=0.05),
        "place": "middle",
        "height": pytest.approx(0.0, abs=0.002),
        "held_by": None,
        "on": None,
        "covered_by": "b",
    }
    assert outcome["transcript"][0]["speaker"] == "robot"
    assert "BERT2" in outcome["transcript"][0]["text"]


def test_an_unmet_expectation_gives_status_1(tandem, tmp_path):
    (tmp_path / "s.yaml").write_text(
        "robot: bert2\nthings: [{id: a}]\n"
        "steps: [{say: Hello}, {expect: goodbye}, {check: {a: {place: left}}}]"
    )
    done = tandem("play", "s.yaml", cwd=tmp_path)
    assert done.returncode == 1
    assert "steps[1]: expected /goodbye/" in done.stdout
    assert "steps[2]: a.place should be left, and is middle" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["play", "missing.yaml"], "missing.yaml: cannot be read"),
        (["play", "broken.yaml"], "broken.yaml: line 2"),
        (["play", "fine.yaml", "--robot", "hal"], "no robot is called 'hal'"),
        (["play", "fine.yaml", "--set", "executive.give_up=soon"], "give_up: must be float"),
        (["up", "--robot", "hal"], "no robot is called 'hal'"),
        (["bench", "nothing"], "no benchmark is called 'nothing'"),
    ],
)
def test_bad_input_gives_status_2_and_its_cause(tandem, tmp_path, arguments, message):
    (tmp_path / "broken.yaml").write_text("robot: icub\nsteps: [}")
    (tmp_path / "fine.yaml").write_text("robot: bert2")
    done = tandem(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout.count("Hello")) == (2, 0)
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_only_the_player_asks_for_the_simulators_truth():
    sources = Path(__file__).parents[1].glob("src/*/*/tandem_*/**/*.py")
    askers = {file.parts[-2] for file in sources if "sim/truth" in file.read_text()}
    assert askers == {"tandem_sim", "tandem_floor", "tandem_bringup"}
