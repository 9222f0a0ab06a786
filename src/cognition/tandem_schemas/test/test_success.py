"""Success rates, what they ground, and what outlasts a restart."""

import statistics

import pytest

from tandem_core.facts import Fact
from tandem_schemas.beliefs.schema import Schema
from tandem_schemas.planning.success import Lookup, Prediction, SuccessRates, Tally

GREEN, BATTERY, RED = "green block", "heavy grey block", "red block"


def having(identity, **attributes):
    schema = Schema(identity)
    schema.identity = identity
    for field, value in attributes.items():
        schema.history.write(field, value, 0.0, "test")
    return schema


def test_the_worked_example_of_the_thesis():
    rates = SuccessRates()
    rates.tallies = {
        Lookup("MoveObjectTo", "object", "colour", "red"): Tally(40, 60, 90.0, 80.0),
        Lookup("MoveObjectTo", "location", "out_of_reach", "true"): Tally(2, 98, 200.0, 150.0),
        Lookup("MoveObjectTo", "object", "id", "Obj1"): Tally(8, 2, 30.0, 1.0),
    }
    bound = {
        "object": having("Obj1", colour="red", shape="square"),
        "location": having("Loc2", out_of_reach="true"),
    }
    prediction = rates.predict("MoveObjectTo", bound)
    assert prediction == Prediction(likelihood=0.02, time=30.0)
    assert prediction.rate == 1500
    assert prediction.discount == pytest.approx(0.167, abs=0.0005)


def test_outcomes_carry_over_to_things_that_share_an_attribute():
    rates, times = SuccessRates(), [4.0, 5.0, 4.5, 6.0, 5.5]
    for number, time in enumerate(times):
        rates.record("Grasp", {"object": having(f"r{number}", colour="red")}, False, 9.0)
        rates.record("Grasp", {"object": having(f"b{number}", colour="blue")}, True, time)
    predict = {
        colour: rates.predict("Grasp", {"object": having("new", colour=colour)})
        for colour in ("red", "blue", "green")
    }
    assert [known.likelihood for known in predict.values()] == [0.0, 0.5, 0.5]
    assert predict["blue"].time == 5.0
    assert rates.tallies[Lookup("Grasp")].deviation == pytest.approx(statistics.pstdev(times))


@pytest.mark.parametrize(
    ("lines", "touched"),
    [
        (["Pick up the gray block.", "Pick up the liftable one."], [BATTERY, GREEN]),
        (["The gray block is heavy.", "Pick up the liftable one."], [GREEN]),
        (["The gray block is heavy.", "Touch the graspable object."], [GREEN]),
        (["The gray block is heavy.", "Touch the light one."], [GREEN]),
        (["The gray block is heavy.", "Touch the heavy one."], [BATTERY]),
        (["The gray block is heavy.", "Touch the heaviest block."], [BATTERY]),
        (["The gray block is heavy.", "Pick up a block."], [GREEN]),
        (["The gray block is heavy.", "If the gray block is heavy, touch the green one."], [GREEN]),
        (["The green block is not heavy.", "Touch the heavy one."], [BATTERY]),
        (["The green block is soft.", "Touch the soft block."], [GREEN]),
        (["Pick up the liftable one."], [BATTERY, GREEN]),
        (["If the green block is heavy, touch the gray block."], [GREEN]),
    ],
)
def test_words_for_what_cannot_be_seen(play, lines, touched):
    assert play([BATTERY, GREEN], lines).touched == touched


def test_it_weighs_things_when_nothing_else_tells_them_apart(play):
    table = play([GREEN, RED, "weighty blue block"], ["Pick up the heaviest block."])
    assert (len(table.touched), list(table.held)) == (3, ["weighty blue block"])
    table = play([GREEN, BATTERY], ["Is the green block heavy?", "Weigh the gray block."])
    assert table.said[0] == "No, the green block is not heavy."
    assert table.said[2] == "The grey block is heavy."


def test_statements_and_success_rates_outlast_a_restart(play):
    lines = ["The red block is heavy.", "Pick up the gray block.", "Weigh the green block."]
    first = play([GREEN, BATTERY, RED], lines)
    assert Fact("red block", "isSaidToBe", "heavy") in first.knowledge
    assert Fact("fake/GraspFromAbove/object/colour/grey", "failed", "1") in first.knowledge

    renamed = ["a red block", "a heavy grey block", "a green block"]
    lines = ["Describe the red block.", "Describe the green block.", "Pick up the liftable one."]
    second = play(renamed, lines, knowledge=set(first.knowledge))
    assert "I was told that it is heavy" in second.said[0]
    assert "about 50 grams" in second.said[1]
    assert second.touched == ["a green block"]
    assert Fact("fake/GraspFromAbove", "succeeded", "2") in second.knowledge
    assert Fact("fake/GraspFromAbove", "succeeded", "1") not in second.knowledge


def test_facts_that_make_no_sense_or_are_another_robots_are_passed_over(play):
    knowledge = {Fact("red block", "hasMass", "lots"), Fact("red block", "isSaidToBe", "location")}
    for subject, count in (("fake/Tap", "nan"), ("fake/Tap/object", "1"), ("other/Tap", "7")):
        names = ("succeeded", "failed", "tookSeconds", "tookGiveOrTake")
        knowledge |= {Fact(subject, name, count) for name in names}
    table = play([RED], "Describe the block.", knowledge=knowledge)
    assert table.said == ["It is a red block, on the left."]
    assert table.model.mind.rates.tallies == {}


def test_what_is_told_of_one_twin_is_not_believed_of_the_other(play):
    table = play([RED, "a red block"], ["The leftmost block is heavy.", "Pick up a block."])
    assert table.touched == ["a red block"]
