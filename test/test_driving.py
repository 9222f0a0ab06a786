"""Navigation on the simulated floor, with the particle filter, judged by the floor's truth."""

import asyncio
import math

import cv2
import numpy as np
import pytest

from tandem_bringup.benchmarks import navigation
from tandem_bringup.benchmarks.driving import Driving
from tandem_core import virtual_time
from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Pose, wrapped
from tandem_core.profile import load_profile
from tandem_core.site import Zone, load_site, within
from tandem_floor.floor import Floor
from tandem_floor.sensors import PeopleEntry, load_sensors


@pytest.fixture
def rooms(tmp_path):
    """`rooms(*doors)`: two rooms of 4 by 6 m, with doors in the wall at x = 4, as (y, width)."""

    def make(*doors):
        pixels = np.zeros((304, 404), np.uint8)
        pixels[2:-2, 2:-2] = 254
        pixels[:, 200:205] = pixels[40:60, 40:70] = pixels[230:250, 340:360] = 0
        for y, width in doors:
            low = round((y - width / 2) * 50) + 2
            pixels[low : low + round(width * 50), 200:205] = 254
        cv2.imwrite(str(tmp_path / "rooms.pgm"), pixels[::-1])
        map_file = "image: rooms.pgm\nresolution: 0.02\norigin: [-0.04, -0.04, 0]\n"
        (tmp_path / "rooms.yaml").write_text(map_file)
        return load_site(tmp_path / "rooms.yaml").model_copy(update={"start": Pose(2, 3, 0)})

    return make


def play(script, site=None, robot="rackham", seed=0, **sensors):
    """Run `script(rig)`, in which the robot must touch nothing."""
    profile = load_profile(robot).model_copy(update={"body": ""})
    floor = Floor(profile, site, seed, load_sensors(profile).model_copy(update=sensors))

    async def main():
        rig = Driving(profile, floor)
        async with rig.running(), asyncio.timeout(900):
            await asyncio.sleep(0.5)
            await script(rig)

    virtual_time.run(main())
    assert [bump for bump in floor.bumps if bump.mover == "robot"] == []


async def failure_of(work):
    with pytest.raises(SkillFailed) as caught:
        await work
    return caught.value


def going(rig, skill="go_to", **arguments):
    return asyncio.ensure_future(rig.do(skill, **arguments))


def test_it_docks_at_furniture_within_three_centimetres_and_degrees():
    metres, radians = np.array(virtual_time.run(navigation.dockings(5, seed=3))).T
    assert metres.max() < 0.03
    assert radians.max() < math.radians(3)


@pytest.mark.parametrize("seed", range(3))
def test_it_passes_a_door_with_four_centimetres_to_spare_on_each_side(rooms, seed):
    async def script(rig):
        for goal in ((6, 1), (2.5, 5)):
            await rig.do("go_to", destination=f"{goal[0]} {goal[1]}")
            assert rig.floor.pose.distance(goal) < 0.05

    play(script, rooms((3, 0.6)), seed=seed)


def test_a_shut_door_sends_it_to_the_other_and_two_end_the_trip(rooms):
    async def script(rig):
        rig.stage.block("door", "4.05 3.0", 0.45)
        await rig.do("go_to", destination="6 3")
        assert rig.floor.pose.distance((6, 3)) < 0.05
        rig.stage.block("other", "4.05 5.2", 0.45)
        failed = await failure_of(rig.do("go_to", destination="2 3"))
        assert failed.failure == Failure.BLOCKED
        trip = going(rig, destination="2 3")
        await asyncio.sleep(15)
        assert rig.navigator.trip.state == "blocked"
        rig.stage.unblock()
        await trip
        assert rig.floor.pose.distance((2, 3)) < 0.05

    play(script, rooms((3, 0.9), (5.2, 0.9)))


def test_it_finds_its_way_out_of_a_trap_that_is_not_on_the_map(rooms):
    async def script(rig):
        for number, angle in enumerate(np.linspace(-1.7, 1.7, 9)):
            rig.stage.block(f"box {number}", f"{2 + math.cos(angle)} {3 + math.sin(angle)}", 0.2)
        await rig.do("go_to", destination="6 3")
        assert rig.floor.pose.distance((6, 3)) < 0.05

    play(script, rooms((3, 1.2)))


def test_a_zone_that_is_added_on_the_way_is_kept_out_of(rooms):
    corners = ((3.6, 2.3), (4.5, 2.3), (4.5, 3.7), (3.6, 3.7))

    async def script(rig):
        rig.on_tick.append(lambda: trail.append(rig.floor.pose.point))
        trip = going(rig, destination="6 3")
        await asyncio.sleep(1)
        rig.navigator.zones.edit("wet floor", Zone(kind="obstacle", corners=corners))
        await trip
        assert max(y for _, y in trail) > 4.8
        assert not any(within(point, corners) for point in trail)
        rig.navigator.zones.edit("wet floor", None)
        trail.clear()
        await rig.do("go_to", destination="2 3")
        assert max(y for _, y in trail) < 3.3

    trail = []
    play(script, rooms((3, 0.9), (5.2, 0.9)))


