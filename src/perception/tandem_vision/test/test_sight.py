import math
from dataclasses import replace

import numpy as np
import pytest

from tandem_vision.camera import Camera
from tandem_vision.studio import Studio


def test_centre_size_shape_and_colour(table):
    props = {
        ("ball", "red"): table.prop("ball", "red", 0.3, 0.15, 0.035),
        ("block", "green"): table.prop("block", "green", 0.3, 0.0, 0.06, yaw=0.5),
        ("cylinder", "yellow"): table.prop("cylinder", "yellow", 0.3, -0.15),
        ("box", "blue"): table.prop("block", "blue", 0.47, 0.1, (0.08, 0.08, 0.07), yaw=-0.3),
        ("block", "black"): table.prop("block", "black", 0.47, -0.1, yaw=0.2),
    }
    assert len(table.see(*props.values(), frames=5)) == 5
    for looks, prop in props.items():
        thing = table.at(prop)
        assert (thing.shape, thing.colour) == looks
        assert thing.size == pytest.approx(prop.size, abs=0.005)


def test_depth_tells_a_cup_from_a_cylinder_and_sees_stacks(deep):
    cup, base = deep.prop("cup", "white", 0.35, 0.1), deep.prop("cylinder", "red", 0.35, -0.1, 0.06)
    top = deep.prop("block", "green", 0.35, -0.1, 0.035, up=base.size[2])
    deep.see(cup, base, top, frames=8)
    assert [deep.at(prop).shape for prop in (cup, base, top)] == ["cup", "cylinder", "block"]


def test_a_hand_in_front_of_a_thing_does_not_move_it(table):
    block = table.prop("block", "green", 0.38, 0.0, 0.06, yaw=0.3)
    before = table.see(block, frames=4)["green_1"].position
    hand = table.prop("ball", "skin", 0.32, 0.12, (0.1, 0.09, 0.03), up=0.08)
    scenes = [table.see(block, passing) for passing in table.moved(hand, (0, -0.24, 0), 16)]
    seen = [scene["green_1"] for scene in scenes if len(scene)]
    assert min(thing.confidence for thing in seen) < 0.7
    assert max(math.dist(thing.position, before) for thing in seen) < 0.001
    assert table.ids() == {"green_1"}


def test_a_carried_thing_is_followed_through_the_air(table):
    ball = table.prop("block", "purple", 0.38, 0.12)
    table.see(ball, frames=4)
    up = table.moved(ball, (0, -0.1, 0.1), 6)
    for carried in up + table.moved(up[-1], (0, -0.1, -0.1), 6):
        x, y, z = carried.centre
        hand = replace(table.prop("ball", "skin", 0, 0, 0.06), centre=(x + 0.03, y, z + 0.02))
        position = table.see(carried, hand)["purple_1"].position
        assert math.dist(position, carried.centre) < (0.004 if table.with_depth else 0.06)
    table.see(carried, frames=3)
    assert table.at(carried).id == "purple_1"
    assert max(thing.bottom for scene in table.scenes for thing in scene) > table.level + 0.06


@pytest.mark.parametrize("colour", ["blue", "red"])
def test_a_covered_thing_is_itself_a_minute_later(table, colour):
    ball = table.prop("ball", "red", 0.38, 0.08)
    box = table.prop("block", colour, 0.38, -0.1, (0.095, 0.095, 0.08))
    table.see(ball, box, frames=4)
    ids = table.at(ball).id, table.at(box).id
    way = [box]
    for by in ((0, 0, 0.06), (0, 0.18, 0), (0, 0, -0.06)):
        way += table.moved(way[-1], by, 5)
    for moving in way:
        table.see(ball, moving)
    table.time += 60
    assert table.see(ball, way[-1], frames=3).ids == ids[1:]
    for moving in reversed(way):
        table.see(ball, moving)
    table.see(ball, box, frames=4)
    assert (table.at(ball).id, table.at(box).id) == ids
    assert table.ids() == set(ids)


def test_a_twin_of_a_covered_thing_is_another_thing(table):
    ball, twin = (table.prop("ball", "red", 0.38, y) for y in (0.1, -0.1))
    table.see(ball, frames=4)
    box = table.prop("block", "blue", 0.38, 0.1, 0.09)
    table.see(box, frames=8)
    table.see(box, twin, frames=4)
    assert table.at(twin).id == "red_2"


