import pytest


def at(simulation, name, off=0.0):
    x, y, z = simulation.truth()[name].thing.position
    return f"at {x + off} {y} {z}"


def test_the_nearest_thing_to_a_position_is_meant(staged):
    simulation = staged(toy=("ball", "middle"), box=("box", "right"), cup=("cup", "left"))
    box = at(simulation, "box", off=0.02)
    simulation.perform("put", object=box, place="0 0.5")
    assert simulation.truth()["toy"].covered_by == "box"
    assert simulation.stage("touch", object=box).reason == "there is no thing there"


def test_a_cover_is_meant_unless_the_looks_are_those_of_what_it_hides(staged):
    simulation = staged(toy=("ball", "middle"), box=("box", "middle"))
    toy = at(simulation, "toy")
    assert "covered by 'box'" in simulation.stage("take", object=toy, shape="ball").reason
    simulation.perform("take", object=toy)
    assert simulation.truth()["box"].place == "person"


def test_what_a_person_has_is_found_from_where_it_was_last_seen(staged):
    simulation = staged(toy=("ball", "middle"), cup=("cup", "left"))
    last_seen = at(simulation, "toy")
    simulation.perform("take", object="toy")
    simulation.perform("put", object=last_seen, shape="ball", place="right")
    assert simulation.truth()["toy"].place == "right"


@pytest.mark.parametrize(
    ("words", "reason"),
    [("at 1 2", "three numbers"), ("at nan 0 0", "no thing there"), ("at 9 9 9", "no thing there")],
)
def test_pointing_at_nothing_is_refused(staged, words, reason):
    assert reason in staged(toy=("ball", "middle")).stage("touch", object=words).reason
