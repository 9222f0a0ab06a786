import asyncio
import csv
import io
import math

import pytest

from tandem_core.errors import BadInput, Refused
from tandem_core.turns import State as Turn
from tandem_therapy import sessions
from tandem_therapy.buttons import Button, Presses
from tandem_therapy.status import State

QUIZ = """
  - {do: speak, with: {text: One.}}
  - {do: speak, with: {text: Two.}}
  - {do: lights, with: {colour: red, part: eyes}}
  - {do: wait_for_button}
  - {do: speak, with: {text: Three.}}
  - {do: breakpoint, with: {title: The end}}
  - {do: speak, with: {text: Four.}}
"""
DANCE = """
  - parallel:
      - {do: play_sound, with: {sound: garden waltz}}
      - {do: move, with: {motion: raise arms}}
      - {do: speak, with: {text: One. Two. Three. Four. Five.}}
  - {do: wait_for_button, with: {button: right}}
"""


def logged(rig):
    rows = csv.DictReader(io.StringIO(rig.journal.as_csv().decode("utf-8-sig")))
    return [f"{row['event']} {row['step']} {row['by']}".strip() for row in rows]


def test_speech_takes_its_time_and_waits_hold_until_they_are_answered(rig):
    async def script(rig):
        rig.learn(QUIZ)
        await rig.do("start", "test", then=60)
        assert [time for time, _ in rig.robot.said] == pytest.approx([0, 1.11])
        assert (rig.status.state, rig.status.step) == (State.WAITING, 3)
        assert rig.robot.colours == {"eyes": sessions.HUES["red"]}
        await rig.do("continue", then=60)
        assert rig.status.note == "At a breakpoint. Next: The end."
        await rig.do("continue", then=60)
        assert rig.words == ["One.", "Two.", "Three.", "Four."]
        assert (rig.status.state, rig.robot.colours["eyes"]) == (State.IDLE, (1, 1, 1))
        assert logged(rig) == [
            *("started 1 tablet", "step 1", "step 2", "step 3", "step 4", "continued 4 tablet"),
            *("step 5", "step 6", "continued 6 tablet", "step 7", "finished 7"),
        ]

    rig(script)


@pytest.mark.parametrize(
    ("orders", "words", "step"),
    [
        (["repeat"], ["Two."], 3),
        (["back"], ["One.", "Two."], 3),
        (["skip"], ["Three."], 5),
        (["skip", "back"], ["Three.", "Two."], 3),
        (["jump 5"], ["Three."], 5),
        (["pause", "skip", "skip"], [], 5),
        (["pause", "back", "continue"], ["One.", "Two."], 3),
        (["pause", "continue"], ["Three."], 5),
        (["pause", "repeat"], ["Two."], 3),
    ],
)
def test_the_controls_at_a_wait_go_by_what_was_said(rig, orders, words, step):
    async def script(rig):
        rig.learn(QUIZ)
        await rig.do("start", "test", then=10)
        for order in orders:
            await rig.do(*order.split(), then=10)
        assert (rig.words[2:], rig.status.step) == (words, step)

    rig(script)


def test_a_pause_freezes_everything_and_music_and_speech_go_on_from_where_they_were(rig):
    async def script(rig):
        rig.learn(DANCE)
        await rig.do("start", "test", then=3)
        await rig.do("pause", then=0.1)
        raised, played = rig.robot.posture(), len(rig.robot.sounds)
        assert raised["LShoulderPitch"] == pytest.approx(-0.52, abs=0.02)
        assert rig.robot.sounds[-1] == (3, 0)  # silence
        await asyncio.sleep(30)
        assert (rig.robot.posture(), len(rig.robot.sounds)) == (raised, played)
        assert rig.status.components == ()
        await rig.do("continue", then=60)
        rest = sum(seconds for _, seconds in rig.robot.sounds[played:])
        assert rest == pytest.approx(rig.actor.store.sound("garden waltz").duration - 3, abs=0.01)
        assert rig.words == ["One.", "Two.", "Three.", "Three.", "Four.", "Five."]

    rig(script)


@pytest.mark.parametrize("order", ["skip", "end"])
def test_no_arm_is_left_in_the_air(rig, body, order):
    async def script(rig):
        rig.learn(DANCE)
        await rig.do("start", "test", then=3)
        await rig.do(order, then=5)
        assert rig.robot.posture() == pytest.approx(body.rest, abs=0.02)

    rig(script)


