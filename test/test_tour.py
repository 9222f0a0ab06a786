"""The tour guide on the simulated floor, judged by the floor's truth."""

import asyncio

from tandem_bringup.benchmarks import tour
from tandem_bringup.benchmarks.tour import Museum
from tandem_core import virtual_time
from tandem_core.planar import Pose


def play(script, visitor=True):
    """Run `script(museum)` with Ann at Rackham's heels. Returns all that was said."""

    async def main():
        museum = Museum()
        async with museum.opened(), asyncio.timeout(900):
            if visitor:
                museum.stage.enter("Ann")
                assert await museum.until(lambda: museum.said, 5)
                museum.stage.follow("Ann")
            await script(museum)
        assert not [bump for bump in museum.floor.bumps if bump.mover == "robot"]
        return museum.said

    return virtual_time.run(main())


def in_order(said, *beginnings):
    lines = iter(said)
    return all(any(line.startswith(words) for line in lines) for words in beginnings)


async def hears(museum, words, seconds=120):
    assert await museum.until(lambda: any(words in line for line in museum.said), seconds)


def test_a_yes_to_its_offer_is_a_tour_of_every_exhibit_that_is_wanted():
    async def script(museum):
        assert museum.tell("Yes, please.")
        assert museum.tell("I don't want to see the telescope.")
        for place in museum.guide.destinations[:-1]:
            await hears(museum, f"Here we are at the {place}")
            assert museum.is_at(place)
        record = museum.logbook.statistics
        assert (record.missions, record.arrived, record.requests) == (5, 5, 5)
        await asyncio.sleep(1)
        assert not museum.guide.itinerary
        assert 0.9 < record.mission_metres / record.planned_metres < 1.2

    said = play(script)
    assert in_order(said, "Hello!", "Ok, I will guide you round 6", "Follow me!", "Mind the others")


def test_it_slows_for_a_slow_visitor_waits_for_one_who_stops_and_pauses_when_asked():
    async def script(museum):
        floor, ann = museum.floor, museum.floor.people["Ann"]
        museum.stage.follow("Ann", 0.3)
        museum.tell("Take me to the space suit.")
        await asyncio.sleep(22)
        assert 0.15 < floor.velocity[0] < 0.45
        museum.stage.stay("Ann")
        await asyncio.sleep(12)
        assert floor.velocity == (0, 0)
        assert 3 < ann.pose.distance(floor.pose.point) < 3.7
        museum.stage.follow("Ann")
        await asyncio.sleep(4)
        museum.tell("Wait for me.")
        await asyncio.sleep(3)
        assert (floor.velocity, museum.stance.state) == ((0, 0), "waiting")
        museum.tell("Go on.")
        await hears(museum, "Here we are")
        assert (museum.logbook.statistics.pauses, museum.is_at("space suit")) == (1, True)

    assert in_order(play(script), "I will wait for you", "I will wait. Say", "Here we are")


def test_it_says_when_it_is_blocked_and_goes_on_when_it_can_or_gives_up():
    async def script(museum):
        for y in (2.8, 3.6, 4.4, 5.2):
            museum.stage.block(f"rope {y}", f"7 {y}", 0.4)
        museum.tell("Take me to the rocket engine.")
        await hears(museum, "Sorry, I cannot take you to the rocket engine: the way stays", 200)
        museum.said.clear()
        museum.tell("Take me to the rocket engine.")
        await hears(museum, "We are blocked")
        museum.stage.unblock()
        await hears(museum, "Here we are")
        assert (museum.logbook.statistics.failed, museum.is_at("rocket engine")) == (1, True)

    assert in_order(play(script), "Excuse me", "We are blocked", "We can pass again")


def test_it_says_when_it_is_lost_and_finds_itself():
    async def script(museum):
        museum.tell("Take me to the moon rover.")
        await asyncio.sleep(3)
        museum.stage.kidnap(Pose(21, 4.8, 2))
        await hears(museum, "Here we are")
        assert museum.is_at("moon rover")

    assert in_order(play(script, visitor=False), "I am lost", "Here we are")


def test_left_alone_it_goes_looking_and_greets_a_visitor_once():
    async def script(museum):
        museum.stage.enter("Ann", "10.5 6.5")
        await hears(museum, "Where would you like to go?", 300)
        await asyncio.sleep(100)
        assert museum.floor.pose.distance((10.5, 6.5)) < 3

    assert len(play(script, visitor=False)) == 1


def test_missions_in_a_crowd():
    museum, outcomes = virtual_time.run(tour.missions(4, seed=5))
    assert all(o.arrived for o in outcomes if o.whim in ("follows", "lingers"))
    assert not [bump for bump in museum.floor.bumps if bump.mover == "robot"]
