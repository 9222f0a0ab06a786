"""The stack's own motor on REEM in the flat, judged by the floor's truth.

All but the last test run on virtual time, without ROS.
"""

import asyncio
from pathlib import Path

import pytest
import yaml

import tandem_motor
from tandem_core import virtual_time
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact
from tandem_core.planar import Pose
from tandem_core.profile import load_profile
from tandem_core.skill import load_skills
from tandem_core.world import World
from tandem_egosphere.egosphere import Memory
from tandem_egosphere.roaming import PlainView, RoamingEgosphere
from tandem_floor import truth
from tandem_floor.floor import Floor
from tandem_floor.stage import Stage
from tandem_motor.motor import Motor
from tandem_motor.proprioception import Proprioception

TICK = 0.1


class Home:
    def __init__(self, seed=0):
        profile = load_profile("reem")
        self.floor = Floor(profile, seed=seed)
        self.stage = Stage(self.floor)
        self.egosphere = RoamingEgosphere(Memory(), PlainView(1.2))
        self.world = World(profile.workspace)
        self.motor = Motor(
            self.floor.body,
            profile.workspace,
            lambda: self.world,
            self.send,
            lambda: asyncio.timeout(5),
        )
        folder = Path(tandem_motor.__file__).parent / "skills"
        self.skills = load_skills(profile.skill_files("motor", folder))

    def run(self, main):
        async def with_clock():
            clock = asyncio.create_task(self.tick())
            try:
                await asyncio.sleep(1.5)
                await main()
            finally:
                clock.cancel()

        virtual_time.run(with_clock())

    def send(self, controller, path):
        points = (path.times, path.positions, path.velocities) if path else ([], [])
        joints = self.floor.groups[controller].joints
        asyncio.get_running_loop().call_later(TICK, self.floor.command, controller, joints, *points)

    async def tick(self):
        floor, felt = self.floor, Proprioception(self.motor)
        while True:
            floor.step()
            self.egosphere.move(floor.time, floor.odometry, *floor.velocity)
            if round(floor.time / TICK) % 2:
                self.egosphere.report("detector", floor.detect().scene)
            self.world = World(self.world.workspace, self.egosphere.scene(floor.time))
            self.motor.drive.sense(floor.time, list(floor.posture), list(floor.posture.values()))
            self.motor.feel()
            if (scene := felt.report()) is not None:
                self.egosphere.report("motor", scene)
            await asyncio.sleep(TICK)

    def seen_as(self, name):
        floor = self.floor
        there = floor.pose.to((floor.people.get(name) or floor.household.items[name]).pose)
        return min(self.world.scene, key=lambda thing: there.distance(thing.position[:2])).id

    async def do(self, skill, name="", **arguments):
        await self.skills[skill].run(self.motor, object=name and self.seen_as(name), **arguments)

    async def go(self, place):
        self.stage.kidnap(place)
        await asyncio.sleep(2)

    def holds(self, fact):
        return Fact.parse(fact) in truth.facts(self.floor)


def at_the_desk(*labels, error=(0, 0, 0), seed=0):
    home = Home(seed)
    home.stage.kidnap(home.floor.site.places["desk"].at.then(Pose(*error)))
    for label in labels:
        home.stage.add(label, "desk", label)
    return home


@pytest.mark.parametrize(
    ("wanted", "error"),
    [("coke", (0, 0, 0)), ("pear", (-0.04, 0.03, 0.05)), ("glue", (0.04, -0.03, -0.05))],
)
def test_a_thing_is_taken_from_among_others_and_put_on_another_surface(wanted, error):
    labels = ("coke", "milk", "apple", "pear", "cup", "glue")
    home = at_the_desk(*labels, error=error)

    async def main():
        await home.do("grasp", wanted)
        assert home.holds(f"robot holds {wanted}")
        await home.go(home.floor.site.places["sink"].at.then(Pose(*error)))
        assert home.holds(f"{wanted} isIn kitchen")
        await home.do("release")

    home.run(main)
    assert home.holds(f"{wanted} isAt sink")
    assert all(home.holds(f"{other} isAt desk") for other in labels if other != wanted)
    assert not home.floor.pointed_at


@pytest.mark.parametrize(
    ("person", "outcome"), [(True, "Ann holds coke"), (False, "coke isOn floor")]
)
def test_away_from_a_surface_a_thing_goes_to_a_person_or_falls(person, outcome):
    home = at_the_desk("coke")

    async def main():
        await home.do("grasp", "coke")
        await home.go("kitchen")
        if person:
            home.stage.enter("Ann")
            await asyncio.sleep(1)
        await home.do("release")

    home.run(main)
    assert home.holds(outcome)


def test_a_slip_leaves_the_thing_where_it_was_and_the_motor_knows():
    home = at_the_desk("coke")
    home.stage.slip(1)

    async def main():
        with pytest.raises(SkillFailed) as failed:
            await home.do("grasp", "coke")
        assert failed.value.failure == Failure.SLIPPED
        assert home.holds("coke isAt desk")
        home.stage.slip(0)
        await home.do("grasp", "coke")

    home.run(main)
    assert home.holds("robot holds coke")


def test_a_thing_of_two_kilograms_always_slips():
    home = at_the_desk()
    home.stage.add("brick", "desk", mass=2)
    with pytest.raises(SkillFailed, match="slipped"):
        home.run(lambda: home.do("grasp", "brick"))
    assert home.holds("brick isAt desk")


def test_it_points_at_the_very_thing():
    home = at_the_desk("coke", "milk", "apple")
    home.run(lambda: home.do("point", "milk"))
    assert home.floor.pointed_at == {"milk"}
    assert not home.floor.points_at


@pytest.mark.parametrize("posture", ["standing", "sitting", "lying"])
def test_it_points_at_the_very_person(posture):
    home = Home()
    home.stage.kidnap("kitchen")
    home.stage.enter("Ann", "4.8 7.6", [posture])
    home.stage.enter("Ben", "4.8 6.7")
    home.run(lambda: home.do("point", "Ann"))
    assert home.floor.pointed_at == {"Ann"}


def test_over_ros_a_thing_is_pointed_at_grasped_and_put_down_elsewhere(play, tmp_path):
    profile = yaml.safe_load(load_profile("reem").path.read_text())
    profile |= {
        "interlocutors": [],
        "skills": {node: profile["skills"][node] for node in ("motor", "dialogue")},
        "processes": {"all": ["egosphere", "motor", "knowledge", "executive", "dialogue"]},
        "parameters": {"egosphere": profile["parameters"]["egosphere"]},
    }
    (robot := tmp_path / "arms_only.yaml").write_text(yaml.safe_dump(profile))
    things = [
        {"id": "can", "label": "coke", "shape": "cylinder", "colour": "red", "at": "desk"},
        {"id": "carton", "label": "milk", "shape": "block", "colour": "white", "at": "desk"},
    ]
    steps = [
        {"stage": {"action": "kidnap", "place": "desk"}},
        {"wait": 2},
        {"say": "Point at the white block."},
        {"holds": ["robot pointedAt carton", "not robot pointedAt can"]},
        {"say": "Grasp the red cylinder."},
        {"holds": ["robot holds can"]},
        {"stage": {"action": "kidnap", "place": "sink"}},
        {"wait": 3},
        {"say": "Release the red cylinder."},
    ]
    outcome = play({"things": things, "steps": steps}, "--robot", robot)
    assert [outcome["things"][name]["place"] for name in ("can", "carton")] == ["sink", "desk"]