def test_components_run_only_while_they_are_needed(rig):
    async def script(rig):
        rig.learn("  - {do: move, with: {motion: nod}}\n" * 2 + "  - {do: breakpoint}")
        assert rig.status.components == ()
        await rig.do("start", "test", then=1)
        assert rig.status.components == ("body", "joints", "session")
        await asyncio.sleep(20)
        assert rig.status.components == ("session",)
        await rig.do("walk", "0.25", then=1)
        assert rig.status.components == ("legs", "odometry", "session")
        assert rig.robot.switched == [("joints", True), ("joints", False), ("odometry", True)]

    rig(script)


def test_what_is_wrong_is_named_before_anything_is_said(rig):
    async def script(rig):
        rig.learn("  - {do: play_sound, with: {sound: birds}}", "interlude")
        rig.learn(
            QUIZ + "  - {do: interlude}\n  - {do: dance}\n  - {do: walk, with: {distance: 30}}\n"
            "  - {parallel: [{do: lights, with: {colour: bleu}}, {do: speak}]}"
        )
        with pytest.raises(Refused) as refusal:
            await rig.do("start", "test")
        for cause in (
            "step 8: the sound 'birds' is missing",
            "step 9: the robot cannot 'dance'",
            "step 10: the distance must be from -3 to 3 metres",
            "step 11: there is no colour 'bleu'; did you mean 'blue'?",
            "step 11: speak needs its text",
        ):
            assert cause in str(refusal.value)
        assert (rig.words, logged(rig)) == ([], [])

    rig(script)


def test_a_session_is_taken_up_after_a_restart_even_if_it_was_edited(rig, tmp_path):
    async def first(rig):
        rig.learn(QUIZ)
        await rig.do("start", "test", then=10)
        await rig.do("continue", then=0.5)

    async def second(rig):
        rig.learn("  - {do: speak, with: {text: Zero.}}" + QUIZ)
        assert rig.host.hear("Where are we?")  # before the log has been read
        await asyncio.sleep(60)
        assert rig.replies[0].startswith("We are at step 6 of 8 of test.")
        assert (rig.status.state, rig.status.step, rig.words) == (State.PAUSED, 5, [])
        await rig.do("start", then=10)
        assert rig.words == ["Three."]
        await rig.do("end")
        assert logged(rig)[6:10] == ["step 5", "unreadable", "restarted 6", "continued 6 tablet"]

    async def third(rig):
        rig.learn(QUIZ)
        await asyncio.sleep(1)
        assert rig.status.state == State.IDLE

    rig(first)
    (file,) = tmp_path.glob("private/therapy/log/*")
    file.write_bytes(file.read_bytes() + b'{"format":1,"ti')  # the power failed in mid-line
    rig(second)
    rig(third)


def test_a_log_that_cannot_be_written_ends_no_session(rig, tmp_path):
    async def script(rig):
        (tmp_path / "private").write_text("")
        rig.learn(QUIZ)
        await rig.do("start", "test", then=10)
        assert rig.words == ["One.", "Two."]
        assert "The log is not being kept" in rig.status.note

    rig(script)


def test_the_emergency_stop_pauses_even_a_session_that_only_talks(rig):
    async def script(rig):
        rig.learn(QUIZ)
        await rig.do("start", "test", then=0.5)
        rig.host.press(Button.HOME)
        await asyncio.sleep(10)
        assert (rig.status.state, rig.words) == (State.PAUSED, ["One."])
        for order in (["continue"], ["repeat"], ["walk", "0.25"]):
            with pytest.raises(Refused, match="emergency stop"):
                await rig.do(*order)
        rig.arbiter.resume()
        await asyncio.sleep(10)
        assert rig.words == ["One."]

    rig(script)


def test_a_preview_waits_for_nobody_and_leaves_no_trace(rig):
    async def script(rig):
        text = rig.learn(QUIZ)
        rig.programs.clear()
        await rig.do("preview", text, then=30)
        assert rig.words == ["One.", "Two.", "Three.", "Four."]
        assert (rig.programs, logged(rig), rig.status.session) == ({}, [], "")
        await rig.do("start", "music", then=1)
        with pytest.raises(Refused, match="'music session' is under way"):
            await rig.do("preview", text)

    rig(script)


def test_steering_interrupts_a_session_which_then_goes_on(rig):
    async def script(rig):
        rig.learn(DANCE)
        rig.robot.in_view = {"near": (0.0, 2.0), "far": (3.0, 0.0)}
        await rig.do("start", "test", then=2)
        await rig.do("approach", then=60)
        assert rig.robot.pose() == pytest.approx((0, 1.2, math.pi / 2), abs=0.06)
        assert (rig.status.state, rig.words[-1]) == (State.WAITING, "Five.")
        start = rig.robot.pose()
        for _ in range(20):
            await rig.do("walk", "-0.25")
        await asyncio.sleep(60)
        assert start.to(rig.robot.pose()).x == pytest.approx(-1, abs=0.05)

    rig(script)


