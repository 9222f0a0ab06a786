"""The console in headless Chromium, against `tandem up`."""

import asyncio
import os
import re
import socket
import subprocess
import time

import numpy as np
import pytest
import yaml
from sensor_msgs.msg import JointState
from std_msgs.msg import Bool

from tandem_bringup.stagehand import Stagehand
from tandem_core.files import shipped
from tandem_ros import convert, qos, session

browser = pytest.importorskip("tandem_console.browser", reason="Playwright is not installed")
pytestmark = pytest.mark.skipif(not browser.CHROMIUM, reason="Chromium is not on the PATH")
expect = browser.expect

SCENE = """
things:
  - {id: toy, name: toy, shape: ball, colour: red, at: middle}
  - {id: box, name: box, shape: box, colour: blue, at: right}
  - {id: book, name: book, shape: block, colour: yellow, at: left}
people: [Larry]
"""
PLAN = (
    "Learn a shared plan called uncover the toy.",
    "Robert grasps the box.",
    "Larry grasps the toy.",
    "Larry releases the toy on the right.",
    "Robert releases the box in the middle.",
)


def until(check):
    deadline = time.monotonic() + browser.PATIENCE / 1000
    while not (value := check()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.05)
    return value


@pytest.fixture
def domain():
    with session.private_domain() as number:
        yield number


@pytest.fixture
def up(background, domain):
    """`up(*arguments)` starts a robot, and gives the address that it prints."""

    def start(*arguments):
        process = background("up", "--set", "console.port=0", *arguments, ROS_DOMAIN_ID=domain)
        return until(lambda: re.search(r"console is at (\S+)\n", process.log.read_text()))[1]

    return start


class Judge:
    """The simulator's truth, for the browser's thread."""

    def __init__(self, running):
        node = running.probe("judge", robot="bert2")
        self._loop, self._stagehand = running.loop, Stagehand(node)
        node.create_subscription(JointState, "joint_states", self._note, qos.STREAM)

    def truth(self):
        return asyncio.run_coroutine_threadsafe(self._stagehand.truth(), self._loop).result()

    def finds(self, name, **wanted):
        until(lambda: vars(self.truth().things[name]).items() >= wanted.items())

    def joints_after(self, seconds):
        """Of simulated time."""
        then = convert.seconds(self._joints.header.stamp) + seconds
        until(lambda: convert.seconds(self._joints.header.stamp) > then)
        return list(self._joints.position)

    def _note(self, joints):
        self._joints = joints


def teach_by_dragging(visit, judge):
    visit.say("Watch my actions.", "show me")
    with visit.answered("need to learn"):
        visit.drag("box", visit.thing("book"))
    judge.finds("book", covered_by="box")
    visit.say("Larry covered the book with the box.", 'I know "cover"')
    with visit.answered("need to learn"):
        visit.drag("box", visit.place("right"))
    visit.say("Larry uncovered the book.", 'I know "uncover"')
    with visit.answered("I saw Larry cover the toy with the box"):
        visit.drag("box", visit.thing("toy"))
    judge.finds("toy", covered_by="box")
    expect(visit.panel("timeline")).to_contain_text("Cover the toy with the box")
    with visit.answered("what's next"):
        visit.press("It is finished.")


def play_a_plan(visit, judge):
    for line in PLAN:
        visit.say(line)
    visit.say("It is finished.", "I know the shared plan")
    visit.say("Let's do uncover the toy. You go first.", "your turn.*grasp the toy")
    judge.finds("box", held_by="robot")
    expect(visit.panel("plan").get_by_role("status")).to_have_text("Larry's turn")
    with visit.answered("release the toy on the right"):
        visit.drag("toy", visit.tray("Keep holding"))
    judge.finds("toy", held_by="Larry")
    expect(visit.page.locator("[aria-current=step]")).to_contain_text("Release the toy")
    with visit.answered("we did it"):
        visit.drag("toy", visit.place("right"))
    judge.finds("toy", place="right", held_by=None)
    judge.finds("box", place="middle", held_by=None)
    expect(visit.panel("plan").get_by_role("status")).to_have_text("Done")


def press_stop(visit, judge):
    visit.say("Touch the book.")
    with visit.answered("I have stopped"):
        visit.press("Stop")
    expect(visit.panel("stop")).to_contain_text("Stopped")
    halted, touched = judge.joints_after(0.5), judge.truth().touched
    visit.say("Grasp the toy.", "stopped")
    assert judge.joints_after(1.5) == pytest.approx(halted, abs=0.005)
    assert judge.truth().touched == touched
    visit.press("Release")
    expect(visit.panel("stop")).not_to_contain_text("Stopped")
    visit.say("Grasp the toy.")
    judge.finds("toy", held_by="robot")


def test_a_visitor_teaches_an_action_plays_a_plan_and_stops_the_robot(up, domain, tmp_path):
    (scene := tmp_path / "scene.yaml").write_text(SCENE)
    address = up("--robot", "bert2", "--scene", scene, "--without", "speech")

    def visitor(judge):
        with browser.chromium() as chromium:
            visit = browser.Visit(chromium, address)
            expect(visit.thing("book")).to_be_visible()
            expect(visit.panel("conversation")).to_contain_text("What's next?")
            for part in (teach_by_dragging, play_a_plan, press_stop):
                part(visit, judge)
            assert visit.errors == []

    session.run(lambda running: asyncio.to_thread(visitor, Judge(running)), domain=domain)