def test_it_keeps_to_a_zones_speed_and_ends_in_the_target_zone_if_the_spot_is_taken():
    async def script(rig):
        floor, passage = rig.floor, rig.floor.site.zones["narrow passage"].corners
        rig.put(Pose(15.5, 2.3))
        rig.stage.enter("Ann", "21.4 2.2")
        rig.on_tick.append(lambda: speeds.append((floor.pose.x, floor.velocity[0])))
        await rig.do("go_to", destination="telescope")
        assert max(v for x, v in speeds if passage[0][0] + 0.5 < x < passage[1][0]) <= 0.3
        assert max(v for _, v in speeds) > 0.5
        assert within(floor.pose.point, floor.site.zones["by the telescope"].corners)
        assert ("robot", "isAt", "telescope") in rig.navigator.facts()

    speeds = []
    play(script)


@pytest.mark.parametrize("seed", range(2))
def test_sonar_alone_is_enough(seed):
    async def script(rig):
        rig.stage.block("crate", "5.0 3.5", 0.3)
        rig.stage.enter("Ann", "8.5 4.0")
        for place in ("rocket engine", "space suit"):
            await rig.do("go_to", destination=place)
            assert rig.floor.pose.distance(rig.floor.site.places[place].at.point) < 0.3

    play(script, load_profile("rackham").load_site(), "pioneer", seed, laser=None)


def test_it_stands_while_its_laser_is_silent_and_gives_up_in_the_end():
    async def script(rig):
        trip = going(rig, destination="telescope")
        await asyncio.sleep(3)
        rig.silent.add("scan")
        await asyncio.sleep(2)
        assert rig.floor.velocity == (0, 0)
        assert rig.navigator.trip.cause == "scan has fallen silent"
        rig.silent.clear()
        await asyncio.sleep(2)
        assert rig.floor.velocity[0] > 0.3
        rig.silent.add("scan")
        assert (await failure_of(trip)).failure == Failure.UNAVAILABLE

    play(script)


def test_carried_off_it_finds_itself_and_still_arrives():
    async def script(rig):
        trip = going(rig, destination="rocket engine")
        await asyncio.sleep(3)
        rig.stage.kidnap("21 4.8 2")
        await trip
        assert rig.floor.pose.distance((10.5, 4.6)) < 0.1

    play(script)


@pytest.mark.parametrize("angle", [0.1, -2.0, 7.0])
def test_it_turns_by_an_angle(angle):
    async def script(rig):
        await rig.do("turn", angle=str(angle))
        assert wrapped(rig.floor.pose.theta - angle) == pytest.approx(0, abs=0.02 + abs(angle) / 40)
        for nonsense in ("nan", "left", "1e9"):
            assert (await failure_of(rig.do("turn", angle=nonsense))).failure == "bad_arguments"

    play(script)


def test_it_follows_the_one_it_set_out_with_through_a_crowd():
    async def script(rig):
        rig.stage.enter("Ann")
        await asyncio.sleep(0.5)
        trip = going(rig, "follow", destination="telescope")
        await asyncio.sleep(0.5)
        for number in range(6):
            rig.stage.wander(f"stroller {number}")
        rig.stage.walk("Ann", "telescope", pace=0.5, leading=True)
        await trip
        assert 0.7 < rig.floor.people["Ann"].pose.distance(rig.floor.pose.point) < 1.6

    play(script)


def test_someone_who_vanishes_is_lost_and_nobody_is_nobody():
    async def script(rig):
        assert (await failure_of(rig.do("follow"))).failure == Failure.NOBODY_THERE
        rig.stage.enter("Ann", "5 3")
        trip = going(rig, "follow")
        await asyncio.sleep(2)
        rig.stage.clear()
        assert (await failure_of(trip)).failure == Failure.PERSON_LOST

    play(script)


def test_a_guide_that_cannot_see_behind_it_looks_back_and_keeps_its_company():
    async def script(rig):
        rig.stage.enter("Ann")
        await asyncio.sleep(0.5)
        rig.stage.follow("Ann", 0.4)
        await rig.do("guide", destination="space suit")
        assert rig.floor.pose.distance((15.2, 2.0)) < 0.1
        assert rig.floor.people["Ann"].pose.distance(rig.floor.pose.point) < 4

    play(script, people=PeopleEntry(view_degrees=120))


def test_goals_on_a_real_map_are_reached_or_refused_as_a_flood_fill_has_it(public_data):
    site = load_site(public_data / "maps" / "tb3_sandbox.yaml")
    rig, attempts = virtual_time.run(navigation.random_goals(site, 12, seed=0))
    assert {attempt.reachable for attempt in attempts} == {True, False}
    for attempt in attempts:
        refused = attempt.failure and attempt.failure.failure == Failure.NO_PATH
        assert attempt.miss < 0.1 or (refused and not attempt.reachable)
    assert not rig.floor.bumps
