import math

import numpy as np
import pytest
from transforms3d.quaternions import rotate_vector

from tandem_core.errors import Refused
from tandem_sim.layout import Placed

SCENE = {"toy": ("ball", "middle"), "box": ("box", "right"), "cup": ("cup", "left", "large")}
FRAME = 0.05


def film(simulation, *cues):
    """The true positions of everything, until the cues are over."""
    scenes = [simulation.scene()]
    while not all(cue.done for cue in cues):
        simulation.advance(FRAME)
        scenes.append(simulation.scene())
    assert [cue.reason for cue in cues] == [""] * len(cues)
    return {name: np.array([s[name].position for s in scenes]) for name in scenes[0].ids}


def speeds(track):
    return np.linalg.norm(np.diff(track, axis=0), axis=1) / FRAME


def busier_hand(tracks, who="Larry"):
    return max(
        (tracks[f"{who}/{side}_hand"] for side in ("left", "right")), key=lambda t: np.ptp(t[:, 0])
    )


def state(simulation, name):
    truth = simulation.truth()[name]
    return truth.place, truth.held_by, truth.on, truth.covered_by


@pytest.mark.parametrize(("robot", "seed"), [("bert2", 1), ("icub", 2)])
def test_each_action_has_its_effect(staged, robot, seed):
    simulation = staged(robot, seed, **SCENE)
    for action, fields, name, expected in [
        ("cover", {"object": "toy", "other": "box"}, "toy", ("middle", "", "", "box")),
        ("push", {"object": "box", "place": "right"}, "toy", ("right", "", "", "box")),
        ("grasp", {"object": "box"}, "toy", ("right", "", "", "")),
        ("touch", {"object": "toy"}, "toy", ("right", "", "", "")),
        ("release", {}, "toy", ("right", "", "", "box")),
        ("uncover", {"object": "box"}, "toy", ("right", "", "", "")),
        ("put", {"object": "box", "place": "right"}, "toy", ("right", "", "", "box")),
        ("uncover", {"object": "toy"}, "toy", ("right", "", "", "")),
        ("take", {"object": "toy"}, "toy", ("person", "Larry", "", "")),
        ("put", {"object": "toy", "other": "cup"}, "toy", ("left", "", "cup", "")),
        ("put", {"object": "cup"}, "toy", ("middle", "", "cup", "")),
        ("push", {"object": "cup", "place": "person"}, "toy", ("person", "Larry", "cup", "")),
    ]:
        simulation.perform(action, **fields)
        assert state(simulation, name) == expected, (action, fields)


def test_a_push_stays_on_the_table_and_goes_round_what_is_in_the_way(staged):
    simulation = staged(**SCENE)
    tracks = film(simulation, simulation.stage("push", object="cup", place="0.4 0.5"))
    assert np.ptp(tracks["cup"][:, 2]) < 1e-3
    assert np.linalg.norm(tracks["cup"] - tracks["toy"], axis=1).min() > 0.06
    assert np.ptp(tracks["toy"], axis=0).max() < 1e-3
    assert simulation.truth()["cup"].at == pytest.approx((0.4, 0.5), abs=0.002)


@pytest.mark.parametrize("seed", range(4))
def test_a_box_goes_over_a_thing_and_never_through_it(staged, seed):
    simulation = staged(seed=seed, toy=("cylinder", "left", "large"), box=("box", "right"))
    cues = [simulation.stage(action, object="toy") for action in ("cover", "uncover")]
    tracks = film(simulation, *cues)
    apart = abs(tracks["box"] - tracks["toy"])
    level, low = apart[:, :2].max(axis=1), apart[:, 2] < (0.08 + 0.065) / 2
    assert not (low & (level > 0.0145) & (level < 0.0775)).any()
    assert (low & (level < 0.005)).any()


def test_a_grasped_thing_is_held_up_and_out_of_the_robots_way(staged):
    simulation = staged(**SCENE)
    simulation.perform("grasp", object="box")
    simulation.advance(2)
    box = simulation.truth()["box"]
    assert box.held_by == "Larry"
    assert box.height > 0.12
    assert box.at[1] > 1.3


