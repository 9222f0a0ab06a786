"""Asking, explaining and being interrupted."""

import asyncio

import pytest

from tandem_core.errors import BadInput, Failure
from tandem_core.skill import Skill
from tandem_core.turns import State
from tandem_language import parse
from tandem_language.arena import read_arena
from tandem_reasoner import commands
from tandem_reasoner.goals import Recipe, load_goals


def questions(flat):
    return [line for line in flat.said if line.endswith("?")]


@pytest.mark.parametrize(
    "text",
    ["Bring me a coke", "Bring me a drink from the fridge", "Count the snacks", "Find Ann"],
)
def test_it_does_not_ask_what_it_knows_or_can_find_out(flat, text):
    flat.order(text)
    assert (questions(flat), flat.said[-1]) == ([], "Done.")


def test_it_asks_where_a_thing_with_no_usual_place_is(flat):
    flat.things["marmalade"] = "side table"
    assert flat.order("Find the marmalade", "On the side table.")[0] == "go_to side table"
    assert questions(flat) == ["Where can I find the marmalade?"]


def test_the_knowledge_base_and_what_it_was_told_spare_the_question(flat):
    flat.things |= {"marmalade": "side table", "pen": "kitchen table"}
    flat.kb["marmalade isAt ?place"] = ["side table"]
    assert flat.order("Find the marmalade")[0] == "go_to side table"
    assert flat.order("The pen is on the kitchen table. Find it.")[0] == "go_to kitchen table"
    assert questions(flat) == []


@pytest.mark.parametrize("answers", [[], ["Any."], ["I don't know."]])
def test_with_no_choice_any_will_do(flat, answers):
    assert flat.order("Bring me a drink", *answers)[-1] == "hand_over a drink me"
    assert questions(flat) == ["Which drink do you mean: coke or energy drink?"]


def test_what_only_the_person_knows_is_asked_twice_at_most(flat):
    assert flat.order("Guide Ann", "The moon.", "Mars.") == []
    assert flat.said == ["Where to?", "Where to?", "Sorry, I did not hear a place that I know."]
    assert flat.order("Guide Ann", "To the exit.")[-1] == "guide_person Ann exit"


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("Go to the trashbin", "go_to trash bin"),
        ("Go to the kitchen fridge", "go_to fridge"),
        ("Go to the table in the reception", "go_to side table"),
        ("Go to the kitchen and then go to the table", "go_to kitchen table"),
        ("Bring the coke here", "hand_over the coke me"),
        ("Find Ann in the reception and bring her here", "guide_person Ann in the reception hall"),
    ],
)
def test_places_as_people_name_them(flat, text, last):
    assert (flat.order(text)[-1], questions(flat)) == (last, [])


def test_a_skill_is_run_by_its_verb_only_if_it_heeds_the_whole_clause(flat):
    flat.skills["turn"] = Skill("turn", verbs=("turn",))
    assert flat.order("Turn") == ["turn"]
    assert flat.order("Turn left") is None
    assert flat.order("Memorize the person in the reception")[-1].startswith("memorise the person")


def test_an_unknown_place_is_refused_before_anything_moves(flat):
    assert flat.order("Go to the kitchen and then go to the garage") == []
    assert flat.said == ["Sorry, I know no place called the garage."]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Hello",
        "Bringe mir bitte die Milch",
        "Zorp the coke",
        "What can you do?",
        "Why?",
        "Learn a new action",
        "Ann picked up the coke",
        "Bring me the coke if it is on the shelf",
        "go " * 300_000,
    ],
    ids=lambda text: text[:20],
)
def test_it_declines_what_is_not_an_errand(flat, text):
    assert flat.order(text) is None
    assert flat.said == []


async def until(check):
    while not check():
        await asyncio.sleep(0.1)


