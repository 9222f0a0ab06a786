"""What Soar chooses."""

import random

import pytest

from tandem_core.errors import Failure
from tandem_core.facts import Condition, Fact
from tandem_core.library import parse_item
from tandem_core.skill import Argument, Skill, Type

PERSON = "the person in the reception"
NEAREST = "the nearest person"

PAPER = [
    (
        "Go to the kitchen, find a Coke and grasp it",
        [],
        ["go_to kitchen", "search_objects a coke kitchen", "pick_up a coke"],
    ),
    (
        "Go to reception, find a person and introduce yourself",
        [],
        [
            "go_to reception",
            f"search_person {PERSON} reception",
            f"approach {PERSON}",
            f"introduce {PERSON}",
        ],
    ),
    (
        "Find the closest person, introduce yourself and follow the person in front of you",
        [],
        [
            f"search_person {NEAREST} hall",
            f"approach {NEAREST}",
            f"introduce {NEAREST}",
            f"follow_person {NEAREST}",
        ],
    ),
    (
        "Point at a seating",
        ["The sofa."],
        ["go_to sofa", "search_objects sofa sofa", "point_at sofa"],
    ),
    (
        "Carry a snack to a table",
        ["The side table."],
        [
            "go_to shelf",
            "search_objects a snack shelf",
            "pick_up a snack",
            "go_to side table",
            "deliver a snack side table",
        ],
    ),
    (
        "Bring me a drink",
        ["The energy drink."],
        [
            "go_to fridge",
            "search_objects the energy drink fridge",
            "pick_up the energy drink",
            "come_back",
            "hand_over the energy drink me",
        ],
    ),
]


@pytest.mark.parametrize(("text", "answers", "skills"), PAPER)
def test_the_papers_commands_give_its_skills(flat, text, answers, skills):
    assert flat.order(text, *answers) == skills
    assert sum(line.endswith("?") for line in flat.said) == len(answers)
    assert flat.said[-1] == "Done."


def test_chunks_make_the_same_choices_in_fewer_decisions(new_flat):
    def decisions(soar):
        before = soar.decisions
        for text, answers, skills in PAPER:
            assert new_flat(soar).order(text, *answers) == skills
        return soar.decisions - before

    learner, plain = new_flat().soar, new_flat(learning=False).soar
    first, second = decisions(learner), decisions(learner)
    assert second < first < decisions(plain) == decisions(plain)
    assert second == sum(len(skills) + 2 for *_, skills in PAPER) + 12  # and one to end each goal
    assert learner.chunks
    assert not plain.chunks


def test_a_new_goal_is_a_verb_and_a_state(flat):
    flat.things["marmalade"] = "kitchen table"
    assert flat.order("Empty the kitchen table") == [
        "go_to kitchen table",
        "search_objects kitchen table",
        "pick_up marmalade",
        "go_to trash bin",
        "deliver marmalade trash bin",
    ]
    flat.things |= {"coke": "side table", "crisps": "side table"}
    flat.order("Clear the side table")
    assert (flat.things["coke"], flat.things["crisps"]) == ("trash bin", "trash bin")


def test_the_verb_means_nothing_without_its_file(flat):
    flat.goal_files = []
    assert flat.order("Empty the kitchen table") is None


def declared(name, arguments, needs, gives):
    needs, gives = (tuple(map(Condition.parse, texts)) for texts in (needs, gives))
    typed = tuple(Argument(argument, Type.TEXT) for argument in arguments)
    return Skill(name, verbs=(name,), arguments=typed, preconditions=needs, effects=gives)


def goal_file(flat, tmp_path, state):
    (tmp_path / "own.yaml").write_text(f"format: 1\ngoals: [{{verbs: [freshen], state: {state}}}]")
    flat.goal_files.append(tmp_path / "own.yaml")


def test_a_new_skill_needs_no_soar_code(flat, tmp_path):
    flat.skills["shake"] = declared("shake", ["object"], ["$agent holds $object"], ["$object is x"])
    goal_file(flat, tmp_path, "[$object is x]")
    expected = ["go_to fridge", "search_objects the coke fridge", "pick_up the coke"]
    assert flat.order("Freshen the coke") == [*expected, "shake the coke"]
    assert flat.order("Shake the coke") == ["shake the coke"]


def test_skills_that_need_each_other_are_given_up(flat, tmp_path):
    flat.skills["hen"] = declared("hen", [], ["egg is here"], ["hen is here"])
    flat.skills["egg"] = declared("egg", [], ["hen is here"], ["egg is here"])
    goal_file(flat, tmp_path, "[egg is here]")
    assert flat.order("Freshen") == []
    assert flat.said[-1].endswith('I have no way to bring about "egg is here".')


def test_a_state_that_cannot_hold_all_at_once_is_given_up(flat, tmp_path):
    goal_file(flat, tmp_path, "[robot isAt sofa, robot isAt exit]")
    assert len(flat.order("Freshen")) < 20
    assert flat.said[-1].endswith("and it gets me no further.")


