import math
from dataclasses import replace

import numpy as np
import pytest

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact
from tandem_core.profile import load_profile
from tandem_core.scene import Scene, Thing
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_description import body_of
from tandem_motor.bridge import Bridge
from tandem_motor.clearance import AMPLE, Surroundings
from tandem_motor.hands import Held
from tandem_motor.kinematics import Goal, Kinematics
from tandem_motor.placing import placements
from tandem_motor.solids import Solid
from tandem_motor.steady import Steady
from tandem_motor.trajectory import Limits, timed

TABLE = Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.24)
SIZES = {"box": (0.095, 0.095, 0.08), "cup": (0.06, 0.06, 0.065)}


def thing(name, shape, x=0.3, y=0.0, above=0.0, **fields):
    size = SIZES.get(shape, (0.035,) * 3)
    return Thing(name, (x, y, 0.7 + above + size[2] / 2), size, shape=shape, **fields)


def bridge(*things, facts=()):
    beliefs = {"robot": frozenset(map(Fact.parse, facts))}
    return Bridge(World(TABLE, Scene.of(things), beliefs=beliefs))


def best(shape, destination, *things):
    load = thing("load", shape, 0.25, 0.2)
    held = Held(load, Solid.of(load), np.zeros(3), 0.0, load.size[0])
    return placements(bridge(*things), held, destination)[0].solid


@pytest.mark.parametrize("robot", ["icub", "bert2"])
def test_either_hand_reaches_every_corner_and_nothing_far_beyond(robot):
    profile = load_profile(robot)
    body, workspace = body_of(profile), profile.workspace
    kinematics = Kinematics(body)
    places = [workspace.point(workspace.places[name]) for name in ("left", "middle")]
    assert math.dist(*places) >= 0.15
    for arm in body.arms.values():
        for spot in ((-1, 0), (-1, 1), (1, 0), (1, 1), (0, 6)):
            point = np.add(workspace.point(spot), (0, 0, 0.02))
            found = kinematics.reach(arm, Goal(point), kinematics.rest)
            assert found.exact == (spot != (0, 6))
            assert (found.posture >= kinematics.limits.lower).all()
            assert (found.posture <= kinematics.limits.upper).all()
            if found.exact:
                pose = body.link_poses(dict(zip(body.joints, found.posture, strict=True)))
                assert pose[arm.hand.centre][:3, 3] == pytest.approx(point, abs=1e-3)
                assert pose[arm.hand.centre][2, 2] > 0.999


@pytest.mark.parametrize("seed", range(10))
def test_a_trajectory_keeps_to_its_limits_and_blending_saves_time(seed):
    rng = np.random.default_rng(seed)
    limits = Limits(np.full(4, -9.0), np.full(4, 9.0), rng.uniform(0.5, 2, 4), rng.uniform(2, 9, 4))
    corners = rng.uniform(-1, 1, (4, 4))
    strokes = [np.linspace(corners[i], corners[i + 1], 3) for i in range(3)]
    trajectory = timed(strokes, limits, blend=0.2)
    assert trajectory.positions[[0, -1]] == pytest.approx(corners[[0, -1]])
    assert not trajectory.velocities[[0, -1]].any()
    steps = np.diff(trajectory.times)[:, None]
    assert (abs(np.diff(trajectory.positions, axis=0)) / steps <= limits.velocity).all()
    assert (abs(np.diff(trajectory.velocities, axis=0)) / steps <= limits.acceleration).all()
    assert len(trajectory.times) < len(timed(strokes, limits).times)


def test_a_thing_in_the_way_of_a_hand_is_named():
    profile = load_profile("bert2")
    kinematics = Kinematics(body_of(profile))
    point = np.add(profile.workspace.point((-0.5, 0.5)), (0, 0, 0.03))
    there = kinematics.reach(kinematics.body.arms["left"], Goal(point), kinematics.rest).posture
    surroundings = Surroundings(kinematics.body, profile.workspace)
    motion = np.array([kinematics.rest, there])
    assert surroundings.with_things([], {}).along(motion).gap == AMPLE
    vase = Solid("head", "block", point[0], point[1], 0.75, (0.05, 0.05, 0.05))
    room = surroundings.with_things([vase], {}).along(motion)
    assert (room.to, room.gap < 0) == ("head", True)


