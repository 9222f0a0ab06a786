"""Joint goals with a person who plays with a cup, on a robot whose steps take three seconds."""

import asyncio
import math

import pytest

from tandem_core import schema, virtual_time
from tandem_core.clock import now
from tandem_core.documents import ThingRecord
from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.events import Event, Progress
from tandem_core.facts import Fact
from tandem_core.files import shipped
from tandem_core.library import Library
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_partners.acquaintances import Acquaintances, Means
from tandem_partners.company import Company
from tandem_partners.initiatives import Initiatives
from tandem_partners.robot import Robot

FILE = shipped("config", "initiatives.yaml")
NAMES = Library(ThingRecord(name=name, id=name) for name in ("cup", "juice"))
OFFER = "Would you like a drink, Ann?"


class Room:
    def __init__(self, folder, screen=False, failure=None):
        self.said, self.shown, self.did = [], [], []
        self.facts = {"Ann isPresent true", "Ann holds cup", "robot canReach juice"}
        self.turned, self.failure = lambda time: (0.0, 0.0), failure
        people = Acquaintances(folder / "people")
        self.robot = Robot(self.world, self, self.run, self.shown.append, lambda: screen, people)
        self.company = Company(self.robot, schema.load(Initiatives, FILE).initiatives, lambda: None)
        self.company.takes_initiative = True

    def world(self):
        yaw, pitch = (angle / 2 for angle in self.turned(now()))
        yaw += math.pi / 2  # to face the robot
        sy, cy, sp, cp = math.sin(yaw), math.cos(yaw), math.sin(pitch), math.cos(pitch)
        turn = (-sy * sp, cy * sp, sy * cp, cy * cp)
        head = Thing("head", (1, 0, 1.5), kind=Kind.HEAD, agent="Ann", orientation=turn)
        scene = Scene.of([head, Thing("cup", (0.4, 0, 0.7)), Thing("juice", (0.3, 0.2, 0.7))])
        workspace = Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.3)
        return World(workspace, scene, NAMES, {"robot": frozenset(map(Fact.parse, self.facts))})

    def say(self, text, because=""):
        self.said.append(text)

    def take(self, stance):
        self.stance = stance

    async def run(self, request, report):
        if request.program is None:
            self.did.append(f"{request.name} {request.arguments['object']}")
            return
        for index, step in list(enumerate(request.program.steps))[request.first_step :]:
            report(Progress(Event.STEP, request.name, index))
            await asyncio.sleep(3)
            if self.failure:
                raise SkillFailed(self.failure, "juice")
            self.did.append(f"{step.do} {step.arguments.get('destination', '')}".strip())
            self.facts |= {"Ann canReach juice"} if "destination" in step.arguments else set()

    def live(self, seconds, *events):
        """Each event is a time, with words to hear or a function to call."""

        async def main():
            for time, event in events:
                call = (self.company.hear, event, "") if isinstance(event, str) else (event,)
                asyncio.get_running_loop().call_later(time, *call)
            keeping = asyncio.create_task(self.company.keep())
            await asyncio.sleep(seconds)
            assert not keeping.done()
            self.summaries = self.company.summaries
            keeping.cancel()
            await asyncio.wait([keeping])

        virtual_time.run(main())
        return self

    @property
    def state(self):
        return self.summaries[0].state


def test_it_asks_until_it_has_twice_been_welcome_and_asks_again_after_a_no(tmp_path):
    for _ in range(2):
        room = Room(tmp_path).live(15, (4, "Yes, please."))
        assert (room.said, room.state) == ([OFFER, "There you are, Ann."], "achieved")
    room = Room(tmp_path).live(15, (6, "No, thanks."))
    assert room.said == ["Ann, I will give you the juice.", "Ok, I will not give you the juice."]
    assert (room.did, room.state) == (["grasp", "release"], "unwanted")
    room = Room(tmp_path).live(60, (4, "No."))
    assert (room.said[0], len(room.said), room.did, room.state) == (OFFER, 2, [], "refused")


