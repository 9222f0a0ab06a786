"""The teaching dialogues, in sound and in a voice that is not the robot's, on the whole stack."""

from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import rehearse
from tandem_bringup.scenario import Deed, Scenario
from tandem_core import schema
from tandem_core.profile import load_profile
from tandem_speech.bench.voices import american
from tandem_speech.ros.caller import Caller

SCENE = """
robot: icub
things:
  - {id: a, name: toy, shape: ball, colour: red, at: middle}
  - {id: b, name: box, shape: box, colour: blue, at: right}
  - {id: c, shape: cup, colour: green, at: [-0.8, 0.9]}
people: [Larry]
steps: [wait: 0]
"""


class Teacher:
    """Someone who only talks aloud."""

    def __init__(self, robot):
        self.robot = robot
        self.confirmed, self.repeated = [], []
        self.caller = Caller(robot.node)

    async def say(self, text):
        """The robot's answer. Like anyone, the teacher confirms, or tries once more."""
        right = f"did you say {text.rstrip('.!?').lower()}?"
        answer = await self._utter(text)
        if answer.startswith("Did you say") and answer.lower() != right:
            self.repeated.append(text)
            await self._utter("No.")
            answer = await self._utter(text, speed=1.2)
        if answer.lower() == right:
            self.confirmed.append(text)
            return await self._utter("Yes.")
        return answer

    async def _utter(self, text, speed=1.0):
        before = len(self.robot.transcript)
        await self.caller.say(american(text, speed))
        await self.robot.settled()
        return " ".join(line.text for line in self.robot.transcript[before:])

    async def do(self, action, **details):
        return " ".join(await self.robot.do(Deed(action=action, **details)))

    async def where(self, thing):
        return (await self.robot.stagehand.truth()).things[thing]


async def name_a_thing(teacher):
    assert "What is it called?" in await teacher.do("touch", object="c")
    assert "What kind of object is coffee cup?" in await teacher.say("Coffee cup.")
    assert "So coffee cup is a cup" in await teacher.say("A cup.")
    assert "left" in await teacher.say("Where is the coffee cup?")


async def name_an_action(teacher):
    assert "Show me something" in await teacher.say("Watch my actions.")
    assert "learn" in await teacher.do("take", object="c")
    assert "Show me something" in await teacher.say("Larry takes the coffee cup.")
    assert "I saw Larry take the box" in await teacher.do("take", object="b")
    await teacher.say("It is finished.")
    await teacher.do("put", object="b", to="right")


async def teach_a_command(teacher):
    assert 'know what "put" means' in await teacher.say("Put the toy on the left.")
    await teacher.say("Grasp the toy.")
    assert (await teacher.where("a")).held_by == "robot"
    await teacher.say("Release toy on left.")
    assert 'I know what "put" means' in await teacher.say("It is finished.")
    assert (await teacher.where("a")).place == "left"
    await teacher.say("Put the box in the middle.")
    assert (await teacher.where("b")).place == "middle"


async def teach_a_plan(teacher):
    assert "first action" in await teacher.say("Learn a shared plan.")
    assert "And then?" in await teacher.say("Robert grasps the box.")
    assert "And then?" in await teacher.say("Larry puts the toy on the left.")
    assert "And then?" in await teacher.say("Robert releases the box on middle.")
    assert "call" in await teacher.say("It is finished.")
    assert 'shared plan "musical chairs"' in await teacher.say("Musical chairs.")
    steps = await teacher.say("How do you do musical chairs?")
    assert "grasp" in steps
    assert "toy on the left" in steps


def test_the_robot_is_taught_by_voice(tmp_path):
    async def main(robot):
        await robot.stagehand.set_scene(schema.parse(Scenario, SCENE))
        teacher = Teacher(robot)
        for lesson in (name_a_thing, name_an_action, teach_a_command, teach_a_plan):
            await lesson(teacher)
        new_names = {"Coffee cup.", "A cup.", "Musical chairs."}
        assert new_names <= set(teacher.confirmed)
        assert len(teacher.confirmed + teacher.repeated) <= len(new_names) + 5
        assert await teacher.say("I think it is going to rain this afternoon.") == ""
        assert "stop" in (await teacher.say("Stop!")).lower()

    profile = load_profile("icub")
    without = frozenset({"console"}.intersection(profile.nodes))
    # The clock runs on while sound is decoded, so it is given a limit.
    rehearse(Layout(profile, knowledge=tmp_path, speed=3.0, without=without), main, print)
