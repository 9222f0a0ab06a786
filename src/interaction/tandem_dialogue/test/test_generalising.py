import pytest

from tandem_core.documents import ThingRecord
from tandem_core.facts import Fact
from tandem_core.library import Library
from tandem_core.scene import Scene, Thing
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_dialogue.generalising import to_effects, with_arguments
from tandem_dialogue.imitation import move, uncover

BEFORE = World(
    Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.3),
    Scene.of([Thing("a", (0.3, 0.0, 0.7)), Thing("b", (0.3, -0.2, 0.7))]),
    Library([ThingRecord(id="a", name="toy"), ThingRecord(id="b", name="box")]),
    {"robot": frozenset({Fact("a", "isAt", "middle"), Fact("b", "isAt", "right")})},
)


def moves(text):
    return [move(*words.split(), says="") for words in text.split(", ") if words]


@pytest.mark.parametrize(
    ("shown", "kept"),
    [
        ("toy right, toy left", "toy left"),
        ("toy left, toy middle", ""),
        ("toy left, box middle, toy right", "toy left, box middle, toy right"),
        ("toy left, box middle, toy middle", "toy left, box middle, toy middle"),
    ],
    ids=["a detour", "there and back", "a swap needs its stop", "so does making room"],
)
def test_only_steps_with_an_effect_are_kept(shown, kept):
    assert to_effects(moves(shown), BEFORE) == moves(kept)


def test_what_the_command_named_becomes_an_argument_in_conditions_too():
    step = with_arguments(uncover("toy", "box", "left", "uncover the toy"), {"object": "toy"})
    assert step.shows == ("not ? covers $object", "not ? holds box")
    assert (step.says, step.steps[0].arguments) == ("", {"object": "box"})
