from dataclasses import replace

from tandem_core.facts import Fact
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.workspace import Workspace
from tandem_spatial.situation import Situation

WORKSPACE = Workspace(table_height=0.75, near=0.3, far=0.55, half_width=0.32)
TOY = Thing("toy", (0.425, 0.0, 0.775), shape="ball")


def facts_after(seconds, things_at):
    situation = Situation(WORKSPACE)
    for frame in range(1, 10 * seconds):
        situation.assess(Scene.of(things_at(frame / 10), frame / 10))
    return situation.beliefs["robot"]


def test_a_source_that_reports_once_a_second_is_believed_in_between():
    hand = Thing("hand", (0.425, 0.0, 0.81), kind=Kind.HAND, agent="robot")
    facts = facts_after(3, lambda now: [replace(thing, age=now % 1) for thing in (TOY, hand)])
    assert {Fact("toy", "isAt", "middle"), Fact("robot", "touches", "toy")} <= facts


def test_a_thing_that_was_covered_before_the_start_is_known_to_be():
    box = Thing("box", (0.42, 0.0, 0.79), (0.1, 0.1, 0.08), shape="box")
    facts = facts_after(3, lambda now: [replace(TOY, visible=False, age=60 + now), box])
    assert {Fact("box", "covers", "toy"), Fact("toy", "isAt", "middle")} <= facts


def test_a_thing_out_of_the_robots_gaze_keeps_its_place():
    away = (0.0, 0.0, 0.7071, 0.7071)
    head = Thing("head", (0.0, 0.0, 1.3), kind=Kind.HEAD, agent="robot", orientation=away)
    facts = facts_after(5, lambda now: [replace(TOY, visible=now < 1), head])
    assert Fact("toy", "isAt", "middle") in facts
    assert Fact("robot", "sees", "toy") not in facts


def test_what_the_egosphere_forgets_is_forgotten():
    assert facts_after(3, lambda now: [TOY] if now < 2 else []) == set()
