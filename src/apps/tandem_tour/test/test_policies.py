"""The two policies, and the statistics."""

import itertools

import pytest

from tandem_tour.policies import (
    Face,
    Localisation,
    Manoeuvre,
    Move,
    Remark,
    Situation,
    Trajectory,
    Way,
    interaction,
    navigation,
)
from tandem_tour.statistics import Logbook


@pytest.mark.parametrize(
    ("state", "manoeuvre", "remark"),
    [
        ("nothing unavailable good", Manoeuvre.PLAN, Remark.PLANNING),
        ("nothing available good", Manoeuvre.FOLLOW, Remark.NONE),
        ("begin available good", Manoeuvre.WAIT, Remark.FOLLOW_ME),
        ("moving available good", Manoeuvre.WAIT, Remark.NONE),
        ("moving available bad", Manoeuvre.STOP, Remark.LOST),
        ("stopping available bad", Manoeuvre.WAIT, Remark.LOST),
        ("stop unavailable bad", Manoeuvre.RELOCALISE, Remark.STAND_CLEAR),
        ("blocked available good blocked", Manoeuvre.STOP, Remark.BLOCKED),
        ("stopping available good blocked", Manoeuvre.WAIT, Remark.BLOCKED),
        ("stop unavailable good blocked", Manoeuvre.WAIT, Remark.BLOCKED),
        ("moving available average freeing", Manoeuvre.WAIT, Remark.FREE_AGAIN),
        ("moving available good free unseen", Manoeuvre.WAIT, Remark.WHERE_ARE_YOU),
        ("nothing error good", Manoeuvre.ERROR, Remark.NONE),
        ("ended available bad", Manoeuvre.END, Remark.NONE),
    ],
)
def test_the_policies_unroll_as_rackhams_did(state, manoeuvre, remark):
    kinds = (Move, Trajectory, Localisation, Way, Face)
    situation = Situation(*(kind(word) for kind, word in zip(kinds, state.split(), strict=False)))
    assert (navigation(situation), interaction(situation)) == (manoeuvre, remark)


def test_a_lost_robot_never_plans():
    for move, trajectory in itertools.product(Move, Trajectory):
        assert navigation(Situation(move, trajectory, Localisation.BAD)) != Manoeuvre.PLAN


def test_the_statistics_add_up_from_one_day_to_the_next(tmp_path):
    for _ in range(2):
        logbook = Logbook(tmp_path / "private" / "missions.json")
        logbook.add(missions=1, arrived=1, mission_metres=12.5, moving_seconds=50, seconds=1830)
        logbook.save()
    rows = dict(Logbook(tmp_path / "private" / "missions.json").statistics.rows())
    assert (rows["Missions"], rows["Failed"], rows["On missions"]) == ("2", "0", "25 m")
    assert (rows["Mean speed"], rows["On duty"]) == ("0.25 m/s", "1 h 1 min")


def test_two_guides_on_one_record_lose_nothing_of_each_other(tmp_path):
    logbooks = [Logbook(tmp_path / "missions.json") for _ in range(2)]
    for logbook in logbooks * 2:
        logbook.add(missions=1)
        logbook.save()
    assert Logbook(tmp_path / "missions.json").statistics.missions == 4


@pytest.mark.parametrize("text", ['{"missions": -1}', '{"format": 2}', "{", ""])
def test_a_damaged_record_is_reported_and_left_as_it_is(tmp_path, text):
    (file := tmp_path / "missions.json").write_text(text)
    logbook = Logbook(file)
    logbook.add(missions=1)
    logbook.save()
    assert str(file) in logbook.trouble
    assert (file.read_text(), logbook.statistics.missions) == (text, 1)
