"""The thesis's five interactions, and other ways in which things change in mid-action."""

import asyncio

import pytest

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact
from tandem_core.scene import Scene
from tandem_core.skill import Priority
from tandem_core.turns import State
from tandem_schemas import outline
from tandem_schemas.beliefs.context import Contact
from tandem_schemas.beliefs.history import Field
from tandem_schemas.beliefs.schema import Behaviour

GREEN, BATTERY, APPLE = "green block", "heavy grey block", "red ball called apple"
RED, BLUE, RED_BALL = "red block", "blue block", "red ball"


def now():
    return asyncio.get_running_loop().time()


def schema(table, name):
    return table.model.beliefs.schema_of(name)


def path(rows):
    """The labels down the active branch."""
    active = [row for row in rows if row.state == "active"]
    return [active[0].label, *path(active[0].children)] if active else []


def test_curiosity_lifts_each_new_thing_once_and_notes_its_weight(play):
    async def story(table):
        await asyncio.sleep(40)
        assert table.stance.state == State.IDLE
        assert table.said == []
        assert await table.tell("Describe the green block.") == (
            "It is a green block, on the left. It is light: about 50 grams. I can lift it."
        )
        assert "It is heavy. I don't expect" in await table.tell("Describe the gray block.")

    table = play([GREEN, BATTERY], story, curious=True)
    assert [request.name for request in table.requests] == ["grasp", "heft", "release", "grasp"]
    assert {request.priority for request in table.requests} == {Priority.IDLE}
    assert table.held == {}


def test_curiosity_is_off_unless_asked_and_gives_way_to_a_command(play):
    async def story(table):
        await asyncio.sleep(10)
        assert table.requests == []
        table.model.be_curious(True)
        while not table.held:
            await asyncio.sleep(0.1)
        await table.tell("Pick up the red block.")
        await asyncio.sleep(30)

    table = play([GREEN, RED], story)
    assert (table.touched, list(table.held)) == ([GREEN, RED], [RED])


def test_a_slip_makes_it_move_the_other_thing(play):
    table = play([GREEN, RED, BATTERY], "Group the green block and the gray block.")
    assert table.touched == [BATTERY, GREEN]
    assert [request.name for request in table.requests] == ["grasp", "grasp", "release"]
    assert table.distance(GREEN, BATTERY) < 0.09
    assert table.said[1] == "I will move the green block instead, because the grey block is heavy."


@pytest.mark.parametrize("words", ["The red apple is heavy.", "No, it is heavy."])
def test_a_statement_revises_the_plan_at_once(play, words):
    async def story(table):
        await table.tell("Group the green block and the red apple.", wait=False)
        await asyncio.sleep(1)
        assert path(outline.plans(table.model)) == [
            "social",
            "group the green block and the red apple",
            "Group(green block, apple)",
            "Grouped(green block, apple)",
            "MoveObjectTo(apple, beside green block)",
            "IsGrasping(apple)",
            "GraspFromAbove(apple)",
            "grasp(apple)",
        ]
        classes = {process.behaviour for process in schema(table, APPLE).processes}
        assert classes == set(Behaviour) - {Behaviour.REFERENCE}
        told = now()
        await table.tell(words)
        assert table.halts == [told]

    table = play([GREEN, RED, APPLE], story)
    assert table.touched == [GREEN]
    assert table.distance(GREEN, APPLE) < 0.09


def test_a_statement_that_changes_nothing_does_not_make_it_dither(play):
    async def story(table):
        await table.tell("Group the green block and the red apple.", wait=False)
        await asyncio.sleep(1)
        await table.tell("The green block is light.")

    table = play([GREEN, RED, APPLE], story)
    assert (table.touched, table.halts) == ([APPLE], [])


@pytest.mark.parametrize("sensor", ["finger_1", "palm"])
def test_a_collision_is_backed_away_from_and_claimed_by_the_nearest_thing(play, sensor):
    async def story(table):
        x, y, z = table.things[RED].position

        async def bump():
            table.unseen.add(RED)
            table.model.feel((Contact(sensor, (x + 0.01, y, z + 0.02), (-5.0, 0.0, 0.0)),))
            await asyncio.sleep(0.4)
            raise SkillFailed(Failure.COLLIDED)

        table.on_arrival = bump
        await table.tell("Pick up the red block.")
        (claimed,), after = table.reports[0], table.reports[1]
        assert (claimed.id, len(after)) == (RED, 0)
        assert claimed.position == pytest.approx((x + 0.01 + 0.0225, y, z))

    table = play([GREEN, RED], story)
    assert [(request.name, request.priority) for request in table.requests] == [
        ("grasp", Priority.COMMAND),
        ("rest", Priority.URGENT),
        ("grasp", Priority.COMMAND),
    ]
    assert table.halts == []
    assert list(table.held) == [RED]


