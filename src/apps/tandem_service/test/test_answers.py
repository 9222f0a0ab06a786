from datetime import datetime

import pytest

from tandem_core.errors import BadInput
from tandem_service.answers import Answers


def clock():
    return datetime(2024, 2, 29, 14, 5)


@pytest.mark.parametrize(
    ("topic", "part"),
    [
        ("something about yourself", "I am Robo"),
        ("the time", "14:05"),
        ("what day is today", "Thursday"),
        ("what day is tomorrow", "Friday"),
        ("the day of the week", "Thursday"),
        ("the day of the month", "day 29"),
        ("your teams name", "name is Tandem"),
        ("your teams country", "country"),
        ("What is your team's affiliation?", "affiliation"),
    ],
)
def test_what_the_league_asks_for(topic, part):
    assert part in Answers("Robo", clock).to(topic)


def test_a_teams_own_file_goes_first(tmp_path):
    own = tmp_path / "answers.yaml"
    own.write_text("format: 1\nanswers: [{asked: [your team's country], says: Peru since $year.}]")
    assert Answers("Robo", clock, [own]).to("your teams country") == "Peru since 2024."
    own.write_text("format: 1\nanswers:\n  - {asked: [x], says: $yaer}")
    with pytest.raises(BadInput, match=r"line 3.*did you mean 'year'"):
        Answers("Robo", clock, [own])
