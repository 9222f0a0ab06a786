"""The page in Chromium, against a console with a stand-in for the rest of the robot."""

from dataclasses import replace

import pytest
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from std_msgs.msg import Bool, String

from tandem_core.documents import Demonstration, Provenance, ThingRecord
from tandem_core.events import Event, Observation, Primitive, PrimitiveKind, Progress
from tandem_core.facts import Fact
from tandem_core.library import dump_item
from tandem_core.program import Program, Step
from tandem_core.scene import Scene, Thing
from tandem_msgs import msg, srv
from tandem_ros import convert, qos

browser = pytest.importorskip("tandem_console.browser", reason="Playwright is not installed")
pytestmark = pytest.mark.skipif(not browser.CHROMIUM, reason="Chromium is not on the PATH")

NAME = "<img src=x onerror=alert(1)>"
TOY = Thing("a", (0.44, 0.0, 0.775), shape="ball", colour="red")
FAR = Thing("b", (1.2, -1.2, 0.775), shape="cup", colour="green")
HEAD = Thing("head", (1.0, 0.0, 1.6), (0.2, 0.2, 0.2), kind="head", agent=NAME)


def everything_called(name):
    step = Step(who=name, do=name, arguments={"object": name})
    items = (
        ThingRecord(id="a", name=name, type=name, colour="red", taught=Provenance(by=name)),
        Demonstration(name=name, sequence=(name,)),
        Program(name=name, roles=(name,), steps=(step,)),
    )
    facts = {"robot": {Fact(name, "isPresent", "true"), Fact(name, "holds", "a")}}
    turn = Progress(Event.TURN, name, 0, name, name, cast=((name, name),))
    seen = Observation(1, 1.0, 2.0, name, name, ("a",), reason=name)
    status = DiagnosticStatus(level=DiagnosticStatus.WARN, name=name, message=name)
    latched = {
        "knowledge/library": msg.Library(documents=list(map(dump_item, items))),
        "facts": convert.beliefs_to_msg(facts, "spatial", 0.0),
        "egosphere/scene": convert.scene_to_msg(Scene.of([TOY, FAR, HEAD]), "egosphere"),
        "spatial/beliefs": convert.scene_to_msg(Scene.of([replace(TOY, agent=name)]), "spatial"),
        "dialogue/said": String(data=name),
        "dialogue/status": msg.DialogueStatus(state="idle", suggestions=[name]),
        "diagnostics": DiagnosticArray(status=[status]),
        "stopped": Bool(data=True),
    }
    return latched | {
        "executive/progress": convert.progress_to_msg(turn),
        "recognition/observations": convert.observation_to_msg(seen),
        "primitives": convert.primitive_to_msg(Primitive(1.0, PrimitiveKind.MOVING, "a", True)),
    }


def show(rig, visit, places):
    """The robot goes on reporting, as a real one does, until each place shows the name."""
    messages = everything_called(NAME)

    def shown():
        for topic, message in messages.items():
            rig.publish(topic, message, qos.TRANSCRIPT)
        return all(visit.page.locator(place, has_text=NAME).count() for place in places)

    rig.until(shown)


def test_names_stay_text_and_nothing_is_fetched_from_elsewhere(bench):
    def script(rig):
        rig.serve(srv.Stage, "sim/stage")
        rig.serve(srv.Sync, "knowledge/sync", sent=[NAME])
        with browser.chromium() as chromium:
            visit = browser.Visit(chromium, rig.console.address)
            page = visit.page
            places = (".label b", ".label small", ".pin .name", ".switch", "option", ".lines li")
            places += (".suggestions", ".steps", ".why", ".lane", ".seen", ".sheet dd", ".health")
            show(rig, visit, places)
            visit.tab("Knowledge")
            visit.press("Sync")
            browser.expect(page.get_by_text(f"Sent {NAME}.")).to_be_visible()
            assert page.locator("main img, [onerror]").count() == 0
            loaded = "[...document.fonts].filter(f => f.status == 'loaded').map(f => f.family)"
            page.wait_for_function(f"() => new Set({loaded}).size == 2")  # text, and icons
            assert visit.errors == []
            here = rig.console.address.partition("?")[0].removeprefix("http")
            assert [
                u for u in visit.requests if not u.startswith((f"http{here}", f"ws{here}"))
            ] == []

    bench(script, open=True, host="127.0.0.1")


def test_on_a_tablet_a_finger_acts_and_the_stop_stays_in_reach(bench):
    def script(rig):
        directions = rig.serve(srv.Stage, "sim/stage")
        edits = rig.serve(srv.EditLibrary, "knowledge/edit")
        with browser.chromium() as chromium:
            visit = browser.Visit(chromium, rig.console.address, browser.TABLET)
            page = visit.page
            show(rig, visit, (".live .label b", ".pin .name", ".sheet"))
            screen = page.context.new_cdp_session(page)

            def swipe(*points):
                count = len(directions)
                for kind, (x, y) in zip(("Start", "Move", "Move"), points, strict=False):
                    touch = {"type": f"touch{kind}", "touchPoints": [{"x": x, "y": y}]}
                    screen.send("Input.dispatchTouchEvent", touch)
                screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
                told = rig.until(lambda: directions[count:])[0]
                return told.action, told.place

            toy, middle, right = map(
                browser.middle, (visit.thing(NAME), visit.place("middle"), visit.place("right"))
            )
            assert swipe(toy) == ("touch", "")
            assert swipe(toy, middle, right) == ("put", "0.7500 0.5000")
            assert swipe(toy, middle, (toy[0] + 300, toy[1] + 40)) == ("take", "")
            out_of_the_picture = browser.middle(visit.thing("green cup"))
            assert swipe(out_of_the_picture, middle, right)[0] == "put"

            visit.tab("Knowledge")
            visit.panel("knowledge").get_by_role("button", name=NAME).first.tap()
            page.get_by_role("dialog").get_by_text("Forget…").tap()
            stop = page.get_by_role("button", name="Stop", exact=True)
            stop.tap(trial=True)  # fails if anything lies over it
            assert min(stop.bounding_box()[side] for side in ("width", "height")) >= 44
            assert page.evaluate("document.documentElement.scrollWidth") == 820
            assert edits == []
            visit.press("Forget it")
            assert [(e.forget, e.kind) for e in rig.until(lambda: edits)] == [(NAME, "thing")]

    bench(script)