def test_a_walk_ends_at_a_bump_and_a_paused_one_goes_only_the_rest_of_the_way(rig):
    async def script(rig):
        rig.learn("  - {do: walk, with: {distance: 1}}\n  - {do: turn, with: {angle: -6.283}}")
        await rig.do("start", "test", then=4)
        await rig.do("pause", then=1)
        await rig.do("continue", then=40)
        assert rig.robot.pose() == pytest.approx((1, 0, 0), abs=0.06)
        await rig.do("walk", "2", then=1)
        rig.host.press(Button.LEFT_FOOT)
        await asyncio.sleep(30)
        assert rig.robot.pose().x < 1.15
        assert rig.replies == ["Sorry, I cannot go there: a foot touched something."]

    rig(script)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("{do: walk, with: {distance: 1}}", "something is in the way"),
        ("{do: move, with: {motion: left}}", "HeadYaw is held back"),
        ("{do: approach}", "nobody is in view"),
    ],
)
def test_a_step_that_fails_pauses_the_session_there(rig, store, step, cause):
    (store.folder / "motions").mkdir(parents=True)
    (store.folder / "motions/left.motion").write_text(
        "{format: 1, keys: [{time: 1, joints: {HeadYaw: 1}}]}"
    )

    async def script(rig):
        rig.learn(f"  - {{do: speak, with: {{text: One.}}}}\n  - {step}")
        rig.robot.stuck = True
        await rig.do("start", "test", then=30)
        assert (rig.status.state, rig.status.step) == (State.PAUSED, 1)
        assert rig.status.note == f"This step failed: {cause}."

    rig(script)


def test_a_whole_session_from_the_buttons(rig):
    async def script(rig):
        rig.learn(DANCE, "a dance")

        async def press(button, then=1):
            rig.host.press(button)
            await asyncio.sleep(then)
            return rig.status.state

        await press(Button.MINUS)
        await press(Button.HEAD_FRONT)
        assert rig.replies == ["Storytelling session.", "A dance."]
        assert await press(Button.CHEST) == State.RUNNING
        assert await press(Button.A) == State.PAUSED
        assert await press(Button.A, then=30) == State.WAITING
        assert await press(Button.LEFT_FOOT) == await press(Button.CHEST) == State.WAITING
        assert await press(Button.B, then=30) == State.WAITING
        assert rig.words.count("Five.") == 2
        assert await press(Button.RIGHT_FOOT) == State.IDLE
        await press(Button.LEFT, then=5)
        assert rig.robot.pose().theta == pytest.approx(math.radians(30), abs=0.06)
        assert "repeated 1 WiiMote" in logged(rig)

    rig(script)


def test_a_button_that_is_held_is_pressed_once_whatever_another_device_reports():
    presses, held = Presses(), [0, 0, 1]
    seen = [presses("wiimote", held), presses("body", [0] * 40), presses("wiimote", held)]
    assert seen == [[Button.A], [], []]


def test_chatter_is_left_alone_during_a_session_and_to_the_dialogue_outside_one(rig):
    async def script(rig):
        rig.learn(QUIZ)
        await asyncio.sleep(1)
        assert not any(map(rig.host.hear, ["Hello.", "Go on.", "Repeat.", "What can you do?"]))
        assert rig.host.hear("Nao, could you start the test session please?")
        assert rig.stance.state == Turn.BUSY
        await asyncio.sleep(10)
        assert rig.host.stance.state == Turn.WAITING
        assert rig.host.hear("I used to skip to school.")
        await asyncio.sleep(10)
        assert (rig.status.step, rig.replies) == (3, [])

    rig(script)


@pytest.mark.parametrize(
    "order", [["dance"], ["jump", "0"], ["jump", "x"], ["walk", "nan"], ["turn"], ["preview", "["]]
)
def test_a_bad_command_is_refused(rig, order):
    async def script(rig):
        with pytest.raises(BadInput):
            await rig.do(*order)

    rig(script)


@pytest.mark.parametrize("name", ["language", "music", "storytelling", "physiotherapy"])
def test_each_shipped_session_plays_to_its_end_and_leaves_the_robot_as_it_was(rig, body, name):
    async def script(rig):
        await rig.do("start", name, then=1)
        while rig.status.state != State.IDLE:
            assert rig.status.state != State.PAUSED, rig.status.note
            await rig.do("continue", then=1)
        assert "Goodbye for now." in rig.words
        assert rig.robot.posture() == pytest.approx(body.rest, abs=0.02)
        assert rig.robot.pose() == pytest.approx((0, 0, 0), abs=0.02)

    rig(script)
