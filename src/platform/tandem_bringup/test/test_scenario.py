import pytest

from tandem_bringup.flaws import refuse_flaws
from tandem_bringup.scenario import load_scenario
from tandem_core.errors import BadInput
from tandem_core.files import shipped
from tandem_core.profile import load_profile
from tandem_core.site import Site

SCENE = "robot: icub\nthings: [{id: a, shape: Ball, at: [0.3, 0.8]}]\npeople: [Larry]\nsteps:\n"


def load(tmp_path, text):
    path = tmp_path / "s.yaml"
    path.write_text(text)
    scenario = load_scenario(path)
    for depth, part in enumerate(scenario.parts()):
        refuse_flaws(part, load_profile("icub"), Site(), path, depth)
    return scenario


def test_yes_and_no_are_words_and_wait_has_two_meanings(tmp_path):
    scenario = load(tmp_path, SCENE + "- say: Yes\n- {say: no, wait: no}\n- wait: 0.5\n- say: 42")
    assert [(cue.say, cue.waits) for cue in scenario.steps] == [
        ("Yes", True),
        ("no", False),
        (None, True),
        ("42", True),
    ]
    assert (scenario.things[0].shape, scenario.things[0].at) == ("ball", "0.3 0.8")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SCENE + "- sya: hello", r"line 5, steps\[0\].sya: no such key"),
        (
            SCENE + "- say: a\n- expect: '('",
            r"line 6, steps\[1\].expect: .*not a regular expression",
        ),
        (SCENE + "- {say: a, expect: b}", "exactly one of"),
        (SCENE + "- wait: -1", "takes seconds"),
        (SCENE + "- wait: .nan", "takes seconds"),
        (SCENE + "- {say: a, wait: 3}", "true or false"),
        (SCENE + "- do: {action: tuch, object: a}", "line 5.*did you mean 'touch'"),
        (SCENE + "- do: {action: cover, object: a}", "needs `with`"),
        (SCENE + "- do: {action: touch, object: z}", r"line 5, steps\[0\].do.object: no thing"),
        (SCENE + "- do: {who: Lary, action: leave}", "did you mean 'Larry'"),
        (SCENE + "- do: {action: put, object: a, to: lfet}", "did you mean 'left'"),
        (SCENE + "- check: {z: {place: left}}", "no thing is called 'z'"),
        ("things: [{id: a, at: [.nan, 0]}]", r"things\[0\].at: should be"),
        ("things: [{id: a, mass: 0}]", r"things\[0\].mass"),
        ("things:\n- {id: a}\n- {id: a}", r"line 3, things\[1\].id: the id 'a' is taken"),
        ("then:\n  people: [robot]", r"line 2, then.people\[0\]"),
        ("- say: hello", "must hold `key: value` lines"),
        ("", "is empty"),
    ],
)
def test_a_flaw_is_found_before_anything_starts(tmp_path, text, message):
    with pytest.raises(BadInput, match=rf"s\.yaml: .*{message}"):
        load(tmp_path, text)


@pytest.mark.parametrize(
    "file", sorted(shipped("config", "scenarios").rglob("*.yaml")), ids=lambda file: file.stem
)
def test_the_shipped_scenarios_are_sound(file):
    for depth, part in enumerate(load_scenario(file).parts()):
        profile = load_profile(part.robot or "icub")
        refuse_flaws(part, profile, profile.load_site(part.site_from(file)), file, depth)
        assert part.things or part.people
