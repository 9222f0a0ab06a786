"""Real photographs as a camera's frames, through the whole stack, to the simulated servos."""

import array
import asyncio
import json
import random
import subprocess

import cv2
import pytest
from playwright.sync_api import expect
from sensor_msgs.msg import Image, JointState

from tandem_bringup.audience import on_address
from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import rehearse
from tandem_console.browser import CHROMIUM, Visit, chromium
from tandem_core.profile import load_profile
from tandem_expression import conversation
from tandem_expression.ros.messages import FELT, models_from_msg
from tandem_msgs.msg import Faces
from tandem_ros import qos
from tandem_ros.loop import wall_sleep
from tandem_speech.grammar import Context, Grammar, written

PATIENCE = 240


def test_muecas_mirrors_knows_and_forgets_a_person(public_data, eventually, tmp_path):
    layout = Layout(
        load_profile("muecas"),
        knowledge=tmp_path,
        without=frozenset({"speech", "console"}),
        speed=3.0,
        settings={"expression.idle_motion": False, "faces.patience": 300},
    )

    async def main(robot):
        node, joints, models, shown = robot.node, {}, {}, ["faces/120_neutral.jpg"]
        camera = node.create_publisher(Image, "camera/image_raw", qos.STREAM)

        def move(state):
            joints.update(zip(state.name, state.position, strict=True))

        def note(felt):
            models.clear()
            models.update(models_from_msg(felt))

        async def film():
            while True:
                picture = cv2.imread(str(public_data / shown[-1]))
                height, width, _ = picture.shape
                image = Image(height=height, width=width, encoding="bgr8", step=3 * width)
                image.data = array.array("B", picture.tobytes())
                camera.publish(image)
                await wall_sleep(0.1)

        async def show(file, check):
            shown.append(file)
            await eventually(check, PATIENCE)

        def both(emotion):
            return len(models) == 2 and all(model[emotion] > 0.8 for model in models.values())

        node.create_subscription(JointState, "joint_states", move, qos.STREAM)
        node.create_subscription(Faces, FELT, note, qos.STREAM)
        node.spawn(film())
        await eventually(lambda: joints and both("neutral"), PATIENCE)
        assert "again, Ann" in (await robot.say("Remember my face, I am Ann."))[-1]
        await robot.say("Mirror me.")
        await show("faces/120_happy.jpg", lambda: joints["lip_corners"] > 0.25 and both("happy"))
        assert (await robot.say("Who am I?"))[-1] == "You are Ann."

        # What is asked for goes before the mirror, which then goes on.
        await robot.say("Look sad.", wait=False)
        await eventually(lambda: joints["lip_corners"] < -0.15, PATIENCE)
        await eventually(lambda: joints["lip_corners"] > 0.25, PATIENCE)
        assert (await robot.say("Forget me."))[-1] == "I have erased the face of Ann."
        assert not list((tmp_path / "private" / "faces").iterdir())

        await show("poses/p04_left_neutral.png", lambda: joints["neck_yaw"] < -0.6)
        await eventually(lambda: joints["left_eye_pan"] > 0.3, PATIENCE)
        await show("poses/p04_right_neutral.png", lambda: joints["neck_yaw"] > 0.6)
        await show("poses/p04_up_neutral.png", lambda: joints["neck_pitch"] < -0.3)
        await robot.say("Stop mirroring.")
        await eventually(lambda: abs(joints["neck_pitch"]) < 0.02, PATIENCE)

    rehearse(layout, main)


def test_sync_leaves_faces_out(tandem, public_data, tmp_path):
    folder, remote = tmp_path / "knowledge", tmp_path / "remote.git"
    picture = public_data / "faces" / "120_neutral.jpg"
    enrolled = tandem("faces", picture, "--enrol", "Annabel", "--knowledge", folder, "--json")
    assert (enrolled.returncode, enrolled.stderr) == (0, "")
    assert json.loads(enrolled.stdout)["faces"][0]["name"] == "Annabel"
    (folder / "toy.yaml").write_text("format: 1\nkind: thing\nname: trumpet\nid: a\n")
    subprocess.run(["git", "init", "-q", "--bare", remote], check=True)
    done = tandem("sync", remote, "--knowledge", folder)
    assert done.returncode == 0, done.stderr

    histories = [
        head.parent for head in tmp_path.rglob("HEAD") if (head.parent / "objects").is_dir()
    ]
    assert len(histories) == 2  # the remote, and the folder's own
    for history in histories:
        everything = ["git", "--git-dir", history, "cat-file", "--batch", "--batch-all-objects"]
        stored = subprocess.run(everything, capture_output=True, check=True).stdout.lower()
        assert b"trumpet" in stored
        assert b"annabel" not in stored
    assert (folder / "private" / "faces" / "annabel.face").exists()


@pytest.mark.skipif(not CHROMIUM, reason="there is no Chromium")
def test_the_consoles_face_widens_its_eyes_when_the_servos_do(tmp_path):
    def use(address):
        with chromium() as browser:
            visit = Visit(browser, address)
            panel = visit.panel("head")
            expect(panel.get_by_role("img", name="The robot's face")).to_be_visible()
            expect(panel).to_contain_text("Shows: neutral")
            expect(visit.panel("talking_head")).to_be_hidden()
            opening = (
                "() => document.querySelector('[data-panel=head] path.face-white').getBBox().height"
            )
            assert visit.page.evaluate(opening) < 50
            for _ in range(PATIENCE):  # a slow page may miss one showing, so they follow each other
                visit.press("Surprised")
                visit.page.wait_for_timeout(1000)
                if visit.page.evaluate(opening) > 53:
                    return visit.errors
        return ["the eyes never widened"]

    async def main(robot):
        addresses = asyncio.Queue()
        on_address(robot.node, addresses.put_nowait)
        return await asyncio.to_thread(use, await addresses.get())

    layout = Layout(
        load_profile("facs_head"),
        knowledge=tmp_path,
        without=frozenset({"speech"}),
        settings={"console.port": 0},
    )
    assert rehearse(layout, main) == []


def test_what_can_be_spoken_to_a_head_is_understood():
    grammar, rng = Grammar(Context(interlocutors=("expression",))), random.Random(0)
    for _ in range(100):
        text = written(grammar.sample(rng, "expression"))
        others = text.startswith(("mirror", "copy", "imitate", "stop", "how"))
        assert others or conversation.request_in(text), text
