"""The judge of errands, on made-up courses of events."""

import datetime
import random

import pytest

from tandem_bringup.errands.judging import Moment, first_missed, gives_number, names_only, tells_of
from tandem_bringup.errands.setting import OPERATOR, Setting, Unstageable
from tandem_bringup.errands.staging import Staging
from tandem_bringup.stagehand import TrueScene
from tandem_core.facts import Fact
from tandem_core.scene import Scene, Thing
from tandem_floor.furnish import furnish
from tandem_language import parse
from tandem_language.arena import Arena, Category, Location, read_arena

ARENA = Arena(
    people=("Ann", "Bob", "Zoë", "Dan"),
    rooms=("kitchen", "office"),
    locations=(Location("desk", "office", True), Location("counter", "kitchen", True)),
    categories=(
        Category("drinks", "drink", ("cola", "big cola", "milk", "tea"), "counter"),
        Category("fruits", "fruit", ("pear", "plum"), "desk"),
    ),
)


@pytest.fixture(scope="module")
def staged(tmp_path_factory):
    folder = tmp_path_factory.mktemp("flat")
    site = furnish(ARENA.rooms, ARENA.locations, folder, ARENA.categories, ARENA.people)

    def stage(text, seed=0, moved=0.0):
        staging = Staging(Setting(site, random.Random(seed)), "REEM", moved)
        staging.stage(parse(text, ARENA.vocabulary()).acts)
        return staging

    return stage


def moment(*facts, said="", **distances):
    people = [Thing(name, (metres, 0, 1)) for name, metres in distances.items()]
    agents = Scene.of([Thing("robot", (0, 0, 1)), *people])
    return Moment(TrueScene({}, [], frozenset(Fact(*fact) for fact in facts), agents), said)


def test_a_delivery_counts_only_if_the_right_thing_stays_with_the_right_person(staged):
    staging = staged("Bring Ann a pear from the counter")
    pear, other = staging.setting.props[:2]
    assert (pear.label, pear.place) == ("pear", "counter")
    held, given = moment(("robot", "holds", pear.id)), moment(("Ann", "holds", pear.id))
    assert first_missed(staging.milestones, [held, given]) == ""
    assert first_missed(staging.milestones, [given]) == "never held the pear"
    for wrong in (("Ann", "holds", other.id), (OPERATOR, "holds", pear.id)):
        assert "did not end up" in first_missed(staging.milestones, [held, moment(wrong)])
    assert "did not end up" in first_missed(staging.milestones, [held, given, moment()])


def test_acts_count_only_in_their_order(staged):
    milestones = staged("Go to the office then go to the kitchen").milestones
    office, kitchen = (moment(("robot", "isIn", room)) for room in ("office", "kitchen"))
    assert first_missed(milestones, [office, kitchen]) == ""
    assert first_missed(milestones, [kitchen, office]) == "never got to the kitchen"


@pytest.mark.parametrize("seed", range(4))
def test_a_count_must_be_right_and_be_heard(staged, seed):
    staging = staged("Tell me how many sitting persons are in the office", seed)
    count = sum("sitting" in actor.qualities for actor in staging.setting.actors)
    assert len(staging.setting.actors) == count + 2

    def missed(number, metres):
        return first_missed(staging.milestones, [moment(said=f"I saw {number}.", Operator=metres)])

    assert [bool(missed(*case)) for case in ((count, 1), (count, 3), (count + 1, 1))] == [0, 1, 1]


def test_a_comparison_has_rivals_and_one_answer(staged):
    staging = staged("Tell me what is the thinnest drink on the desk")
    rivals = [prop for prop in staging.setting.props if prop.size]
    rivals.sort(key=lambda prop: prop.size[0])
    said = [moment(said=f"It is the {prop.label}.", Operator=1) for prop in rivals]
    assert [not first_missed(staging.milestones, [each]) for each in said] == [True, False, False]


def test_a_moved_thing_is_not_where_it_is_said_to_be(staged):
    assert staged("Take the pear from the desk", moved=1.0).setting.props[0].place == "counter"


@pytest.mark.parametrize("text", ["Go to the attic", "Open the door", "Thanks"])
def test_what_cannot_be_staged_or_judged_is_never_counted_as_done(staged, text):
    with pytest.raises(Unstageable):
        staged(text)


def test_hedging_is_no_answer():
    assert gives_number("there is no one here", 0)
    assert not gives_number("two or 3", 2)
    assert names_only("the big cola", ["big cola"], ["cola"])
    assert not names_only("the milk or the cola", ["milk"], ["cola"])
    tomorrow = tells_of("what day is tomorrow", "REEM", datetime.date(2024, 2, 29))
    assert tomorrow("it will be friday")
    assert not tomorrow("it is thursday the 29th")


def test_every_command_of_the_league_can_be_staged(public_data, tmp_path):
    arena = read_arena(public_data / "arenas/2024")
    site = furnish(arena.rooms, arena.locations, tmp_path, arena.categories, arena.people)
    for text in (public_data / "commands/gpsr_2024.txt").read_text().splitlines()[:300]:
        staging = Staging(Setting(site, random.Random(0)), "REEM")
        staging.stage(parse(text, arena.vocabulary()).acts)
        assert first_missed(staging.milestones, [moment()]), text
