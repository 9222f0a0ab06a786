import pytest

from tandem_core.documents import ThingRecord
from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.library import Library
from tandem_core.profile import load_profile, robots
from tandem_core.scene import Scene, Thing
from tandem_core.workspace import Workspace
from tandem_core.world import World

WORKSPACE = Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.3)
TOY = ThingRecord(id="a", name="toy", shape="ball", colour="red")


def world(*things, records=(TOY,)):
    scene = Scene.of(Thing(name, (0, 0, 0), shape=shape, colour=c) for name, c, shape in things)
    return World(WORKSPACE, scene, Library(records))


def test_a_thing_is_known_again_by_its_looks_under_another_id():
    assert world(("x", "red", "ball"), ("a", "blue", "box")).find("Toy").id == "x"


def test_looks_that_fit_two_things_name_neither():
    twins = world(("x", "red", "ball"), ("y", "red", "ball"))
    assert twins.records == {}
    assert twins.name("x") == "red ball"


def test_namesakes_are_told_apart_by_colour():
    boxes = [ThingRecord(id=name, name="box") for name in "xy"]
    both = world(("x", "red", "box"), ("y", "blue", "box"), records=boxes)
    assert both.find(both.name("y")).id == "y"


@pytest.mark.parametrize(
    ("reference", "failure"),
    [("toy", Failure.NOT_SEEN), ("cat", Failure.UNKNOWN_THING), ("box", Failure.AMBIGUOUS)],
)
def test_a_reference_that_fails_says_why(reference, failure):
    with pytest.raises(SkillFailed) as failed:
        world(("x", "red", "box"), ("y", "blue", "box")).find(reference)
    assert failed.value.failure == failure


def test_a_scene_gives_every_row_even_where_ids_repeat():
    rows = [Thing("a", (0, 0, 0), agent="Ann"), Thing("a", (1, 0, 0), agent="Bo")]
    assert list(Scene.of(rows)) == rows


def test_the_robots_left_is_positive_y():
    assert WORKSPACE.point((-1, 0)) == (0.2, 0.3, 0.7)
    assert WORKSPACE.spot((0.4, -0.15, 0.9)) == pytest.approx((0.5, 1))
    assert [WORKSPACE.place_at((0.3, y, 0.7)) for y in (0.2, 0.05, 2)] == ["left", "middle", None]
    assert WORKSPACE.spot_called("nan 0") is None


def test_every_profile_loads_and_an_unknown_robot_is_refused_with_the_choices():
    assert [load_profile(name.upper()).name for name in robots()] == robots()
    with pytest.raises(BadInput, match=r"no robot is called 'hal'.*bert2"):
        load_profile("hal")