def test_a_firm_grasp_is_no_collision_and_endless_collisions_are_given_up(play):
    assert [r.name for r in play([RED], "Pick up the red block.").requests] == ["grasp"]

    async def story(table):
        async def bump():
            table.on_arrival = bump
            raise SkillFailed(Failure.COLLIDED)

        table.on_arrival = bump
        assert (await table.tell("Pick up the block.")).endswith("I bumped into something.")

    manners = [
        r.arguments.get("manner", "top") for r in play([RED], story).requests if r.name == "grasp"
    ]
    assert sorted(manners) == ["side"] * 3 + ["top"] * 3


@pytest.mark.parametrize("words", ["Move the red ball to the right.", "Pick up the red ball."])
def test_a_schema_splits_when_sight_and_touch_disagree(play, words):
    async def story(table):
        async def swap():
            ball, block = table.things[RED_BALL].position, table.things[GREEN].position
            table.move(RED_BALL, *block[:2])
            table.move(GREEN, *ball[:2])

        table.on_arrival = swap
        await table.tell(words, wait=False)
        while len(table.model.beliefs.objects) < 3:
            await asyncio.sleep(0.1)
        stranger = table.model.beliefs.objects[-1]
        assert (stranger.in_hand, stranger.history.categories()) == (True, {})
        assert schema(table, RED_BALL).thing.position == table.things[RED_BALL].position
        await table.settled()

    table = play([RED_BALL, GREEN], story)
    assert table.touched == [GREEN, RED_BALL]
    assert table.said[1] == "What I am holding is not the red ball."
    assert len(table.model.beliefs.objects) == 2
    assert list(table.held) == [RED_BALL] or table.spot(RED_BALL)[0] == pytest.approx(0.75)


def test_it_also_splits_when_vision_takes_the_moved_thing_for_a_new_one(play):
    async def story(table):
        async def swap():
            table.add("the same red ball", table.spot(GREEN))
            table.move(GREEN, *table.things[RED_BALL].position[:2])
            table.move(RED_BALL, 0.9, 0.0)  # what is left of it in the egosphere
            table.unseen.add(RED_BALL)

        table.on_arrival = swap
        assert "not the red ball" in await table.tell("Pick up the red ball.")

    assert list(play([RED_BALL, GREEN], story).held) == ["the same red ball"]


def test_nothing_new_is_believed_in_the_occlusion_zone(play):
    async def story(table):
        before = table.things[RED].position

        async def glitch():
            table.add("pink ball", table.spot(RED))
            table.move("pink ball", before[0] + 0.05, before[1])
            table.move(RED, before[0] + 0.02, before[1])
            await asyncio.sleep(0.5)
            assert schema(table, "pink ball") is None
            assert schema(table, RED).thing.position == before

        table.on_arrival = glitch
        await table.tell("Touch the red block.")
        assert schema(table, "pink ball").present
        assert schema(table, RED).history.point(Field.SEEN_AT) != before

    play([RED], story)


def test_a_late_sighting_of_what_is_held_splits_nothing(play):
    async def story(table):
        await table.tell("Pick up the red block.", wait=False)
        origin = table.things[RED]
        while not table.held:
            await asyncio.sleep(0.1)
        await asyncio.sleep(1)
        table.model.beliefs.sense("slow", Scene.of([origin], now() + 0.2))
        await table.settled()

    assert list(play([RED], story).held) == [RED]


def test_the_plan_follows_a_landmark_and_ends_when_someone_else_does_the_job(play):
    async def shifted(table):
        await table.tell("Put the red block on the blue block.", wait=False)
        await asyncio.sleep(5)
        table.move(BLUE, 0.55, 0.25)
        await table.settled()

    assert play([RED, GREEN, BLUE], shifted).under(RED) == BLUE

    async def helped(table):
        await table.tell("Group the red block and the blue block.", wait=False)
        await asyncio.sleep(0.5)
        x, y, _ = table.things[BLUE].position
        table.move(RED, x, y + 0.07)
        await table.settled()

    table = play([RED, GREEN, BLUE], helped)
    assert (table.touched, table.requests[-1].name) == ([], "rest")


