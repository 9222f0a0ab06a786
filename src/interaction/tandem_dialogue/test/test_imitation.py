from tandem_core.documents import Demonstration, ThingRecord
from tandem_core.events import Observation
from tandem_core.facts import Fact
from tandem_core.library import Library
from tandem_core.scene import Scene, Thing
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_dialogue.imitation import Onlooker, imitate

WORKSPACE = Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.3)
NAMES = Library([ThingRecord(id="a", name="toy"), ThingRecord(id="b", name="box")])


def world(*facts, toy="middle", box="right"):
    def at(place):
        return WORKSPACE.point(WORKSPACE.spot_called(place))

    scene = Scene.of([Thing("a", at(toy)), Thing("b", at(box), shape="box")], time=1.0)
    return World(WORKSPACE, scene, NAMES, {"robot": frozenset(map(Fact.parse, facts))})


def watch(first, *later):
    onlooker = Onlooker(first)
    for moment in later:
        onlooker.notice(moment)
    return onlooker


def calls(step):
    return [(part.do, *part.arguments.values()) for part in step.walk() if part.do]


def test_a_step_in_between_keeps_a_grasp_and_its_release_apart():
    steps = watch(
        world(),
        world("Ann holds b"),
        world("Ann holds b", "Bo holds a"),
        world("Ann holds b", toy="left"),
        world(toy="left", box="0.3 1"),
    ).steps
    assert [(step.who, calls(step)) for step in steps] == [
        ("Ann", [("grasp", "box")]),
        ("Bo", [("grasp", "toy"), ("release", "toy", "left")]),
        ("Ann", [("release", "box", "0.30 1.00")]),
    ]


def test_covering_and_uncovering_are_kept_by_their_point():
    covered = world("b covers a", box="middle")
    cover, uncover = watch(
        world(), world("Ann holds b"), covered, world("Bo holds b"), world()
    ).steps
    assert (cover.says, calls(cover)[-1]) == (
        "cover the toy with the box",
        ("release", "box", "toy"),
    )
    assert (uncover.says, uncover.shows[0]) == ("uncover the toy", "not ? covers toy")


def test_a_brush_is_no_step_but_an_observed_touch_or_push_is():
    onlooker = watch(world(), world("Ann touches b"), world(), world("Ann touches a"), world())
    onlooker.observe(Observation(1, 2, 3, "", "Ann", ("a",)), world())
    onlooker.notice(world("Ann touches a"))
    onlooker.notice(world(toy="left"))
    onlooker.observe(Observation(2, 4, 5, "", "Ann", ("a",)), world(toy="left"))
    assert [calls(step)[-1] for step in onlooker.steps] == [
        ("touch", "toy"),
        ("release", "toy", "left"),
    ]


def test_only_what_every_showing_brought_about_is_imitated():
    showings = [
        Demonstration(name="shove", resulting=("$object hasMoved true", "$other covers $object")),
        Demonstration(name="shove", resulting=("$object hasMoved true",)),
    ]
    step = imitate(showings, {"object": "toy", "destination": "left"}, world())
    assert calls(step) == [("grasp", "toy"), ("release", "toy", "left")]
    assert imitate(showings[:1], {"object": "toy"}, world()) is None
