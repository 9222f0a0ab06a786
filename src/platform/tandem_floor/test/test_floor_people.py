import itertools

import pytest

from tandem_core.errors import BadInput, Refused
from tandem_core.facts import Fact
from tandem_core.planar import Pose
from tandem_core.site import Site, load_site
from tandem_core.staging import Direction
from tandem_floor import truth
from tandem_floor.plan import Plan, box


def holds(floor, *facts):
    return set(map(Fact.parse, facts)) <= truth.facts(floor)


def until(floor, over, seconds=120):
    deadline = floor.time + seconds
    while not over():
        assert floor.time < deadline
        floor.step()


def wander(floor, stage, count, seconds):
    """How far each has walked. Nobody ever gets into a wall, the robot or anyone else."""
    for number in range(count):
        stage.wander(f"visitor {number}")
    walked, walls = dict.fromkeys(floor.people, 0.0), floor.terrain.walls
    while floor.time < seconds:
        floor.step()
        for name, person in floor.people.items():
            walked[name] += abs(person.velocity) / 10
            assert walls.distance(person.at) > 0.22 - floor.terrain.grid.resolution
        for one, other in itertools.combinations([floor.wheels.disc, *floor.discs], 2):
            assert abs(one.at - other.at) >= one.radius + other.radius - 1e-9
    return walked.values()


@pytest.mark.parametrize("site", ["flat", "museum"])
def test_wanderers_get_about_and_pass_through_nothing(staged, site):
    assert min(wander(*staged(site), count=10, seconds=120)) > 12


def test_they_do_so_on_a_real_map_too(staged, public_data):
    site = load_site(public_data / "maps" / "willow-2010-02-18-0.10.yaml")
    assert min(wander(*staged(site), count=4, seconds=90)) > 15


def test_a_walk_goes_round_the_walls_and_ends_beside_the_place(staged):
    floor, stage = staged()
    stage.enter("Ann", "desk", ["sitting", "white shirt"])
    assert holds(floor, "Ann isAt desk", "Ann isIn office", "Ann has sitting")
    until(floor, stage.walk("Ann", "sink"))
    assert holds(floor, "Ann isAt sink", "Ann has standing", 'Ann has "white shirt"')
    stage.kidnap("sink")  # she has left the robot room
    assert holds(floor, "robot isNextTo Ann")


def test_a_walk_goes_round_the_robot_and_an_obstacle(staged):
    floor, stage = staged(Site())
    stage.enter("Ann", "3 0")
    stage.block("crate", "1.5 0")
    until(floor, stage.walk("Ann", "-3 0"), 20)
    assert floor.people["Ann"].pose.point == pytest.approx((-3, 0), abs=0.1)
    assert not floor.bumps


def test_a_walk_with_no_way_is_refused_and_one_that_is_barred_gives_up(staged, tmp_path):
    plan = Plan(start=Pose(1, 1))
    for number, name in enumerate(("west", "east", "sealed")):
        plan.room(name, box(4 * number, 0, 4 * number + 4, 4))
    plan.door((4, 1.5), (4, 2.5))
    floor, stage = staged(plan.write(tmp_path, "three"))
    stage.enter("Ann", "west")
    with pytest.raises(Refused, match="no way"):
        stage.walk("Ann", "sealed")
    stage.block("crate", "4 2", 0.5)
    with pytest.raises(Refused, match="could not get"):
        until(floor, stage.walk("Ann", "east"))


def test_a_leader_waits_for_the_robot(staged):
    floor, stage = staged()
    stage.enter("Ann")
    over = stage.walk("Ann", "sofa", leading=True)
    floor.step(60)
    assert not over()
    assert floor.pose.distance(floor.people["Ann"].pose.point) == pytest.approx(2.6, abs=0.15)


