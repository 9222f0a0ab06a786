"""Recognition of simulated people, on the running stack."""

import pytest

from tandem_bringup.benchmarks.actions import ALL, FIVE, Trial, learn, watch
from tandem_bringup.scenario import Deed


@pytest.fixture(scope="module")
def showings():
    return learn("bert2", seed=0)


def test_each_of_five_actions_is_learned_from_one_showing(showings):
    assert {one.name: one.resulting[0] for one in showings} == {
        "cover": "$other covers $object",
        "uncover": "not $other covers $object",
        "put": "$object isOn table",
        "take": "$object isWith $agent",
        "touch": "$agent touches $object",
    }


def test_another_robot_names_them_and_declines_the_rest(showings):
    trials = watch("icub", showings, seed=1, actions=ALL, count=10)
    assert {trial.deeds[0].action for trial in trials} == set(ALL)
    for trial in trials:
        assert trial.right if trial.deeds[0].action in FIVE else trial.declined, trial


def test_a_run_with_no_pause_is_named_in_order(showings):
    (trial,) = watch("bert2", showings, seed=2, actions=FIVE, count=7, run=7)
    assert trial.right == 7, trial


def test_an_answer_too_many_or_out_of_order_is_not_counted():
    deeds = [Deed(who="Ann", action=action, object="a") for action in ("touch", "take")]
    touch, take = ((deed.action, "Ann", ("a",)) for deed in deeds)
    answers = ([touch, take], [take, touch], [touch, touch, take], [])
    assert [Trial(deeds, given).right for given in answers] == [2, 1, 1, 0]