def test_silence_is_no_consent_and_is_not_held_against_them(tmp_path):
    room = Room(tmp_path).live(40)
    assert room.said == [OFFER, "I have had no answer, so I will not give you the juice."]
    assert not room.did
    assert "Ann" not in room.robot.acquaintances


def test_it_says_when_a_goal_is_impossible(tmp_path):
    room = Room(tmp_path, failure=Failure.OUT_OF_REACH).live(15, (4, "Yes."))
    assert room.said[-1].startswith("Sorry, I cannot give you the juice because")
    assert room.state == "impossible"


@pytest.mark.parametrize(("answer", "last"), [("Yes.", "release $person"), ("No.", "release")])
def test_in_doubt_it_breaks_off_and_checks(tmp_path, answer, last):
    room = Room(tmp_path)
    room.robot.acquaintances.introduce("Ann")

    def turn_away():
        room.facts.discard("Ann holds cup")
        room.turned = lambda _: (2.0, 0.0)

    def turn_back():
        assert room.did == ["grasp"]
        room.turned = lambda _: (0.0, 0.0)

    room.live(30, (3, turn_away), (12, turn_back), (12.1, answer))
    assert room.said[1] == "Ann, do you still want me to give you the juice?"
    assert room.did == ["grasp", last]


@pytest.mark.parametrize(
    ("yaw", "pitch", "hertz", "state"),
    [
        (0, 0.25, 1.5, "achieved"),
        (0.3, 0, 1.5, "refused"),
        (0.5, 0, 0.3, "proposed"),
        (0, 0.03, 2, "proposed"),
    ],
)
def test_a_nod_or_a_shake_is_an_answer_and_looking_about_is_not(tmp_path, yaw, pitch, hertz, state):
    room = Room(tmp_path)

    def swing(time):
        return yaw * math.sin(math.tau * hertz * time), pitch * math.sin(math.tau * hertz * time)

    assert room.live(15, (4, lambda: setattr(room, "turned", swing))).state == state


def test_the_means_suits_the_room_and_the_person(tmp_path):
    def offered(screen, quiet=False, turned=0.0):
        room = Room(tmp_path, screen)
        room.robot.must_be_quiet, room.turned = quiet, lambda _: (turned, 0.0)
        room.live(4)
        return room.said, room.shown, room.did

    assert offered(screen=True) == ([OFFER], [], [])
    assert offered(screen=True, quiet=True) == ([], [OFFER], [])
    assert offered(screen=False, quiet=True) == ([], [], ["point juice", "orient Ann"])
    assert offered(screen=True, quiet=True, turned=2.0) == ([OFFER], [], [])
    Acquaintances(tmp_path / "people").introduce("ANN", Means.SCREEN)
    assert offered(screen=True) == ([], ["Ann, I will give you the juice."], [])


def test_it_keeps_out_of_a_conversation(tmp_path):
    room = Room(tmp_path)
    room.company.is_free = False
    assert not room.live(30).said


def test_partners_in_one_plan_are_a_group_that_is_as_committed_as_all_of_them(tmp_path):
    room = Room(tmp_path)
    room.facts = {"Ann isPresent true", "Bob isPresent true"}
    cast = (("A", "Ann"), ("B", "Bob"), ("C", "robot"))
    room.live(
        40,
        (1, lambda: room.company.follow(Progress(Event.TURN, "tidy", cast=cast))),
        (2, lambda: room.facts.discard("Bob isPresent true")),
    )
    ann, bob, both = room.summaries
    assert (both.members, both.goal) == (("Ann", "Bob"), "tidy")
    assert ann.commitment > 0.9 > 0.1 > bob.commitment >= both.commitment
    assert set(map(str, room.company.facts)) == {"Ann isCommitted firm", "Bob isCommitted lost"}
    assert not room.said


def test_a_name_that_stands_for_nothing_is_refused():
    with pytest.raises(BadInput, match=r"\$mug is not among the things"):
        schema.parse(Initiatives, FILE.read_text().replace("holds $cup", "holds $mug"))