def test_hands_move_smoothly_and_differently_for_each_seed(staged):
    def reach(seed):
        simulation = staged(seed=seed, **SCENE)
        return busier_hand(film(simulation, simulation.stage("put", object="cup", place="0.3 0")))

    tracks = [reach(seed) for seed in range(6)]
    for track in tracks:
        assert 0.4 < speeds(track).max() < 1.8
        assert abs(np.diff(speeds(track))).max() / FRAME < 8
        assert math.dist(track[0], track[-1]) < 0.04
    assert np.ptp([len(track) for track in tracks]) * FRAME > 0.4
    assert np.ptp([track[:, 2].max() for track in tracks]) > 0.015
    assert np.array_equal(reach(3), tracks[3])


def test_queued_actions_flow_into_each_other(staged):
    simulation = staged(**SCENE)
    cues = [
        simulation.stage("put", object="toy", place="0.3 0"),
        simulation.stage("touch", object="cup"),
    ]
    hand = busier_hand(film(simulation, *cues))
    assert cues[1].started == cues[0].ended
    between = hand[round(cues[0].ended / FRAME) - 10 : round(cues[0].ended / FRAME) + 20]
    assert np.linalg.norm(between - hand[0], axis=1).min() > 0.15
    assert speeds(between)[12:20].min() > 0.03


def test_people_act_at_once_but_not_on_the_same_thing(staged):
    simulation = staged(people=("Larry", "Ann", "Bo"), **SCENE)
    cues = [
        simulation.stage("put", who="Larry", object="cup", place="0 0"),
        simulation.stage("put", who="ann", object="toy", place="0 0"),
    ]
    assert simulation.stage("take", who="Bo", object="cup").reason == "Larry is busy with 'cup'"
    tracks = film(simulation, *cues)
    assert [cue.started for cue in cues] == [0, 0]
    assert math.dist(tracks["cup"][-1], tracks["toy"][-1]) > 0.07


def test_people_stand_apart_and_look_at_the_table(staged):
    simulation = staged(people=("Larry", "Ann", "Bo"), toy=("ball", "middle"))
    scene = simulation.scene()
    heads = [thing for thing in scene if thing.kind == "head"]
    assert [head.id for head in heads] == ["Larry/head", "Ann/head", "Bo/head"]
    assert np.diff(sorted(head.position[1] for head in heads)).min() > 0.5
    for head in heads:
        gaze = rotate_vector((1, 0, 0), np.roll(head.orientation, 1))
        sight = np.subtract(scene["toy"].position, head.position)
        assert gaze @ sight / np.linalg.norm(sight) > 0.99


def test_a_person_leaves_with_what_they_have_and_brings_it_back(staged):
    simulation = staged(people=("Larry", "Ann"), toy=("ball", "person"))
    start = simulation.truth()["toy"].thing.position
    simulation.perform("leave", who="Larry")
    assert {thing.agent for thing in simulation.scene()} == {"Ann"}
    with pytest.raises(Refused, match="Larry is not in the room"):
        simulation.perform("put", who="Larry", object="toy")
    with pytest.raises(Refused, match="Larry has left the room with 'toy'"):
        simulation.perform("take", who="Ann", object="toy")
    simulation.perform("return", who="Larry")
    assert simulation.scene()["toy"].position == pytest.approx(start, abs=1e-4)
    simulation.perform("take", who="Ann", object="toy")
    assert state(simulation, "toy") == ("person", "Ann", "", "")


@pytest.mark.parametrize(
    ("action", "fields", "reason"),
    [
        ("take", {"object": "toyy"}, "did you mean 'toy'"),
        ("take", {"object": "toy", "who": "Ann"}, "nobody here is called 'Ann'"),
        ("touch", {"object": "toy"}, "'toy' is covered by 'box'"),
        ("cover", {"object": "box", "other": "cup"}, "only a box can cover"),
        ("uncover", {"object": "cup"}, "not covered"),
        ("release", {"object": "cup"}, "not holding 'cup'"),
        ("put", {"object": "cup", "other": "cup"}, "on top of itself"),
        ("put", {"object": "cup", "place": "0 -9"}, "off the table"),
        ("put", {"object": "cup", "place": "here"}, "neither a place"),
        ("return", {}, "in the room already"),
    ],
)
def test_an_impossible_action_is_refused_before_a_hand_moves(staged, action, fields, reason):
    simulation = staged(toy=("ball", "middle"), box=("box", "middle"), cup=("cup", "left"))
    cue = simulation.stage(action, **fields)
    assert cue.ended == 0
    assert reason in cue.reason
    simulation.perform("touch", object="cup")


