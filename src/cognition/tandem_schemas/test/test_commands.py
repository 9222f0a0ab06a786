"""The Token Test's commands, and what else the table's language can ask."""

import asyncio
import itertools

import pytest

from tandem_core.facts import Fact
from tandem_core.program import Program, Step
from tandem_core.turns import State

RED, BLUE, YELLOW, GREEN = "red ball", "blue cylinder", "yellow ball", "green cylinder"
WHITE_SQUARE, RED_SQUARE, YELLOW_SQUARE = "white block", "red block", "yellow block"
TOKENS = [RED, BLUE, YELLOW, GREEN, WHITE_SQUARE, RED_SQUARE, YELLOW_SQUARE]
SIZED = ["small green ball", "large green ball", "large green block", "small yellow cylinder"]


@pytest.mark.parametrize(
    ("things", "words", "touched"),
    [
        (SIZED, "Touch the small green circle.", ["small green ball"]),
        (SIZED, "Touch the small yellow circle and the large green square.", SIZED[:1:-1]),
        (SIZED, "Touch all the small things.", [SIZED[0], SIZED[3]]),
        (SIZED, "Touch the biggest ball.", ["large green ball"]),
        (SIZED, "Touch the large yellow circle.", []),
        (TOKENS, "Touch the yellow circle and the red square.", [YELLOW, RED_SQUARE]),
        (TOKENS, "Touch the red circle and the purple square.", []),
        (TOKENS, "Before touching the red circle, touch the blue circle.", [BLUE, RED]),
        (TOKENS, "Touch the black circle or the red square.", [RED_SQUARE]),
        (TOKENS, "Touch the blue circle or the red square.", [BLUE]),
        (TOKENS, "Except for the green one, touch the circles.", [RED, BLUE, YELLOW]),
        (TOKENS, "Touch everything except the circles.", TOKENS[4:]),
        (TOKENS, "Touch two squares.", TOKENS[4:6]),
        (TOKENS, "Touch four squares.", []),
        (TOKENS, "Touch the white cube.", [WHITE_SQUARE]),
        (TOKENS, "Touch the rightmost square.", [YELLOW_SQUARE]),
        (TOKENS, "Touch the circle to the left of the blue circle.", [RED]),
        (TOKENS, "Touch the blue circle... no, the red square.", [RED_SQUARE]),
        (TOKENS, "If there is a black circle, pick up the red square.", []),
        (TOKENS, "If there is a blue circle, pick up the red square.", [RED_SQUARE]),
        (TOKENS, "Unless there is a black circle, touch the red square.", [RED_SQUARE]),
        (TOKENS, "If there is a black circle, touch it, otherwise touch the blue circle.", [BLUE]),
        (TOKENS, "If there is a white square, touch it.", [WHITE_SQUARE]),
        (TOKENS, "If the red circle is on the red square, touch the blue circle.", []),
        (TOKENS, "If the red circle is left of the blue circle, touch the blue circle.", [BLUE]),
        (TOKENS, "After picking up the red square, touch the blue circle.", [RED_SQUARE, BLUE]),
        (TOKENS, "Pick up the squares, except the yellow one.", [WHITE_SQUARE, RED_SQUARE]),
        (TOKENS, "The red square is heavy, touch the heavy square.", [RED_SQUARE]),
        (TOKENS, "Point at the red square.", []),
        (TOKENS, "Put the red square on the yellow circle.", []),
        (TOKENS, "Put the red square in the blue circle.", []),
        (TOKENS, "Touch the red square with the red square.", []),
        (["red ball called apple", RED_SQUARE], "Touch the red apple.", ["red ball called apple"]),
        (["blue block called block", RED_SQUARE], "Touch the red block.", [RED_SQUARE]),
        (["blue block called block", RED_SQUARE], "Touch the block.", ["blue block called block"]),
        (["red ball called apple", RED_SQUARE], "Touch the green apple.", []),
    ],
)
def test_it_touches_what_is_meant_and_nothing_else(play, things, words, touched):
    assert play(things, words).touched == touched


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (
            "Touch the red circle and the black square.",
            "Sorry, I cannot touch the black square because I do not see any black square.",
        ),
        (
            "If there is a black circle, pick up the red square.",
            "There is no black circle, so I will not pick up the red square.",
        ),
        (
            "If there is a blue circle, touch the red square.",
            "There is a blue circle, so I will touch the red square. Done. What's next?",
        ),
        (
            "While touching the red circle, touch the red square, but first touch the blue circle.",
            "Sorry, I cannot touch the red circle and meanwhile touch the red square because I "
            "have only one hand, and that takes two.",
        ),
    ],
)
def test_it_says_what_it_does_or_why_not(play, words, said):
    table = play(TOKENS, words)
    assert " ".join(table.said) == said
    assert bool(table.requests) == said.endswith("next?")


