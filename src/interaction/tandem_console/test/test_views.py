from dataclasses import replace

from tandem_console.markup import call, tag
from tandem_console.views import plan, scene, timeline
from tandem_console.views.health import Condition, Health, Report
from tandem_core.documents import Demonstration, ThingRecord
from tandem_core.events import Event, Observation, Primitive, PrimitiveKind, Progress
from tandem_core.facts import Fact
from tandem_core.library import Library
from tandem_core.profile import load_profile
from tandem_core.program import Program, Step
from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene, Thing
from tandem_core.world import World

TOY = Thing("a", (0.4, 0.0, 0.78), shape="ball", colour="red")
BOX = Thing("b", (0.4, -0.2, 0.79), shape="box", colour="blue")
FETCH = Program(
    name="fetch",
    roles=("Robert", "Larry"),
    steps=(
        Step(who="Robert", do="grasp", arguments={"object": "box"}),
        Step(who="Larry", do="touch", arguments={"object": "toy"}),
        Step(who="Robert", do="release", arguments={"object": "box"}),
    ),
)
TAUGHT = [ThingRecord(id="a", name="toy"), Demonstration(name="cover", preposition="with"), FETCH]
WORLD = World(load_profile("bert2").workspace, Scene.of([TOY, BOX], 100.0), Library(TAUGHT))


def within(element, classes):
    inner = [e for c in element.children if not isinstance(c, str) for e in within(c, classes)]
    return [element] * (element.attributes.get("class") == classes) + inner


def test_markup_leaves_out_what_is_absent_and_keeps_text_apart_from_tags():
    made = tag("p.a.b", "<b>", None, [[tag("i")]], does=call("go", action=1), x_y=True, z=False)
    assert made.as_json() == [
        "p",
        {"x-y": "", "class": "a b"},
        ["<b>", ["i", {}, [], None]],
        ["go", {"action": 1}],
    ]


def plan_after(*events):
    runs = plan.Runs()
    for event in events:
        runs.note(replace(event, cast=(("Robert", "robot"), ("Larry", "Ann"))))
    return plan.view(runs.current, "BERT2", Repertoire({}, WORLD.library.programs), WORLD)


TURN = Progress(Event.TURN, "fetch", 1, "Ann", "touch the toy")


def test_the_plan_says_whose_turn_it_is_and_why():
    shown = plan_after(TURN)
    assert shown.text.startswith("Fetch Ann's turn")
    assert [step.text for step in within(shown, "current person")] == ["2 Touch the toy Ann"]
    assert "Step 2 is Larry's, and Ann plays Larry." in shown.text
    assert "saw Ann handle the blue box, but" in (
        plan_after(TURN, replace(TURN, event=Event.WRONG, subject="b")).text
    )
    third = Progress(Event.STEP, "fetch", 2, "robot", "release the box")
    shown = plan_after(TURN, replace(TURN, event=Event.SEEN), third)
    assert "BERT2's turn" in shown.text
    assert "BERT2 saw Ann touch the toy." in shown.text


def test_a_plan_outlasts_a_short_task_and_shows_where_it_ended():
    aside = [Progress(Event.STEP, "say", 0, "robot", "say hello"), Progress(Event.ENDED, "say")]
    assert "Ann's turn" in plan_after(TURN, *aside).text
    shown = plan_after(TURN, Progress(Event.ENDED, "fetch", 1, subject="partner_silent"))
    assert shown.text.startswith("Fetch Partner silent")
    assert len(within(shown, "halted person")) == len(within(shown, "coming robot")) == 1


def test_the_timeline_draws_each_span_where_it_was_and_waits_while_all_is_quiet():
    line = timeline.Timeline()
    line.add(Primitive(40.0, PrimitiveKind.MOVING, "b", True))
    line.add(Primitive(43.0, PrimitiveKind.VISIBLE, "a", False))
    line.add(Primitive(46.0, PrimitiveKind.MOVING, "b", False))
    line.observe(Observation(1, 40.0, 50.0, "cover", "Ann", ("a", "b"), confidence=0.9))
    shown = timeline.view(line, "BERT2", WORLD)  # from 28 s to 52 s, though it is now 100 s
    styles = [within(shown, kind)[0].attributes["style"] for kind in ("moving", "visible")]
    assert styles == ["left: 50.0%; width: 25.0%", "left: 62.5%; width: 37.5%"]
    assert "Cover the toy with the blue box Ann · 0:50 · 90% sure" in shown.text


def test_the_timeline_starts_afresh_when_the_clock_does():
    line = timeline.Timeline()
    line.observe(Observation(1, 40.0, 50.0, "", "Ann", ("a",)))
    line.add(Primitive(1.0, PrimitiveKind.MOVING, "b", True))
    assert (len(line.observations), len(line.spans), line.last_event) == (0, 1, 1.0)


def test_a_silent_process_is_down_and_one_never_heard_was_not_started():
    health = Health({"mind": ["dialogue"], "motion": ["motor"], "voice": ["speech"]})
    health.note(Report("motion", "motor", "", 0.0))
    health.note(Report("mind", "dialogue", "waiting for motor", 9.0))
    assert health.conditions(1.0)["motion"] == Condition.WELL
    conditions = [Condition.TROUBLED, Condition.DOWN, Condition.ABSENT]
    assert list(health.conditions(10.0).values()) == conditions
    assert (health.badge(1.0), health.badge(10.0)) == ("", "1 down")
    assert "dialogue: waiting for motor" in health.view(10.0).text


def test_each_agent_has_things_where_they_believe_them_to_be():
    stale = replace(TOY, agent="Ann", position=(0.4, 0.25, 0.78))
    rows = [replace(TOY, agent="robot"), stale, replace(BOX, agent="Larry")]
    views = scene.perspectives(WORLD, list(Scene.of(rows)), "BERT2")
    assert [(t["name"], t["at"][1]) for t in views["robot"]] == [("toy", 0), ("blue box", -0.2)]
    assert [(t["at"][1], t["reallyAt"][1]) for t in views["Ann"]] == [(0.25, 0)]
    assert [(t["id"], t["reallyAt"]) for t in views["Larry"]] == [("b", None)]


def test_a_hidden_thing_is_drawn_where_its_cover_has_taken_it():
    unseen = Scene.of([replace(TOY, visible=False, age=5.0), BOX])
    world = replace(WORLD, scene=unseen, beliefs={"robot": frozenset({Fact("b", "covers", "a")})})
    believed = [replace(TOY, agent="robot", position=BOX.position)]
    toy, box = scene.perspectives(world, believed, "BERT2")["robot"]
    assert (toy["at"], toy["covered"], box["note"]) == (box["at"], True, "over the toy")
