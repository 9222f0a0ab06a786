import asyncio
import random

import pytest

from tandem_core.errors import Failure, SkillFailed


def search(words, source="hall"):
    return "search_person", {"person": words, "source": source}


@pytest.mark.parametrize("seed", range(4))
def test_everyone_in_a_large_room_is_counted_once(hall, seed):
    rng = random.Random(seed)
    spots = [(x, y) for x in (1, 4.5, 7.5, 10) for y in (2.5, 5, 7)]
    for number, spot in enumerate(rng.sample(spots, 7)):
        hall.enter(f"guest {number}", spot, ("standing", "waving" if number < 4 else "red coat"))
    step = ("count_people", {"person": "the waving people in the hall", "source": "hall"})
    assert hall.finding(step) == "There are 4 people waving in the hall."


def test_someone_behind_another_is_found(hall):
    hall.enter("Ann", (4.5, 1), ("sitting",))
    words = "the sitting person"
    hall.do(search(words), ("greet", {"person": words}))
    assert hall.said == [("Ann", "Hello. Nice to meet you.")]


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("the person wearing a grey t shirt", "Ann"),
        ("the person wearing a grey shirt in the hall", "Ben"),
        ("the person raising their left arm", "Ben"),
        ("the standing person", "Ben"),  # the operator stands too, but comes last
        ("the nearest person", "Operator"),
    ],
)
def test_it_finds_who_is_described(hall, words, name):
    hall.enter("Ann", (5, 4), ("sitting", "gray t-shirt"))
    hall.enter("Ben", (9, 6), ("standing", "grey shirt", "raising_left_arm"))
    hall.do(search(words), ("introduce", {"person": words}))
    assert hall.said[-1][0] == name
    assert "I am Robo" in hall.said[-1][1]


def test_it_asks_each_for_their_name_once(hall):
    hall.enter("Ben", (4, 3))
    hall.enter("Gabriëlle", (9, 6))
    hall.do(search("Gabriëlle"), ("greet", {"person": "Gabriëlle"}), search("Ben"))
    assert [hearer for hearer, _ in hall.said] == ["Ben", "Gabriëlle", "Gabriëlle"]
    assert hall.said[-1][1] == "Hello, Gabriëlle. Nice to meet you."


def test_a_search_for_someone_who_is_not_there_ends(hall):
    with pytest.raises(SkillFailed) as failed:
        hall.do(search("Ann"))
    assert failed.value.failure == Failure.NOBODY_THERE


@pytest.mark.parametrize(
    ("topic", "finding"),
    [
        ("name", "The name of the person at the sofa is Ann."),
        ("pose", "The person at the sofa is lying down."),
        ("gesture", "The person at the sofa is pointing to the left."),
        ("age", "I cannot tell the age of the person at the sofa."),
        (
            "looks",
            "The person at the sofa is lying down, pointing to the left and wearing a red coat.",
        ),
    ],
)
def test_descriptions(hall, topic, finding):
    hall.enter("Ben", (2.7, 6.5))
    hall.enter("Ann", (1.3, 6.2), ("lying", "pointing_left", "red coat"))
    words = "the person at the sofa"
    assert (
        hall.finding(search(words, "sofa"), ("describe", {"person": words, "topic": topic}))
        == finding
    )


def test_a_face_that_was_memorised_is_recognised_in_a_later_errand(hall):
    me = {"person": "me"}
    hall.do(("recognise", me), ("memorise", me), ("attend", {}), ("recognise", me))
    assert hall.said[0][1] == "I don't know your face."
    assert hall.said[-1][1] == "I know you. You are Operator."


def test_following_ends_at_the_word(hall):
    def soon():
        loop = asyncio.get_running_loop()
        loop.call_later(5, lambda: taken.append(hall.attendant.hear("Nice weather.")))
        loop.call_later(9, lambda: taken.append(hall.attendant.hear("We're here!")))

    taken, ended = [], []
    hall.do(
        soon,
        ("follow_person", {"person": "me"}),
        lambda: ended.append(asyncio.get_running_loop().time()),
    )
    assert taken == [False, True]
    assert ended[0] < 15


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("What is 6 times 7?", "That is 42."),
        ("What is 1 divided by 0?", "I don't know the answer to that."),
        ("What day is it today?", "Today is Thursday."),
        ("Where is the shelf?", "The shelf is in the hall."),
        ("Where is the coke?", "The usual place for the coke is on the shelf."),
        ("What is a coke?", "A coke is a kind of drink."),
        ("Who wrote Hamlet?", "I don't know the answer to that."),
    ],
)
def test_answers(hall, question, answer):
    hall.people[0].question = question
    hall.do(("answer", {"person": "me"}))
    assert hall.said[-1] == ("Operator", answer)


def test_silence_is_not_waited_out_for_ever(hall):
    with pytest.raises(SkillFailed) as failed:
        hall.do(("answer", {"person": "me"}))
    assert failed.value.failure == Failure.PARTNER_SILENT


def test_words_that_it_has_no_answer_for_are_passed_on(hall):
    words = "the nearest person"
    hall.do(search(words), ("tell", {"person": words, "topic": "that it is time to go"}))
    assert hall.said[-1][1] == "I was asked to tell you that it is time to go."