def test_two_hands_do_two_things_at_once(play):
    words = "While touching the red circle, touch the red square, but first touch the green circle."
    assert play(TOKENS, words, hands=2).touched == [GREEN, (RED, RED_SQUARE)]
    table = play(TOKENS, "Touch the blue circle while holding the red square.", hands=2)
    assert (table.touched, list(table.held)) == ([RED_SQUARE, BLUE], [RED_SQUARE])


def test_an_instrument_takes_the_place_of_the_fingers(play):
    table = play(TOKENS, "Touch, with the blue circle, the red square.")
    assert table.touched == list(table.held) == [BLUE]
    assert Fact(BLUE, "hasTouched", RED_SQUARE) in table.more_facts


def test_the_manner_goes_to_the_motor(play):
    table = play([RED, RED_SQUARE], "Touch the squares slowly and the circles quickly.")
    assert [(r.arguments["object"], r.arguments["pace"]) for r in table.requests] == [
        (RED_SQUARE, "slowly"),
        (RED, "quickly"),
    ]
    table = play([RED], "Grasp the ball from the side with your left hand.", hands=2)
    assert table.requests[0].arguments == {"object": RED, "manner": "side", "hand": "left"}


@pytest.mark.parametrize(
    ("relation", "forwards", "left"),
    [("behind", 1, 0), ("in front of", -1, 0), ("to the left of", 0, 1), ("right of", 0, -1)],
)
@pytest.mark.parametrize("mirrored", [False, True])
def test_sides_are_the_robots_unless_it_is_set_to_the_speakers(
    play, relation, forwards, left, mirrored
):
    async def story(table):
        table.move(BLUE, 0.46, 0.05)
        await table.tell(f"Put the white square {relation} the blue circle.")

    table = play([WHITE_SQUARE, BLUE], story, mirrored=mirrored)
    x, y, _ = table.things[WHITE_SQUARE].position
    sign = -0.083 if mirrored else 0.083
    assert (x - 0.46, y - 0.05) == pytest.approx((sign * forwards, sign * left), abs=0.006)
    assert table.touched == [WHITE_SQUARE]


def test_between_beside_and_away_from(play):
    table = play(TOKENS, "Put the green circle between the white square and the red square.")
    assert table.spot(GREEN) == pytest.approx((-0.54, 0.75), abs=0.02)
    table = play(TOKENS, "Put the white square beside the green circle.")
    assert 0.06 < table.distance(WHITE_SQUARE, GREEN) < 0.09
    table = play(TOKENS, "Put the white square away from the red square.")
    assert table.distance(WHITE_SQUARE, RED_SQUARE) > 0.3
    assert table.touched == [WHITE_SQUARE]


def test_no_room_is_found_out_before_anything_is_touched(play):
    async def story(table):
        table.move(BLUE, table.things[RED].position[0], table.things[RED].position[1] - 0.07)
        said = await table.tell("Put the red square between the red circle and the blue circle.")
        assert "no room" in said

    assert play(TOKENS, story).touched == []


@pytest.mark.parametrize(
    ("bottom", "top"), [*itertools.permutations(["white", "red", "yellow"], 2)]
)
def test_a_stack_in_a_stated_order_even_from_another_stack(play, bottom, top):
    words = (
        "Put all the squares, one on top of each other, so that in the end the "
        f"{bottom} one is on the bottom and the {top} one is on the top."
    )
    (middle,) = {"white", "red", "yellow"} - {bottom, top}
    for before in ([], ["Put the red square on the white square."]):
        table = play(TOKENS, [*before, words])
        tower = [table.under(f"{colour} block") for colour in (bottom, middle, top)]
        assert tower == [None, f"{bottom} block", f"{middle} block"]
        assert before or table.touched == [f"{middle} block", f"{top} block"]


