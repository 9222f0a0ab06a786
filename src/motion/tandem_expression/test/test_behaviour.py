"""The skills, and the words and joystick that ask for them."""

import asyncio
from dataclasses import replace

import pytest

from tandem_core import virtual_time
from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Priority
from tandem_core.turns import State
from tandem_expression.actor import Person
from tandem_expression.conversation import Prompter
from tandem_expression.joystick import Joystick
from tandem_expression.skills.express import express
from tandem_expression.skills.follow_joystick import follow_joystick
from tandem_expression.skills.gaze import gaze
from tandem_expression.skills.mirror import mirror

SKILLS = {each.skill.name: each for each in (express, follow_joystick, gaze, mirror)}
ANN = Person("face_1", (1.0, 0.0, 1.2), (0.1, -0.2, 0.4), {"happy": 0.8, "neutral": 0.2})


class Rig:
    """A voice and an executive, which grants everything."""

    def __init__(self, actor, skills=SKILLS):
        self.actor, self.lines, self.requests = actor, [], []
        self.hear = Prompter(actor, self, skills, self.run, asyncio.ensure_future).hear

    def say(self, text, because=""):
        self.lines.append(text)

    def take(self, stance):
        self.stance = stance

    async def run(self, request):
        self.requests.append(request)
        await SKILLS[request.name].run(self.actor, **request.arguments)

    async def live(self, seconds, person=None, each_tick=lambda: None):
        for _ in range(round(seconds * 10)):
            self.actor.see(person)
            each_tick()
            self.actor.step()
            await asyncio.sleep(0.1)
        return self.actor.face.look(self.actor.now())


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Smile!", "happy"),
        ("Could you smile for me, please?", "happy"),
        ("Give me a big smile", "happy E"),
        ("look sad", "sad"),
        ("Look a little scared now.", "afraid C"),
        ("Show me an angry face.", "angry"),
        ("Make a really surprised face", "surprised E"),
        ("show disgust", "disgusted"),
        ("Be happy but a bit sad", "happy + sad C"),
        ("Pretend to be angry", "angry"),
        ("What do you look like when you're frightened?", "afraid"),
        ("Wink at me", "wink"),
        ("do AU12C+au6", "AU12C + AU6"),
        ("Look to your left", "left"),
        ("please look straight ahead", "ahead"),
    ],
)
def test_wordings(actor, text, asked):
    async def main():
        rig = Rig(actor)
        assert rig.hear(text)
        assert rig.stance.state == State.BUSY
        await rig.live(5)
        assert [next(iter(request.arguments.values())) for request in rig.requests] == [asked]
        assert (rig.stance.state, len(rig.lines)) == (State.IDLE, 1)

    virtual_time.run(main())


@pytest.mark.parametrize(
    "text",
    [
        *("Show me the museum", "Look at the toy", "I am happy", "Do not be angry", "Never mind"),
        *("Smile when I wave", "Stop looking", "Get me a coke", "Mirror me", "Hello", "", "look"),
    ],
)
def test_what_is_not_for_this_face_is_declined(actor, text):
    assert not Rig(actor, skills=["express"]).hear(text)


def test_an_expression_that_is_cut_short_fades_and_does_not_jump(actor):
    async def main():
        rig = Rig(actor)
        rig.hear("Smile")
        assert (await rig.live(1))["AU12L"] > 0.9
        rig.hear("Never mind")
        assert 0.3 < (await rig.live(0.2))["AU12L"] < 0.8
        assert (await rig.live(1))["AU12L"] == 0
        assert (rig.lines, rig.stance.state) == (["Ok."], State.IDLE)

    virtual_time.run(main())


def test_it_mirrors_expression_and_pose_with_its_eyes_on_the_person(actor):
    async def main():
        rig = Rig(actor)
        assert (await rig.live(1, ANN))["AU12L"] == 0
        rig.hear("Mirror me.")
        assert rig.stance.state == State.IDLE
        look = await rig.live(200, ANN)
        angles = [look[f"head_{axis}"] for axis in ("roll", "pitch", "yaw")]
        assert angles == pytest.approx([-0.1, -0.2, -0.4], abs=0.01)
        assert (look["eye_yaw"], look["eye_pitch"]) == pytest.approx((0.4, 0.2), abs=0.01)
        assert look["AU12L"] == pytest.approx(0.79, abs=0.02)
        assert {request.priority for request in rig.requests} == {Priority.IDLE}

        await rig.live(0.1, sad := replace(ANN, emotions={"happy": 0.0, "sad": 1.0}))
        assert actor.person.emotions["happy"] > actor.person.emotions["sad"] > 0.2
        await rig.live(3, sad)
        rig.hear("How do you feel?")
        assert rig.lines[-1] == "I feel sad."
        rig.hear("Stop copying me")
        assert max(map(abs, (await rig.live(3, sad)).values())) < 0.01

    virtual_time.run(main())


def test_its_gaze_stays_on_a_person_who_moves(actor):
    async def main():
        rig = Rig(actor)
        rig.hear("Look at me")
        await rig.live(3)
        assert rig.lines == ["Sorry, I cannot see you."]
        rig.hear("Look at me")
        await rig.live(2, ANN)
        look = await rig.live(3, replace(ANN, position=(1.0, -1.0, 1.2)))
        assert look["head_yaw"] + look["eye_yaw"] == pytest.approx(-0.785, abs=0.01)

    virtual_time.run(main())


@pytest.mark.parametrize(
    ("skill", "arguments"),
    [
        (express, {"expression": "bored"}),
        (express, {"seconds": "-1"}),
        (express, {"rise": "0"}),
        (gaze, {"direction": "nan 0"}),
        (gaze, {"direction": "sideways"}),
        (mirror, {"seconds": "1e9"}),
    ],
)
def test_bad_arguments_are_named(actor, skill, arguments):
    with pytest.raises(SkillFailed) as raised:
        virtual_time.run(skill.run(actor, **arguments))
    assert (raised.value.failure, raised.value.subject) == (Failure.BAD_ARGUMENTS, *arguments)


def test_the_joystick_steers_until_it_falls_silent_and_a_button_counts_once(actor):
    async def main():
        rig = Rig(actor)
        joystick = Joystick(actor, rig.run, asyncio.ensure_future)
        joystick.read([0.05, float("nan")], [])
        look = await rig.live(2, each_tick=lambda: joystick.read([0.5, 0, 1, 0, 1], [0, 1]))
        assert [request.name for request in rig.requests] == ["follow_joystick", "express"]
        assert look["head_yaw"] == pytest.approx(0.45, abs=0.01)
        assert look["eye_pitch"] < -0.4
        assert look["AU4L"] > 0.9
        assert abs((await rig.live(4))["head_yaw"]) < 0.01
        assert not actor.steered

    virtual_time.run(main())