def test_noise_and_strays_are_averaged_away_and_a_move_is_followed():
    rng, steady = np.random.default_rng(0), Steady()

    def see(x):
        steady.observe(Scene.of([thing("a", "ball", x + rng.normal(0, 0.004))]))

    for _ in range(30):
        see(0.3)
    see(0.38)
    assert steady.position("a")[0] == pytest.approx(0.3, abs=0.002)
    for _ in range(4):
        see(0.35)
    assert steady.position("a")[0] == pytest.approx(0.35, abs=0.005)
    steady.observe(Scene.of())
    assert steady.position("a") is None


@pytest.mark.parametrize(
    ("toy", "others", "facts", "expected"),
    [
        ({}, [], ["Ann holds toy"], (Failure.HELD_BY_OTHER, "Ann")),
        ({"visible": False}, [], ["toy isWith Ann"], (Failure.HELD_BY_OTHER, "Ann")),
        ({"visible": False, "age": 60}, [], [], (Failure.NOT_SEEN, "")),
        ({"visible": False, "age": 60}, [thing("b", "box", 0.31)], [], (Failure.COVERED, "b")),
        ({"visible": False}, [thing("b", "box", y=0.2)], ["b covers toy"], (Failure.COVERED, "b")),
        ({}, [thing("c", "cup")], [], (Failure.BLOCKED, "c")),
        ({"visible": False, "age": 2}, [], [], None),
        ({"visible": False, "age": 60}, [thing("b", "box", 0.21)], [], None),
    ],
)
def test_why_a_thing_cannot_be_got_at(toy, others, facts, expected):
    toy = thing("toy", "ball", **toy)
    world = bridge(toy, *others, facts=facts)
    if expected is None:
        assert world.exposed(toy).bottom == 0.7
        return
    with pytest.raises(SkillFailed) as failed:
        world.exposed(toy)
    assert (failed.value.failure, failed.value.detail, failed.value.subject) == (*expected, "toy")


def test_each_kind_of_destination():
    toy, cup, box = thing("toy", "ball", 0.31), thing("cup", "cup", y=-0.18), thing("box", "box")
    assert best("ball", "").centre[:2] == pytest.approx((0.25, 0.2))
    assert best("ball", "Right").centre[:2] == pytest.approx((0.3, -0.18))
    assert best("ball", "-0.5 1").centre[:2] == pytest.approx((0.4, 0.12))
    assert best("ball", "person").x == pytest.approx(0.4)
    assert best("box", "middle", toy).covers(Solid.of(toy))
    assert best("box", "toy", toy).covers(Solid.of(toy))
    assert best("ball", "box", box).bottom == pytest.approx(0.783)
    assert best("ball", "box", box, thing("b", "block", above=0.08)).bottom == pytest.approx(0.818)
    assert best("ball", "cup", cup).centre[:2] == pytest.approx((0.3, -0.18))


def test_a_place_that_is_taken_gives_its_nearest_free_spot_or_none():
    box = thing("box", "box")
    beside = best("block", "middle", box)
    assert TABLE.place_at(tuple(beside.centre)) == "middle"
    assert beside.gap(Solid.of(box)) > 0.012
    with pytest.raises(SkillFailed) as failed:
        best("block", "middle", replace(box, size=(0.3, 0.3, 0.08)))
    assert failed.value.failure == Failure.NO_ROOM


def test_a_fallen_cylinder_is_as_long_as_it_was_tall():
    lying = Thing("c", (0, 0, 0.72), (0.04, 0.04, 0.06), shape="cylinder")
    solid = Solid.of(replace(lying, orientation=(0, math.sqrt(0.5), 0, math.sqrt(0.5))))
    assert (solid.reach, solid.top) == (pytest.approx((0.03, 0.02)), pytest.approx(0.74))
