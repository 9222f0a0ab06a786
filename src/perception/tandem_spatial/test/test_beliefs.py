import math
from dataclasses import replace

import pytest

from tandem_core.scene import Kind, Thing

WHERE = ("isAt", "covers", "holds")


def test_left_and_behind_depend_on_who_looks(table):
    table.add("cup", "cup", (0, 1.0))
    table.wait()
    assert {"toy isLeftOf box", "cup isBehind toy", "toy isInFrontOf cup"} <= table.believes()
    assert {"toy isRightOf box", "cup isInFrontOf toy"} <= table.believes("Larry")
    assert "toy isLeftOf box" not in table.believes("Larry")


def test_someone_at_the_side_of_the_table_has_directions_of_their_own(table):
    table.jump("head", (0.45, 0.7, 1.5))
    table.turn_head(-math.pi / 2)
    table.wait()
    assert {"toy isInFrontOf box", "box isBehind toy"} <= table.believes("Larry")


@pytest.mark.parametrize("gap", [0.068, 0.07, 0.072])
def test_things_on_a_threshold_do_not_flicker(table, gap):
    x, y, z = table.things["box"].position
    table.jump("toy", (x, y + 0.0725 + gap, z - 0.0175))
    table.add("cup", "cup", (-0.375, 0.5))
    table.wait(2)
    table.story()
    table.wait(30)
    assert len(table.messages) == 1


def test_a_person_sees_neither_behind_them_nor_behind_a_box(table):
    table.add("wall", "box", (0.53, 0, 0.95))
    table.things["wall"] = replace(table.things["wall"], size=(0.1, 0.15, 0.4))
    table.wait(2)
    assert table.believes("Larry", "sees") == {"Larry sees box", "Larry sees wall"}
    assert "toy isAt middle" in table.believes("Larry")
    table.turn_head(0, pitch=0)
    table.wait()
    assert table.believes("Larry", "sees") == set()


def test_each_agent_reaches_what_is_near_them(table):
    table.add("far", "block", (0.75, 0, 0.77))
    table.add("near", "block", (0.3, 0.3, 0.77))
    table.jump("head", (1.35, -0.1, 1.5))
    table.wait(2)
    reached = table.believes("robot", "canReach")
    assert {"robot canReach near", "Larry canReach far"} <= reached
    assert not {"robot canReach far", "Larry canReach near"} & reached


def test_presence_outlasts_a_dropout_and_ends_within_a_second(table):
    table.hidden = {"hand", "head"}
    table.wait(0.5)
    table.come_back()
    assert table.story("isPresent") == []
    table.hidden = {"hand", "head"}
    table.wait(1.0)
    assert not [fact for fact in table.believes() if "Larry" in fact]


@pytest.fixture
def sally(table):
    """Larry has seen the toy go under the box in the middle. Anne arrives, with a second box."""
    table.add("basket", "box", "left")
    table.put("box", "middle")
    table.things["anne"] = Thing("anne", (1.1, 0.5, 1.5), (0.2,) * 3, Kind.HEAD, "Anne")
    table.things["anne"] = replace(
        table.things["anne"], orientation=table.things["head"].orientation
    )
    table.wait()
    return table


def anne_swaps_the_hiding_place(table):
    """The one scripted hand is lent to her."""
    larrys = table.things["hand"]
    table.hidden.discard("hand")
    table.things["hand"] = replace(larrys, agent="Anne")
    table.put("box", (0, 1.3))
    table.put("toy", "right")
    table.put("basket", "right")
    table.put("box", "middle")
    table.things["hand"] = larrys


def test_a_newcomer_does_not_know_what_is_under_a_box(sally):
    assert "box covers toy" in sally.believes("Larry")
    assert not [fact for fact in sally.believes("Anne") if "toy" in fact]


def test_sally_anne(sally):
    sally.leave()
    anne_swaps_the_hiding_place(sally)
    sally.come_back()
    boxes = {"box isAt middle", "basket isAt right"}
    truth = {"basket covers toy", "toy isAt right", *boxes}
    assert sally.believes("robot", *WHERE) == sally.believes("Anne", *WHERE) == truth
    assert sally.believes("Larry", *WHERE) == {"box covers toy", "toy isAt middle", *boxes}
    sally.lift("box")
    sally.wait()
    assert not [fact for fact in sally.believes("Larry") if "toy" in fact]


def test_whoever_stays_follows_the_swap(sally):
    anne_swaps_the_hiding_place(sally)
    assert sally.believes("Larry", *WHERE) == sally.believes("robot", *WHERE)


def test_a_watcher_follows_a_thing_under_a_pushed_box(sally):
    sally.push("box", "right", "toy")
    assert {"box covers toy", "toy isAt right"} <= sally.believes("Larry")


@pytest.mark.parametrize("away", ["leaves", "turns"])
def test_what_moved_unseen_is_where_it_was_until_it_is_seen_again(table, away):
    if away == "leaves":
        table.leave()
    else:
        table.turn_head(0, pitch=0)
        table.wait()
    table.jump("toy", "left")
    table.wait()
    assert "toy isAt left" in table.believes()
    assert "toy isAt middle" in table.believes("Larry")
    drawn = table.situation.believed_scene()
    rows = zip(drawn.ids, drawn.agents, drawn.positions, strict=True)
    sides = {believer: position[1] for name, believer, position in rows if name == "toy"}
    assert sides == pytest.approx({"robot": 0.24, "Larry": 0.0}, abs=0.015)
    table.turn_head(math.pi)
    table.come_back()
    assert "toy isAt left" in table.believes("Larry")


def test_on_return_an_empty_spot_is_noticed_and_a_hiding_place_is_not(table):
    table.leave()
    table.jump("toy", "left")
    table.wait()
    table.jump("box", "left")
    table.wait()
    table.come_back()
    assert "box covers toy" in table.believes()
    assert table.believes("Larry", *WHERE) == {"box isAt left"}


def test_whoever_pushes_a_thing_knows_where_it_is_without_looking(table):
    table.turn_head(0, pitch=0)
    table.wait()
    table.push("toy", "left")
    assert "toy isAt left" in table.believes("Larry")