def test_a_robot_with_no_body_has_its_knowledge_kept_and_hears_the_microphone(up, tandem, tmp_path):
    from tandem_speech.audio import RATE, silence, to_wav
    from tandem_speech.voice import VOICES, synthesise

    remote, ours, theirs = (tmp_path / name for name in ("remote.git", "ours", "theirs"))
    subprocess.run(["git", "init", "-q", "--bare", remote], check=True, timeout=60)
    for folder, colour in ((ours, "red"), (theirs, "green")):
        toy = {"format": 1, "kind": "thing", "id": "a", "name": "toy", "colour": colour}
        (folder / "things").mkdir(parents=True)
        (folder / "things" / "toy.yaml").write_text(yaml.safe_dump(toy))
    assert tandem("sync", remote, "--knowledge", theirs).returncode == 0
    word = [*silence(0.5), *synthesise("Stop!", VOICES[1], 1.0), *silence(1.5)]
    (sound := tmp_path / "stop.wav").write_bytes(to_wav(np.array(word), RATE))
    address = up("--robot", "laptop", "--sim", "none", "--without", "vision", "--knowledge", ours)

    microphone = ("--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream")
    with browser.chromium(*microphone, f"--use-file-for-fake-audio-capture={sound}") as chromium:
        visit = browser.Visit(chromium, address)
        page, shelves = visit.page, visit.panel("knowledge")
        expect(visit.panel("scene")).to_contain_text("No things have been seen yet")
        visit.tab("Knowledge")
        page.get_by_label("Git remote").fill(str(remote))
        visit.press("Sync")
        page.get_by_role("button", name="Take theirs a green thing").click()
        expect(shelves).to_contain_text("Received toy.")
        visit.press("toy")
        page.get_by_label("New name").fill("Zoë's marble")
        visit.press("Rename")
        visit.press("Zoë's marble")
        [kept] = (ours / "things").rglob("*.yaml")
        assert yaml.safe_load(kept.read_text())["colour"] == "green"
        page.get_by_text("Forget…").click()
        visit.press("Forget it")
        expect(shelves).to_contain_text("Touch a thing to name it")
        assert not kept.exists()

        visit.press("Microphone")
        expect(visit.panel("stop")).to_contain_text("Stopped")
        visit.press("Microphone")
        assert visit.errors == []


def test_one_address_serves_each_robot_of_a_scenario_though_the_port_is_busy(tandem, tmp_path):
    part = {"robot": "bert2", "steps": [{"say": "Hello"}]}
    (scenario := tmp_path / "two.yaml").write_text(yaml.safe_dump(part | {"then": dict(part)}))
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        done = tandem("play", scenario, "--console", "--set", f"console.port={port}")
    assert done.returncode == 0, done.stderr
    [served] = re.findall(r"console is at http://127.0.0.1:(\d+)/", done.stdout)
    assert int(served) != port


def test_a_net_runs_from_a_file_is_shown_live_and_is_replayed(
    tandem, background, up, domain, tmp_path
):
    (scene := tmp_path / "scene.yaml").write_text(SCENE)
    knowledge, net = tmp_path / "knowledge", shipped("config", "nets", "offer.pnml")
    address = up(
        "--robot", "bert2", "--scene", scene, "--knowledge", knowledge, "--without", "speech"
    )
    there = {"env": os.environ | {"ROS_DOMAIN_ID": str(domain)}}

    def watch(visit, judge, ring):
        visit.say("Where is the toy?", "in the middle")
        running = background("net", "run", net, "object=toy", ROS_DOMAIN_ID=domain)
        visit.page.get_by_role("tab", name="Nets").click()
        drawn = visit.panel("nets")
        expect(drawn.locator(".marked", has_text="waiting")).to_be_visible()
        ring(False)
        judge.joints_after(1)
        assert judge.truth().things["toy"].place == "middle"
        until(lambda: ring(True) or running.poll() is not None)
        assert running.log.read_text() == "offer is done.\n"
        judge.finds("toy", place="left", held_by=None)
        expect(drawn.locator("header")).to_have_text(["offerdone", "offer/servingdone"])

        (log,) = (knowledge / "private" / "nets").iterdir()
        replayed = tandem("net", "replay", log, "--speed", 100, **there).stdout
        assert re.search(
            r"shown -> waiting\n.*rung -> serving\n.*serving: starts -> taking", replayed
        )

        assert tandem("net", "teach", net, **there).returncode == 0
        visit.say("Offer the book.")
        expect(drawn.locator(".marked", has_text="waiting")).to_be_visible()

    async def main(running):
        bell = running.probe("ringer").create_publisher(Bool, "bell", qos.EVENTS)
        judge = Judge(running)

        def look():
            with browser.chromium() as chromium:
                watch(
                    browser.Visit(chromium, address),
                    judge,
                    lambda rung: bell.publish(Bool(data=rung)),
                )

        await asyncio.to_thread(look)

    session.run(main, domain=domain)
