"""Whatever is said, and whenever, it comes to rest with no fault and nothing left bound."""

import asyncio
import random

import pytest

from tandem_core.turns import State
from tandem_schemas.planning.hierarchy import Node

THINGS = [
    *("small red ball called apple", "heavy grey block", "red block", "large blue block"),
    *("large green cup", "yellow box", "small blue cylinder"),
]
PHRASES = [
    *("the apple", "it", "them", "the red one", "a square", "the squares", "the blue circle"),
    *("the cup", "the box", "everything", "two blocks", "the other one", "the heavy one"),
    *("the liftable ones", "the unicorn", "the left", "the table", "me", "the smallest thing"),
    *("the block on the left", "the thing in the cup", "the squares except the red one"),
    "the apple or the cup",
]
SENTENCES = [
    *("Touch A.", "Touch A with B.", "Pick up A.", "Put A on B.", "Put A in B.", "Put A under B."),
    *("Put A behind B.", "Put A away from B.", "Put A between B and C.", "Put A between B."),
    *("Group A and B.", "Group A.", "Stack A.", "Stack A, B and C.", "Stack A on B.", "Weigh A."),
    *("Stack A so that B is on top.", "Stack A so that B is on C.", "Give me A.", "Put A down."),
    *("Point at A.", "Look at A.", "Release A.", "Let go.", "Explore the table.", "Put A back."),
    *(
        "A is heavy.",
        "A is not heavy.",
        "A is red.",
        "Describe A.",
        "Is A heavy?",
        "Is A behind B?",
    ),
    *("If A is heavy, touch B.", "If A is on B, touch C, otherwise pick it up.", "Take A from B."),
    *("When I touch A, take B.", "While touching A, pick up B.", "While touching A, touch B."),
    *("No, A.", "No, on A.", "No.", "No, touch A.", "A.", "Yes.", "Go on.", "Do it again."),
    *("What are you doing?", "What is the weight of A?"),
]


@pytest.mark.parametrize("seed", range(2))
def test_any_run_of_sentences(play, seed):
    async def story(table):
        chance = random.Random(seed)
        for _ in range(60):
            words = chance.choice(SENTENCES)
            for slot in "ABC":
                words = words.replace(slot, chance.choice(PHRASES))
            await table.tell(words, wait=chance.random() < 0.3)
            await asyncio.sleep(chance.uniform(0, 2))
            if chance.random() < 0.3:
                await table.tell("Never mind.")
        await table.tell("Never mind.")
        await table.settled()

    table = play(THINGS, story, hands=1 + seed % 2)
    assert [line for line in table.said if "went wrong" in line] == []
    assert table.stance.state == State.IDLE
    bound = [process for schema in table.model.beliefs.objects for process in schema.processes]
    assert not any(isinstance(process, Node) for process in bound)
