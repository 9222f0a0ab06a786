import itertools
import math
import subprocess
import sys

import numpy as np
import pytest

from tandem_core.errors import Refused
from tandem_sim.catalogue import SHAPES, SIZES


def test_the_catalogue_loads_no_physics():
    check = "import sys, tandem_sim.catalogue; sys.exit('mujoco' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], timeout=120).returncode == 0


@pytest.mark.parametrize("shape", SHAPES)
def test_a_thing_has_its_mass_and_stays_where_it_is_set(staged, shape):
    simulation = staged()
    simulation.perform("add", object="a", shape=shape, place="0.3 0.8", mass=0.25)
    simulation.physics.wake(3)
    simulation.advance(3)
    a = simulation.truth()["a"]
    assert a.at == pytest.approx((0.3, 0.8), abs=1e-3)
    assert (a.place, a.height, a.on, a.held_by) == ("middle", 0, "", "")
    assert simulation.physics.model.body("thing:a").mass == pytest.approx(0.25)


def test_a_nudged_ball_comes_to_rest(staged):
    simulation = staged(ball=("ball", "middle"))
    start = simulation.truth()["ball"].thing.position
    simulation.physics.data.qvel[-6] = 0.15
    simulation.advance(2)
    assert 0.002 < math.dist(start, simulation.truth()["ball"].thing.position) < 0.02
    assert np.abs(simulation.physics.data.qvel).max() < 1e-3


@pytest.mark.parametrize("order", [("box", "toy"), ("toy", "box")])
@pytest.mark.parametrize("shape", ["ball", "block", "cylinder", "cup"])
def test_the_smallest_box_covers_the_largest_thing_in_either_order(staged, order, shape):
    things = {"box": ("box", "left", "small"), "toy": (shape, "left", "large")}
    simulation = staged(**{name: things[name] for name in order})
    simulation.advance(1)
    truth = simulation.truth()
    assert (truth["toy"].covered_by, truth["box"].height) == ("box", 0)


@pytest.mark.parametrize("robot", ["bert2", "icub"])
@pytest.mark.parametrize("place", ["left", "middle", "right"])
def test_things_at_one_place_stand_apart_within_it(staged, robot, place):
    simulation = staged(robot, a=("ball", place), b=("block", place), c=("cup", place))
    simulation.advance(0.5)
    truth = simulation.truth().values()
    assert [(thing.place, thing.height) for thing in truth] == [(place, 0)] * 3
    for one, other in itertools.combinations(truth, 2):
        assert math.dist(one.thing.position, other.thing.position) > 0.07


@pytest.mark.parametrize(
    ("below", "above", "height"),
    [
        (("box", "usual"), ("ball", "usual"), 0.08),
        (("cylinder", "small"), ("ball", "large"), 0.05),
        (("cup", "large"), ("ball", "usual"), 0.003),
        (("cup", "usual"), ("block", "usual"), 0.06),
    ],
)
def test_a_thing_rests_on_or_in_another_and_falls_without_it(staged, below, above, height):
    simulation = staged(below=(below[0], "middle", below[1]))
    simulation.perform("add", object="above", shape=above[0], size=above[1], other="below")
    simulation.physics.wake(3)
    simulation.advance(3)
    truth = simulation.truth()["above"]
    assert (truth.on, truth.covered_by) == ("below", "")
    assert truth.height == pytest.approx(height, abs=5e-4)
    simulation.perform("remove", object="below")
    simulation.advance(1)
    assert [(name, t.height, t.on) for name, t in simulation.truth().items()] == [("above", 0, "")]


def test_changing_the_scene_disturbs_nothing_that_is_under_way(staged):
    simulation = staged(a=("ball", "left"), b=("cup", "right"), c=("block", "person"))
    cue = simulation.stage("put", object="b", place="middle")
    for index in range(6):
        simulation.advance(0.5)
        simulation.perform("add", object="extra", size=SIZES[index % 3], place="0.9 0")
        simulation.perform("remove", object="extra")
    simulation.perform("move", object="a", place="right")
    simulation.finish(cue)
    where = {name: (t.place, t.held_by, t.height) for name, t in simulation.truth().items()}
    assert where == {"a": ("right", "", 0), "b": ("middle", "", 0), "c": ("person", "Larry", 0)}


@pytest.mark.parametrize(
    ("action", "fields", "reason"),
    [
        ("ad", {}, "did you mean 'add'"),
        ("add", {"object": "a"}, "called 'a' already"),
        ("add", {"object": ""}, "needs an id"),
        ("add", {"object": "Larry/head"}, "without a slash"),
        ("add", {"object": "b", "shape": "bal"}, "did you mean 'ball'"),
        ("add", {"object": "b", "colour": "mauve"}, "no colour is called 'mauve'"),
        ("add", {"object": "b", "mass": math.nan}, "a mass is from"),
        ("add", {"object": "b", "mass": -1}, "a mass is from"),
        ("add", {"object": "b", "place": "nan 0"}, "neither a place nor two numbers"),
        ("add", {"object": "b", "place": "9 0"}, "off the table"),
        ("add", {"object": "b", "other": "a"}, "on top of the ball"),
        ("move", {"object": "b"}, "no thing called 'b'"),
        ("enter", {"who": "Robot"}, "cannot be called"),
    ],
)
def test_a_bad_direction_is_refused_and_changes_nothing(staged, action, fields, reason):
    simulation = staged(a=("ball", "left"))
    before = simulation.truth()
    with pytest.raises(Refused, match=reason):
        simulation.perform(action, **fields)
    assert simulation.truth() == before
