import pytest

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact, matching


@pytest.fixture
def stocked(hall):
    hall.put("coke", (11.6, 5.8), (0.07, 0.07, 0.12), "red")
    hall.put("ice_tea", (11.6, 6.0), (0.04, 0.04, 0.2), "yellow")
    hall.put("cup", (11.6, 6.2), (0.09, 0.09, 0.09), "red")
    hall.put("coke", (11.7, 2.6), (0.05, 0.05, 0.08), "black")
    return hall


@pytest.mark.parametrize(
    ("skill", "words", "source", "finding"),
    [
        ("count_objects", "the drinks", "shelf", "There are 2 drinks on the shelf."),
        ("count_objects", "the drinks", "hall", "There are 3 drinks in the hall."),
        ("count_objects", "the dishes", "desk", "There are 0 dishes on the desk."),
        ("count_objects", "the red drinks", "shelf", "There is 1 red drink on the shelf."),
        ("compare", "the largest object", "shelf", "The largest object on the shelf is the cup."),
        ("compare", "the largest drink", "shelf", "The largest drink on the shelf is the coke."),
        (
            "compare",
            "the thinnest drink",
            "shelf",
            "The thinnest drink on the shelf is the ice tea.",
        ),
        (
            "compare",
            "the lightest drink",
            "shelf",
            "The lightest drink on the shelf is the ice tea.",
        ),
        ("compare", "the leftmost object", "shelf", "The leftmost object on the shelf is the cup."),
        (
            "compare",
            "the 2 heaviest things",
            "shelf",
            "The heaviest things on the shelf are the cup and the coke.",
        ),
        ("compare", "the largest dish", "desk", "I see no dish on the desk."),
        ("list_objects", "objects", "hall", "I saw 2 cokes, a cup and an ice tea in the hall."),
    ],
)
def test_findings(stocked, skill, words, source, finding):
    assert stocked.finding((skill, {"object": words, "source": source})) == finding


def test_a_known_weight_goes_before_a_guess_from_size(stocked):
    stocked.kb["cup weighs ?kg"] = ["0.01"]
    step = ("compare", {"object": "the lightest object", "source": "shelf"})
    assert stocked.finding(step).endswith("is the cup.")


def test_the_knowledge_base_widens_a_kind(stocked):
    stocked.kb["?kind subClassOf containers"] = ["cup"]
    step = ("count_objects", {"object": "the containers", "source": "shelf"})
    assert stocked.finding(step) == "There is 1 container on the shelf."


def test_the_sites_own_lists_go_first_and_a_colour_is_no_kind(stocked):
    stocked.kb["?kind subClassOf dishes"] = ["coke"]
    stocked.items[0].colour = "orange"
    steps = [("count_objects", {"object": w, "source": "shelf"}) for w in ("dishes", "oranges")]
    assert (
        stocked.finding(*steps) == "There is 1 dish on the shelf. There are 0 oranges on the shelf."
    )


def fetching(words, source):
    return ("search_objects", {"object": words, "source": source}), ("pick_up", {"object": words})


@pytest.mark.parametrize(
    ("words", "source", "index"),
    [
        ("an ice tea", "shelf", 1),
        ("the red drink", "shelf", 0),
        ("the object left of the ice tea", "shelf", 2),
        ("the smallest coke", "hall", 3),
        ("a coke", "desk", 3),  # too far to the side, without docking
    ],
)
def test_it_picks_up_what_is_described(stocked, words, source, index):
    stocked.do(*fetching(words, source))
    assert stocked.held is stocked.items[index]
    assert Fact("robot", "holds", words) in stocked.facts


def test_a_room_is_searched_from_where_such_things_are_kept(stocked):
    stocked.do(("search_objects", {"object": "a coke", "source": "hall"}))
    assert stocked.drives == [("go_to", "shelf")]


def test_a_thing_that_has_gone_is_no_longer_found(stocked):
    search, pick_up = fetching("a cup", "shelf")
    with pytest.raises(SkillFailed, match="no longer there"):
        stocked.do(search, lambda: stocked.items.pop(2), pick_up)
    assert not matching(stocked.facts, "robot", "finds", "a cup")


def test_what_is_out_of_reach_is_passed_over(stocked):
    stocked.grasp_fails = stocked.items[1]
    with pytest.raises(SkillFailed) as failed:
        stocked.do(*fetching("a drink", "shelf"))
    assert failed.value.failure == Failure.OUT_OF_REACH
    assert not matching(stocked.facts, "robot", "finds", "a drink")


def test_the_second_of_a_kind_is_another(stocked):
    steps = []
    for words in ("the first drink", "the second drink"):
        steps += [*fetching(words, "shelf"), ("deliver", {"object": words, "destination": "shelf"})]
    before = [item.point for item in stocked.items]
    stocked.do(*steps)
    moved = [item.point != point for item, point in zip(stocked.items, before, strict=True)]
    assert moved == [True, True, False, False]


def test_a_new_errand_only_recalls_where_things_were(stocked):
    stocked.do(fetching("a cup", "shelf")[0], ("leave", {}), ("attend", {}))
    assert {fact.predicate for fact in stocked.facts if fact.object == "shelf"} == {"wasAt"}
    assert not matching(stocked.facts, "robot", "finds")
