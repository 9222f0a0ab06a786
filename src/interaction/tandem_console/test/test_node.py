import base64
import re
import textwrap
from pathlib import Path

import pytest
from sensor_msgs.msg import BatteryState, JointState
from std_msgs.msg import Bool, String, UInt8MultiArray
from std_srvs.srv import Trigger

from tandem_core.scene import Scene, Thing
from tandem_msgs.srv import Stage, Sync
from tandem_ros import convert, qos

MANUAL = Path(__file__).resolve().parents[4] / "docs" / "console.md"

FAULTY = """
    from std_msgs.msg import String
    from tandem_console.markup import tag
    from tandem_console.ros.panel import Panel, action

    class Unbuilt(Panel):
        def __init__(self, console):
            raise OSError("no device")

    class Unseen(Panel):
        def view(self):
            return 1 / 0

    class Deaf(Panel):
        def __init__(self, console):
            super().__init__(console)
            self.subscribe(String, "noise", lambda message: {}[message.data])

        def view(self):
            return tag("p", "well")

        @action
        def slip(self):
            raise ValueError("oops")
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs a package of one module, which offers panels."""

    def add(module, source, **panels):
        (tmp_path / f"{module}.py").write_text(textwrap.dedent(source))
        (info := tmp_path / f"{module}-1.dist-info").mkdir()
        (info / "METADATA").write_text(f"Name: {module}\nVersion: 1\n")
        entries = [f"{name} = {module}:{kind}" for name, kind in panels.items()]
        (info / "entry_points.txt").write_text("\n".join(["[tandem.panels]", *entries]))
        monkeypatch.syspath_prepend(tmp_path)

    return add


def test_the_manuals_example_of_a_panel_works(bench, install):
    source = re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1]
    install("battery_panel", source, battery="BatteryPanel")

    def script(rig):
        docked, page = rig.serve(Trigger, "dock"), rig.page()
        rig.publish("battery", BatteryState(percentage=0.5), qos.STREAM)
        page.shows("battery", "50%")
        assert (page.call("battery", "dock"), len(docked)) == ("", 1)

    bench(script)


def test_a_panel_that_fails_says_so_and_the_others_go_on(bench, install):
    install("faulty", FAULTY, lost="Missing", unbuilt="Unbuilt", unseen="Unseen", deaf="Deaf")

    def script(rig):
        page = rig.page()
        page.shows("lost", "AttributeError")
        page.shows("unbuilt", "OSError: no device")
        page.shows("unseen", "ZeroDivisionError")
        assert "oops" in page.call("deaf", "slip")
        page.shows("deaf", "well")
        rig.publish("noise", String(data="bang"), qos.EVENTS)
        page.shows("deaf", "KeyError: 'bang'")
        rig.publish("stopped", Bool(data=True), qos.LATCHED)
        page.shows("stop", "Stopped Release")
        rig.until(lambda: "the deaf panel has failed" in rig.console.trouble)

    bench(script)


def test_pages_that_come_late_get_the_conversation_so_far(bench):
    def script(rig):
        addresses = rig.record(String, "console/address", qos.LATCHED)
        assert rig.until(lambda: addresses)[0].data == rig.console.address
        rig.publish("dialogue/said", String(data="What's next?"), qos.TRANSCRIPT)
        first = rig.page()
        first.shows("conversation", "What's next?")
        assert "nobody heard" in first.call("conversation", "say", text="Hello")
        heard = rig.record(String, "dialogue/heard", qos.EVENTS)
        rig.until(lambda: not first.call("conversation", "say", text=" Où es-tu? "))
        first.shows("conversation", "Où es-tu?")
        assert "What's next? Où es-tu?" in rig.page().shows("conversation", "")
        assert [line.data for line in rig.until(lambda: heard)] == ["Où es-tu?"]

    bench(script)


def test_streams_are_heard_only_while_a_page_is_open(bench):
    def script(rig):
        def streams():
            topics = rig.do(lambda: {each.topic_name for each in rig.console.subscriptions})
            return topics & {"/egosphere/scene", "/joint_states", "/facts", "/speech/voice"}

        for _ in range(2):
            rig.until(lambda: not streams())
            page = rig.page()
            assert rig.until(streams) == {"/egosphere/scene", "/joint_states", "/facts"}
            page.call("conversation", "listen", on=True)
            assert "/speech/voice" in streams()
            page.socket.close()

    bench(script)