@pytest.mark.parametrize(
    ("command", "correction", "delay", "touched"),
    [
        ("Touch the blue block.", "No, the red one.", 1, [RED]),
        ("Touch the blue block.", "No, the red ball.", 1, [RED_BALL]),
        ("Touch the blue block.", "No, pick up the green block.", 1, [GREEN]),
        ("Touch the blue block.", "No, the red one.", 10, [BLUE, RED]),
        ("Touch the blue block and the green block.", "No, the red one.", 1, [RED, GREEN]),
        ("Touch the blue block and the green block.", "No, the red one.", 5, [BLUE, RED]),
        ("Touch the green block.", "No, on the right.", 1, [RED]),
        ("Pick up the blue block and put it on the left.", "No, the red one.", 1, [RED]),
    ],
)
def test_a_correction_takes_effect_as_it_is_heard(play, command, correction, delay, touched):
    async def story(table):
        await table.tell(command, wait=False)
        await asyncio.sleep(delay)
        told = now()
        await table.tell(correction)
        assert table.halts == [told] * (delay < 10)

    assert play([RED_BALL, GREEN, BLUE, RED], story).touched == touched


def test_a_destination_is_corrected_and_a_wrong_thing_is_put_back(play):
    async def story(table):
        await table.tell("Move the blue block to the left.", wait=False)
        await asyncio.sleep(5)
        await table.tell("No, to the right.")
        assert table.spot(BLUE) == pytest.approx((0.75, 0.5))
        await table.tell("No, on the red one.")
        assert table.under(BLUE) == RED
        await table.tell("Put the blue block on the left.")
        await table.tell("Pick up the blue block.")
        await table.tell("No, the other one.")

    assert list(play([RED, BLUE], story, hands=2).held) == [RED]


def test_a_bare_no_halts_it_and_never_mind_ends_the_task(play):
    async def story(table):
        await table.tell("Touch the blue block.", wait=False)
        await asyncio.sleep(1)
        assert "What should I do instead?" in await table.tell("No!")
        assert table.stance.state == State.ASKING
        await table.tell("The red one.")
        await table.tell("Pick up the blue block.", wait=False)
        await asyncio.sleep(1)
        assert await table.tell("What are you doing?", wait=False) == (
            "I am trying to pick up the blue block."
        )
        await table.tell("Never mind.")

    table = play([RED, BLUE], story)
    assert (table.touched, table.requests[-1].name) == ([RED], "rest")


def test_after_a_stop_nothing_moves_until_go_on(play):
    async def story(table):
        await table.tell("Touch the red block and the blue block.", wait=False)
        await asyncio.sleep(5)
        table.stopped = True
        table.model.stop()
        assert "I am stopped" in await table.tell("Touch the green block.")
        table.stopped, count = False, len(table.requests)
        await asyncio.sleep(10)
        assert (len(table.requests), table.stance.state) == (count, State.IDLE)
        await table.tell("Go on.")

    assert play([RED, BLUE, GREEN], story, curious=True).touched == [RED, BLUE]


@pytest.mark.parametrize(
    ("things", "question", "answer", "touched"),
    [
        ([RED, BLUE], "the red one or the blue one", "The blue one.", [BLUE]),
        ([RED, BLUE], "the red one or the blue one", "On the right.", [BLUE]),
        ([RED, BLUE], "the red one or the blue one", "Both.", [RED, BLUE]),
        ([RED, BLUE], "the red one or the blue one", "Touch the blue block.", [BLUE]),
        ([RED, BLUE], "the red one or the blue one", "Never mind.", []),
        (["small red block", RED], "the small one or the medium one", "small", ["small red block"]),
        (
            [RED, "a red block"],
            "the one on the left or the one on the right",
            "the left one",
            [RED],
        ),
    ],
)
def test_it_asks_when_a_phrase_fits_several(play, things, question, answer, touched):
    async def story(table):
        assert await table.tell("Touch the square.") == f"Which square: {question}?"
        assert await table.tell("The green one.") == f"Which square: {question}?"
        assert (table.stance.state, table.requests) == (State.ASKING, [])
        await table.tell(answer)
        assert table.stance.state == State.IDLE

    assert play(things, story).touched == touched


def test_a_thing_that_a_person_has_is_not_pursued_for_ever(play):
    async def story(table):
        async def snatch():
            table.on_arrival = snatch
            raise SkillFailed(Failure.HELD_BY_OTHER, RED, "Ann")

        table.on_arrival = snatch
        table.more_facts = {Fact("Ann", "holds", RED)}
        assert (await table.tell("Pick up the red block.")).endswith("because Ann has it.")

    assert sum(request.name == "grasp" for request in play([RED], story).requests) == 3