def test_things_that_come_back_elsewhere_keep_their_ids_and_a_stranger_gets_its_own(table):
    ball, block = table.prop("ball", "red", 0.3, 0.1), table.prop("block", "red", 0.3, -0.1, 0.06)
    table.see(ball, block, frames=4)
    assert len(table.see(frames=6)) == 0
    stranger = table.prop("cylinder", "red", 0.3, 0.1, 0.06)
    (ball,), (block,) = table.moved(ball, (0.15, -0.2, 0), 1), table.moved(block, (0.15, 0.2, 0), 1)
    table.see(ball, block, stranger, frames=5)
    assert [table.at(prop).id for prop in (ball, block, stranger)] == ["red_1", "red_2", "red_3"]


def test_twins_that_touch_and_part_are_not_swapped(table):
    still, other = (table.prop("ball", "green", 0.38, y) for y in (0.05, -0.1))
    table.see(still, other, frames=4)
    way = table.moved(other, (0, 0.105, 0), 7)
    for moving in way + way[-1:] * 3 + table.moved(way[-1], (0.1, 0, 0), 7):
        table.see(still, moving)
        assert (table.at(still).id, table.at(moving, 0.008).id) == ("green_1", "green_2")


def test_things_of_one_colour_that_touch_from_the_start_are_two(table):
    props = (
        table.prop("ball", "blue", 0.38, 0.025, 0.05),
        table.prop("ball", "blue", 0.38, -0.025, 0.05),
    )
    assert len(table.see(*props, frames=6)) == 2
    assert [table.at(prop).shape for prop in props] == ["ball", "ball"]


def test_hands_sleeves_shadows_and_glimpses_are_not_things(table):
    hand = table.prop("ball", "skin", 0.3, 0.1, (0.1, 0.09, 0.03))
    sleeve = table.prop("block", "blue", 0.4, -0.4, (0.08, 0.7, 0.06), up=0.05)
    shadow = table.prop("cylinder", "shadow", 0.28, -0.1, (0.08, 0.08, 1e-4))
    table.see(hand, sleeve, shadow, frames=10)
    table.see(hand, sleeve, table.prop("ball", "red", 0.45, 0.1))
    table.see(hand, sleeve, frames=3)
    assert table.ids() == set()


def test_a_corner_of_a_missing_box_is_no_new_block(deep):
    deep.see(deep.prop("block", "white", 0.38, -0.15, 0.095), frames=5)
    deep.see(frames=6)
    box = deep.prop("block", "white", 0.38, 0.1, 0.095)
    palm = deep.prop("block", "skin", 0.3, 0.13, (0.25, 0.1, 0.01), up=0.11)
    deep.see(box, palm, frames=10)
    deep.see(box, frames=3)
    assert deep.ids() == {"white_1"}
    assert deep.at(box).shape == "box"


def test_a_grey_arm_does_not_carry_off_the_id_of_a_white_block(deep):
    block = deep.prop("block", "white", 0.38, 0.0)
    deep.see(block, frames=5)
    palm = deep.prop("block", "white", 0.38, 0.0, (0.046, 0.046, 0.045), up=0.03)
    arm = deep.prop("block", "white", 0.39, -0.4, (0.02, 0.8, 0.02), up=0.055)
    for parts in zip(*(deep.moved(part, (0, 0, 0.1), 5) for part in (palm, arm)), strict=True):
        assert all(thing.bottom < deep.level + 0.005 for thing in deep.see(*parts))


def test_a_thing_that_is_hidden_does_not_jump_onto_a_passer_by(deep):
    white, black = (
        deep.prop("block", "white", 0.45, 0, 0.035),
        deep.prop("block", "black", 0.36, 0.05),
    )
    deep.see(white, black, frames=5)
    first, *way = deep.moved(black, (0, -0.1, 0), 4)
    deep.see(white, first)
    for moving in way:
        deep.see(white, moving, deep.prop("ball", "skin", 0.42, 0, 0.07, up=0.02))
        assert deep.scenes[-1].ids == (deep.at(moving).id,) == ("black_1",)


def test_things_stay_put_while_the_camera_moves(deep):
    cup = deep.prop("cup", "orange", 0.38, 0.05)
    deep.see(cup, frames=4)
    for y in np.linspace(0, 0.15, 5):
        camera = Camera.looking(deep.camera.lens, (0.05, -y, 1.15), (0.38, y, deep.level))
        deep.studio = Studio(camera, deep.level, np.random.default_rng(1))
        deep.see(cup)
        assert deep.at(cup, 0.002).id == "orange_1"


def test_holes_in_the_depth_and_a_blind_frame_lose_nothing(deep):
    ball = deep.prop("ball", "red", 0.38, 0.0)
    for share in (0.1, 0.1, 0.1, 0.1, 1.0, 0.1):
        view = deep.view(ball)
        view.depth[np.random.default_rng(0).random(view.depth.shape) < share] = np.nan
        deep.scenes.append(deep.sight.see(view))
    assert deep.at(ball).id == "red_1"