@pytest.mark.parametrize("after", [0.3, 2.0])
def test_an_action_ends_if_its_thing_is_removed(staged, after):
    simulation = staged(**SCENE)
    cue = simulation.stage("take", object="toy")
    simulation.advance(after)
    simulation.perform("remove", object="toy")
    with pytest.raises(Refused, match="'toy'"):
        simulation.finish(cue)
    simulation.perform("take", object="cup")


@pytest.mark.parametrize(("to", "place"), [("0 9", "person"), ("0 -9", "middle"), ("left", "left")])
def test_a_release_past_the_far_edge_keeps_the_thing_and_other_edges_stop_it(staged, to, place):
    simulation = staged(toy=("ball", "right"))
    simulation.perform("grasp", object="toy")
    simulation.perform("release", object="toy", place=to)
    assert (simulation.truth()["toy"].place, simulation.truth()["toy"].height) == (place, 0)


def hand_to_robot(simulation, name):
    """Close the robot's first hand on a thing that is held there for it."""
    physics, hand = simulation.physics, next(iter(simulation.robot.body.arms.values())).hand
    joints = simulation.robot.controllers[hand.name]
    simulation.command(hand.name, joints, [0.5], [hand.open], None)
    simulation.advance(0.6)
    thing = Placed(physics.props[name], tuple(physics.data.body(hand.centre).xpos))
    simulation.command(hand.name, joints, [0.5], [hand.closed], None)
    while name not in simulation.robot.touching and simulation.time < 30:
        physics.set_down(thing)
        simulation.advance(0.005)
    simulation.advance(0.7)


def test_a_person_takes_a_thing_out_of_the_robots_hand(staged):
    simulation = staged(toy=("ball", "middle"))
    hand_to_robot(simulation, "toy")
    assert simulation.truth()["toy"].held_by == "robot"
    joints = simulation.robot.joint_state()[1]
    simulation.perform("take", object="toy")
    assert (state(simulation, "toy"), simulation.robot.held) == (("person", "Larry", "", ""), set())
    assert simulation.touched == ["toy"]
    assert abs(simulation.robot.joint_state()[1] - joints).max() < 0.03


@pytest.mark.parametrize("shape", ["ball", "block", "cylinder", "cup"])
def test_a_pushed_box_takes_along_what_it_covers(staged, shape):
    simulation = staged(toy=(shape, "left"), box=("box", "left"))
    simulation.advance(1)
    simulation.perform("push", object="box", place="right")
    assert state(simulation, "toy") == ("right", "", "", "box")


def test_a_hand_follows_a_thing_that_is_moved_while_it_reaches(staged):
    simulation = staged(toy=("ball", "left"))
    cue = simulation.stage("touch", object="toy")
    simulation.advance(0.4)
    simulation.perform("move", object="toy", place="right")
    tracks = film(simulation, cue)
    assert np.linalg.norm(busier_hand(tracks) - tracks["toy"], axis=1).min() < 0.06


def test_a_person_does_not_set_a_thing_down_inside_the_robot(staged):
    simulation = staged(toy=("block", "person"))
    model = simulation.physics.model
    pedestal = model.body("pedestal")
    # Part of the robot, laid across the middle of the table.
    model.geom_pos[pedestal.geomadr[0]] = (0.45, 0, 0.78) - simulation.physics.data.xpos[
        pedestal.id
    ]
    model.geom_sameframe[pedestal.geomadr[0]] = 0
    with pytest.raises(Refused, match="the robot is in the way of 'toy'"):
        simulation.perform("put", object="toy", place="middle")
    assert simulation.truth()["toy"].height > 0.1


@pytest.mark.parametrize(("below", "reason"), [("box", "on top of 'box'"), ("cup", "no room")])
def test_a_box_covers_neither_its_own_load_nor_a_tall_stack(staged, below, reason):
    simulation = staged(box=("box", "left"), cup=("cup", "right"))
    simulation.perform("add", object="toy", shape="block", other=below)
    assert reason in simulation.stage("cover", object="toy").reason
    assert simulation.stage("put", object="box", other="toy").reason