def test_text_stays_text(flat, tmp_path):
    odd = "|x|)-->(halt)^y<z>{é猫"
    flat.skills["hum"] = declared("hum", ["topic"], ["$agent isAt sofa"], [f"$topic {odd} true"])
    goal_file(flat, tmp_path, f'["{odd} {odd} true"]')
    assert flat.order("Freshen") == ["go_to sofa", f"hum {odd}"]
    assert not any("halt" in chunk for chunk in flat.soar.chunks)


SERVE = """
format: 1
kind: program
name: serve
arguments: [object]
steps:
  - {do: pick_up, with: {object: $object}}
  - {do: go_to, with: {destination: side table}}
  - {do: deliver, with: {object: $object, destination: side table}}
"""


def test_a_taught_action_gets_its_preconditions_seen_to(flat):
    flat.programs["serve"] = parse_item(SERVE)
    assert flat.order("Serve the coke")[:3] == [
        "go_to fridge",
        "search_objects the coke fridge",
        "(serve)",
    ]
    assert flat.things["coke"] == "side table"


def test_a_taught_action_is_chosen_for_its_effects(flat, tmp_path):
    flat.skills["rinse"] = declared("rinse", ["object"], ["tap is on"], ["$object is clean"])
    flat.skills["twist"] = declared("twist", ["topic"], [], ["$topic is on", "knob is worn"])
    flat.programs["do up"] = parse_item(
        "{format: 1, kind: program, name: do up, arguments: [object], steps: ["
        "{do: twist, with: {topic: tap}}, {do: rinse, with: {object: $object}}]}"
    )
    flat.facts.add(Fact("tap", "is", "on"))
    goal_file(flat, tmp_path, "[$object is clean]")
    flat.mishaps = lambda _: Failure.NO_ROOM if len(flat.tried) == 2 else None
    assert flat.order("Freshen the coke") == ["(do up)", "twist tap", "rinse the coke"]


def test_a_wrong_command_searches_on_and_says_so(flat):
    flat.things["coke"] = "side table"
    flat.order("Bring me a coke from the shelf")
    searches = [words.split(" ", 3)[3] for words in flat.tried if words.startswith("search")]
    assert searches == ["shelf", "fridge", "kitchen table", "side table"]
    assert "I did not find a coke at the shelf. I will look at the fridge." in flat.said
    assert flat.things["coke"] == "me"


def test_what_is_nowhere_is_given_up_back_at_the_operator(flat):
    assert flat.order("Take the marmalade from the kitchen to the shelf")[-1] == "come_back"
    assert flat.said[-1] == (
        "Sorry, I cannot take the marmalade to the shelf, because I did not find the marmalade "
        "in the kitchen, at the shelf or at the side table."
    )


def test_only_the_place_tells_who_an_undescribed_person_is(flat):
    flat.order("Tell me the name of the person in the kitchen")
    assert flat.said[-1].endswith("because I did not find the person in the kitchen.")
    flat.order("Greet Ann in the kitchen")
    assert flat.said[-1] == "Done."


@pytest.mark.parametrize(
    ("cause", "then"),
    [
        (Failure.FAULT, "pick_up the coke"),
        (Failure.SLIPPED, "search_objects the coke fridge"),
        (Failure.NO_ROOM, "come_back"),
    ],
)
def test_the_cause_of_a_failure_changes_the_next_choice(flat, cause, then):
    flat.mishaps = lambda _: cause if len(flat.tried) == 4 else None
    flat.order("Pick up the coke")
    assert flat.tried[3:5] == ["pick_up the coke", then]


def test_a_place_with_no_way_to_it_is_passed_over(flat):
    flat.things["coke"] = "kitchen table"
    flat.mishaps = lambda r: Failure.NO_PATH if "fridge" in r.arguments.values() else None
    flat.order("Bring me the coke")
    assert flat.tried.count("go_to fridge") == 1
    assert flat.things["coke"] == "me"


@pytest.mark.parametrize("cause", sorted(set(Failure) - {Failure.STOPPED}))
def test_nothing_is_retried_for_ever(flat, cause):
    flat.mishaps = lambda request: cause if request.name == "pick_up" else None
    flat.order("Bring me the coke")
    assert 1 <= flat.tried.count("pick_up the coke") <= 4
    assert flat.said[-1].startswith(
        "Sorry, I cannot bring the coke to you, because I tried to pick"
    )


def test_errands_get_done_with_one_skill_in_five_failing(new_flat):
    rng, soar = random.Random(0), new_flat().soar
    causes = [Failure.FAULT, Failure.SLIPPED, Failure.BLOCKED, Failure.TIMED_OUT]
    for _ in range(30):
        flat = new_flat(soar)
        flat.things["coke"] = rng.choice(["shelf", "side table", "kitchen table"])
        flat.mishaps = lambda _: rng.choice(causes) if rng.random() < 0.2 else None
        flat.order("Take a coke from the fridge and give it to Ann in the reception")
        assert flat.things["coke"] == "Ann in the reception"


def test_a_number_or_all_means_each(flat):
    flat.order("Bring two drinks from the fridge to the shelf")
    assert flat.things == dict.fromkeys(flat.things, "shelf")
    assert flat.order("Bring all the drinks from the shelf to the side table").count("go_to shelf")
    assert (flat.things["coke"], flat.things["energy drink"]) == ("side table", "side table")
    assert flat.said[-1] == "Done."