@pytest.mark.parametrize(("pace", "gaps"), [(1.0, (1.1, 2.1)), (0.25, (4.5, 6.5))])
def test_a_follower_keeps_up_unless_slow(staged, pace, gaps):
    floor, stage = staged("hall")
    stage.enter("Ann", "12.8 -6")
    stage.follow("Ann", pace)
    for _ in range(160):
        floor.drive(0.5, 0)
        floor.step()
    assert gaps[0] < floor.pose.distance(floor.people["Ann"].pose.point) < gaps[1]


def test_a_follower_finds_the_robot_round_corners_and_leaves_in_the_end(staged):
    floor, stage = staged()
    stage.enter("Ann")
    stage.direct(Direction("follow", "Ann", place="1 40"))
    stage.kidnap("sofa")
    floor.step(30)
    assert holds(floor, "Ann follows robot", 'Ann isIn "living room"')
    until(floor, lambda: "Ann" not in floor.people)
    assert floor.time > 40


def test_most_people_soon_step_out_of_the_robots_way_and_some_take_long(staged):
    waits = []
    for seed in range(40):
        floor, stage = staged(Site(), seed=seed)
        stage.enter("Ann", "0.9 0")
        stage.follow("Ann")
        ann = floor.people["Ann"]
        until(floor, lambda ann=ann: ann.at.real > 1.25 or abs(ann.at.imag) > 0.6, 30)
        waits.append(floor.time)
    assert sorted(waits)[30] < 5 < 8 < max(waits)


def test_things_stand_apart_on_a_surface_until_it_is_full(staged):
    floor, stage = staged(robot="reem")
    for number in range(10):
        stage.add(f"thing {number}", "desk")
    desk = floor.site.places["desk"].at
    for item in floor.items:
        x, y, _ = desk.to(item.pose)
        assert 0.59 < x < 0.74
        assert abs(y) < 0.27
    with pytest.raises(Refused, match="no room"):  # noqa: PT012
        for number in range(10, 60):
            stage.add(f"thing {number}", "desk")


def test_a_thing_goes_to_a_room_a_person_or_the_floor_and_clear_takes_all(staged):
    floor, stage = staged(robot="reem")
    stage.enter("Ann")
    stage.add("a", "kitchen", "coke")
    assert holds(floor, "a isIn kitchen", "a isA coke")
    assert floor.items[0].bottom == 0.75
    stage.move("a", "bin")
    assert holds(floor, "a isAt bin", "a isOn floor")
    stage.move("a", "Ann")
    until(floor, stage.walk("Ann", "office"))
    assert holds(floor, "Ann holds a", "a isIn office")
    stage.clear()
    assert {fact.subject for fact in truth.facts(floor)} == {"robot"}


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"action": "wlak"}, "did you mean 'walk'"),
        ({"action": "walk", "who": "Ben"}, "nobody here is called 'Ben'"),
        ({"action": "walk", "place": "kitchn"}, "did you mean 'kitchen'"),
        ({"action": "walk", "place": "1e300 0"}, "no place"),
        ({"action": "wander", "place": "desk"}, "no room is called"),
        ({"action": "enter", "who": "robot"}, "is taken"),
        ({"action": "follow", "place": "fast"}, "should be a speed"),
        ({"action": "add", "object": "Ann", "place": "desk"}, "is taken"),
        ({"action": "add", "object": "a", "place": "desk", "size": "1 2"}, "a size is"),
        ({"action": "add", "object": "a", "place": "desk", "mass": float("nan")}, "a mass is"),
        ({"action": "remove", "object": "a"}, "no thing has the id"),
        ({"action": "block", "place": "desk", "size": "-1"}, "radius"),
        ({"action": "slip", "place": "20"}, "from 0 to 1"),
        ({"action": "press", "object": "1.5"}, "numbered from 0"),
    ],
)
def test_a_bad_direction_says_why_and_changes_nothing(staged, fields, cause):
    floor, stage = staged(robot="reem")
    stage.enter("Ann")
    before = truth.facts(floor)
    with pytest.raises(BadInput, match=cause):
        stage.direct(Direction(**fields))
    assert truth.facts(floor) == before