@pytest.mark.parametrize(
    "words",
    [
        "Stack the red square, the yellow square and the white square.",
        "Stack the red, yellow and white blocks in that order.",
        "Stack the yellow block on the red block and the white block on the yellow block.",
        "Stack the squares with the yellow one in the middle and the white one on top.",
        "Stack the squares so that the yellow one is on the red one and the white one is on top.",
    ],
)
def test_other_ways_to_state_the_order(play, words):
    table = play(TOKENS, words)
    assert [table.under(name) for name in TOKENS[4:]] == [YELLOW_SQUARE, None, RED_SQUARE]


def test_a_group_of_three(play):
    table = play(TOKENS, "Group the red circle, the green circle and the yellow square.")
    assert table.touched == [GREEN, YELLOW_SQUARE]
    assert (
        max(table.distance(RED, GREEN), min(table.distance(YELLOW_SQUARE, t) for t in (RED, GREEN)))
        < 0.1
    )


def test_a_stack_with_no_stated_order_is_the_steadiest(play):
    things = ["small red ball", "small blue block", "large green block"]
    table = play(things, "Stack all the things.")
    assert [table.under(thing) for thing in things] == [*things[1:], None]
    assert play([RED, YELLOW, RED_SQUARE], "Stack all the things.").touched == []


def test_what_is_in_the_way_is_cleared_by_back_chaining(play):
    table = play(TOKENS, ["Put the blue circle on the red square.", "Pick up the red square."])
    assert list(table.held) == [RED_SQUARE]
    assert table.under(BLUE) is None
    table = play(TOKENS, ["Put the blue circle on the red square.", "Touch the red square."])
    assert table.touched == [BLUE, RED_SQUARE]


def test_containment(play):
    things = ["small red ball", "large green block", "large blue cup", "grey box"]
    table = play(things, "Put the ball in the cup.")
    assert table.under("small red ball") == "large blue cup"
    table = play(things, "Put the block in the cup.")
    assert "the green block does not fit in the blue cup" in table.said[-1]
    assert table.touched == []
    table = play(things, "Put the ball under the box.")
    assert table.touched == ["grey box"]
    assert table.distance("grey box", "small red ball") < 1e-6


def test_it_waits_for_the_persons_cue_and_works_meanwhile(play):
    async def story(table):
        said = await table.tell("When I touch the green circle, you take the white square.")
        assert said == "Ok, I will take the white square when you touch the green circle."
        assert table.stance.state == State.WAITING
        await table.tell("Touch the red circle.")
        for thing in (BLUE, GREEN):
            assert table.touched == [RED]
            table.more_facts = {Fact("Ann", "touches", thing)}
            await asyncio.sleep(0.3)
            table.more_facts = set()
            await asyncio.sleep(0.3)
            await table.settled()

    assert list(play(TOKENS, story).held) == [WHITE_SQUARE]


def test_a_cue_that_never_comes_is_given_up(play):
    async def story(table):
        await table.tell("When I touch the green circle, take the white square.")
        await asyncio.sleep(301)

    table = play([GREEN, WHITE_SQUARE], story)
    assert (table.stance.state, table.touched) == (State.IDLE, [])
    assert "I did not see you" in table.said[-1]


def test_a_kind_of_thing_is_looked_up_in_the_ontology(play):
    knowledge = {Fact(YELLOW, "type", "fruit")}
    assert play(TOKENS, "Touch the fruit.", knowledge=knowledge).touched == [YELLOW]


@pytest.mark.parametrize(
    "words",
    [
        "Hello.",
        "What can you do?",
        "Zorp the red circle.",
        "Fetch the red circle.",
        "Learn a shared plan called tidy up.",
        "Ann touched the red circle.",
        "The red circle is called Bob.",
        "Where is the red circle?",
        "Look at me.",
        "Point to the left.",
        "No, the red one.",
        "Never mind.",
        "Go on.",
        "flibber jabber the",
        "",
    ],
)
def test_what_is_the_dialogues_is_declined(play, words):
    async def story(table):
        table.programs["fetch"] = Program(name="fetch", steps=(Step(do="rest"),))
        assert await table.tell(words) is None

    assert play(TOKENS, story).said == []