def test_why_and_what_come_from_the_goal_stack(flat):
    async def script(reasoner):
        reasoner.hear("Bring me a coke")
        await until(lambda: "go_to fridge" in flat.tried)
        assert all(map(reasoner.hear, ["What are you doing?", "Why?", "Go to the exit"]))
        return flat.said[-3:], flat.rows

    (status, why, busy), rows = flat.play(script)
    assert status == "I am going to the fridge, in order to bring a coke to you."
    assert why == (
        "I am going to the fridge, so that I can search for a coke at the fridge, so that I can "
        "pick up a coke, so that I can hand over a coke to you, because you asked me to bring a "
        "coke to you."
    )
    assert "never mind" in busy
    assert [(row.parent, row.state, row.detail) for row in rows[2:]] == [
        (1, "waiting", 'me holds "a coke"'),
        (2, "waiting", 'robot holds "a coke"'),
        (3, "waiting", 'robot finds "a coke"'),
        (4, "active", "robot isAt fridge"),
    ]
    assert "go_to exit" not in flat.tried
    assert [row.state for row in flat.rows] == ["done", "done"]


def test_never_mind_drops_the_errand(flat):
    async def script(reasoner):
        reasoner.hear("Bring me a coke")
        await until(lambda: "go_to fridge" in flat.tried)
        assert reasoner.hear("Never mind")

    flat.play(script)
    assert (flat.done, flat.said[-1]) == ([], "Ok, never mind.")


def test_never_mind_at_once_leaves_it_idle(flat):
    async def script(reasoner):
        assert reasoner.hear("Bring me a coke")
        assert reasoner.hear("Never mind")
        await asyncio.sleep(5)
        assert flat.stance.state == State.IDLE

    flat.play(script)
    assert flat.tried == []


def stopped_on_the_way(flat, then):
    async def script(reasoner):
        flat.mishaps = lambda _: Failure.STOPPED if len(flat.tried) == 2 else None
        reasoner.hear("Bring me a coke")
        reasoner.note_stop(True)
        await until(lambda: flat.stance.state == State.WAITING)
        reasoner.note_stop(False)
        await asyncio.sleep(30)
        assert len(flat.tried) == 2  # releasing the stop restarts nothing
        then(reasoner)

    flat.play(script)


def test_go_on_goes_on_after_a_stop(flat):
    stopped_on_the_way(flat, lambda reasoner: reasoner.overhear("Go on"))
    assert flat.things["coke"] == "me"


def test_another_command_replaces_a_stopped_one(flat):
    stopped_on_the_way(flat, lambda reasoner: reasoner.hear("Leave the apartment"))
    assert flat.done == ["leave"]


def test_a_stop_is_not_waited_out_for_ever(flat):
    stopped_on_the_way(flat, lambda _: None)
    assert flat.said[-1].startswith("Sorry, I was stopped for so long")


@pytest.mark.parametrize(
    ("goal", "cause"),
    [
        ("{verbs: [x], state: [a b]}", "is not 'subject predicate object'"),
        ("{verbs: [x], state: [$objekt is b]}", "did you mean 'object'"),
        ("{verbs: [x], state: [a is b], says: x $person}", r"\$person is not in the state"),
        ("{verb: [x], state: [a is b]}", "no such key"),
    ],
)
def test_a_flawed_goal_file_is_refused_with_its_line(tmp_path, goal, cause):
    (tmp_path / "own.yaml").write_text(f"format: 1\ngoals:\n  - {goal}\n")
    with pytest.raises(BadInput, match=f"own.yaml: line 3.*{cause}"):
        load_goals([tmp_path / "own.yaml"])


def test_each_of_the_leagues_commands_has_goals(flat, public_data):
    words, goals = read_arena(public_data / "arenas/2024").vocabulary(), load_goals()
    for text in (public_data / "commands/gpsr_2024.txt").read_text().splitlines()[:300]:
        for act in parse(text, words).acts:
            means = commands.clause(act, goals, list(flat.skills.values())).means
            assert isinstance(means, Recipe)
            assert means.slots <= {*act.roles(), "topic"}, text