def test_the_robot_is_drawn_as_its_joints_stand(bench):
    from tandem_description import body_of

    def script(rig):
        page, body = rig.page(), body_of(rig.console.profile)
        at_rest = page.next(lambda frame: frame.get("key") == "posture")["value"]
        joint = body.controllers[body.head].joints[0]
        state = JointState(name=[joint, "unknown"], position=[0.5, float("nan")])

        def moved():
            rig.publish("joint_states", state, qos.STREAM)
            page.call("conversation", "listen", on=False)
            return [f["value"] for f in page.frames if f.get("key") == "posture"][1:]

        wanted = [pose[:3].ravel().tolist() for pose in body.shape_poses({joint: 0.5})]
        assert rig.until(moved)[0] == [pytest.approx(row, abs=1e-4) for row in wanted] != at_rest

    bench(script)


def test_a_bad_call_is_refused_and_does_nothing(bench):
    def script(rig):
        page = rig.page()
        for text in ("", "[]", '{"id": 1}', b"\xff"):
            page.socket.send(text)
        assert page.next(lambda frame: frame["kind"] == "reply")["error"] == "That is not a call."
        for panel, action in (("stop", "view"), ("stop", "__init__"), ("nowhere", "stop")):
            assert "there is no action" in page.call(panel, action)
        assert "text" in page.call("conversation", "say", text="a" * 1001)
        assert "valid string" in page.call("conversation", "say", text=3)
        assert "finite" in page.call("scene", "put", who="Ann", thing="a", x="nan", y=0)
        assert "no simulator" in page.call("scene", "enter", who="Ann")
        assert "may not have stopped" in page.call("stop", "stop")

    bench(script)


def test_the_simulator_is_told_where_a_thing_is_and_never_the_robots_id(bench):
    def script(rig):
        page, directions = rig.page(), rig.serve(Stage, "sim/stage")
        seen = Scene.of([Thing("track_7", (0.4, 0.1, 0.78), shape="ball", colour="red")])

        def put():
            rig.publish("egosphere/scene", convert.scene_to_msg(seen, "egosphere"), qos.STREAM)
            return not page.call("scene", "put", who="Ann", thing="track_7", x=0.44, y=-0.35)

        rig.until(put)
        [told] = directions
        assert (told.action, told.who, told.place) == ("put", "Ann", "1.0000 0.5000")
        assert (told.object, told.colour) == ("at 0.4000 0.1000 0.7800", "red")

    bench(script)


def test_the_exchange_is_tried_again_once_every_dispute_is_settled(bench):
    def script(rig):
        meanings = {"our_meanings": ["a ball", "a box"], "their_meanings": ["a cup", "a tin"]}
        page, syncs = rig.page(), rig.serve(Sync, "knowledge/sync", disputed=["a", "b"], **meanings)
        assert page.call("knowledge", "sync", remote=" shared.git ") == ""
        page.shows("knowledge", "Keep ours a ball Take theirs a cup")
        assert "not in dispute" in page.call("knowledge", "settle", name="c", ours=True)
        page.call("knowledge", "settle", name="a", ours=False)
        assert len(syncs) == 1
        page.call("knowledge", "settle", name="b", ours=True)
        last = syncs[-1]
        assert (last.remote, last.keep_ours, last.keep_theirs) == ("shared.git", ["b"], ["a"])

    bench(script)


def test_the_voice_goes_only_to_pages_that_listen(bench):
    def script(rig):
        listening, silent = rig.page(), rig.page()
        listening.call("conversation", "listen", on=True)

        def sounds(page):
            page.call("conversation", "listen", on=page is listening)
            return [base64.b64decode(f["value"]) for f in page.frames if f["kind"] == "event"]

        def played():
            rig.publish("speech/voice", UInt8MultiArray(data=b"RIFF"), qos.STREAM)
            return sounds(listening)

        assert (rig.until(played)[0], sounds(silent)) == (b"RIFF", [])

    bench(script)
