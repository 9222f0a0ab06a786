"""The Object Schema Model on the whole stack, judged by the simulator."""

import random
from dataclasses import replace

import pytest
import yaml

from tandem_bringup.benchmarks import interactions, tokens
from tandem_bringup.benchmarks.token_commands import FORMS, Examiner, Token
from tandem_bringup.stagehand import TrueScene, TrueThing
from tandem_core.profile import load_profile
from tandem_core.scene import Thing


@pytest.mark.parametrize("name", interactions.TOUCHED)
def test_the_interactions_of_the_thesis(name):
    assert interactions.trial(name, seed=0, camera=False).failures == []


def test_a_profile_turns_it_on_for_two_hands_and_what_it_is_told_outlasts_it(play, tmp_path):
    profile = yaml.safe_load(load_profile("bert2").path.read_text())
    profile["interlocutors"] = ["schemas"]
    profile["processes"]["mind"].append("schemas")
    profile["skills"]["motor"] = sorted({*profile["skills"]["motor"], "touch_both", "rest"})
    (robot := tmp_path / "bert2.yaml").write_text(yaml.safe_dump(profile))
    things = [
        {"id": "circle", "shape": "cylinder", "colour": "red", "at": "left"},
        {"id": "green", "shape": "ball", "colour": "green", "at": "middle"},
        {"id": "square", "shape": "block", "colour": "red", "at": "right"},
    ]
    both = "While touching the red circle, touch the red square, but first touch the green circle."
    first = [
        {"say": "The red square is heavy."},
        {"say": both, "wait": False},
        {"until": ["robot touches circle", "robot touches square"], "timeout": 30},
    ]
    second = [
        {"do": {"action": "touch", "object": "green"}},
        {"expect": "What is it called"},  # which must not keep the next line from the model
        {"say": "Describe the red square."},
        {"expect": "told that it is heavy"},
    ]
    scene = {"robot": str(robot), "things": things, "people": ["Ann"]}
    folder = ("--knowledge", tmp_path / "knowledge")
    touched = play({**scene, "steps": first}, *folder)["touched"]
    assert (touched[0], set(touched[1:])) == ("green", {"circle", "square"})
    play({**scene, "steps": second}, *folder)


@pytest.mark.parametrize("form", [form for forms in FORMS.values() for form in forms])
def test_the_token_test_fails_a_robot_that_does_nothing_or_touches_too_much(form):
    workspace, things = load_profile("trisk").workspace, {}
    for number, colour in enumerate(["red", "blue", "green"] * 2):
        shape, spot = ("block", "cylinder")[number % 2], (0.8 * (number % 3 - 1), number // 3 * 0.6)
        thing = Thing(f"t{number}", workspace.point(spot), shape=shape, colour=colour)
        things[thing.id] = TrueThing(thing, spot, None, 0.0, None, None, None)
    laid_out = [Token(true.thing, "large") for true in things.values()]
    command = Examiner(laid_out, workspace, random.Random(0)).command(form)
    before = TrueScene(things, [])
    wanted = [token.id for group in command.touched for token in group]
    assert next(tokens.faults(command, before, replace(before, touched=[*wanted, "t9"]), []))
    assert bool(next(tokens.faults(command, before, before, []), "")) == bool(wanted)
