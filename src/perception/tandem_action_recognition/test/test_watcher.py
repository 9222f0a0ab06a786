from dataclasses import replace

import numpy as np
import pytest

from tandem_action_recognition.watcher import REMEMBERED
from tandem_core.documents import Demonstration
from tandem_core.errors import BadInput, Refused
from tandem_core.events import Primitive, PrimitiveKind
from tandem_core.library import dump_item, parse_item
from tandem_core.scene import Scene


def told(observations):
    return [(seen.action, *seen.objects) for seen in observations]


@pytest.mark.parametrize(
    "sensing", [{}, {"pace": 1.5}, {"noise": 0.003, "rate": 15}, {"hides": True, "rate": 15}]
)
def test_fluent_activity_is_named_in_order_from_one_showing(puppets, shown, sensing):
    bob = puppets("bob", **sensing)
    bob.cover("cup").put("box", 0.4, 0.3).take("cup").touch("toy")
    seen = bob.put("cup", 0.5, 0.0).withdraw().watched(shown.values())
    assert told(seen) == [
        ("cover", "cup", "box"),
        ("uncover", "cup"),
        ("take", "cup"),
        ("touch", "toy"),
        ("put", "cup"),
    ]
    assert {one.agent for one in seen} == {"bob"}
    assert seen[-1].positions[0] == pytest.approx((0.5, 0.0, 0.775), abs=0.015)


def test_two_people_at_once_are_told_apart(puppets, shown):
    ann = puppets("ann").put("toy", 0.55, 0.1).withdraw()
    bob = puppets("bob", side=1.0).wait(0.3).take("cup").withdraw()
    ann.scenes = [
        Scene.of([*hers, *(replace(thing, id=f"{thing.id}2") for thing in his)], hers.time)
        for hers, his in zip(ann.wait(0.3).scenes, bob.scenes, strict=True)
    ]
    seen = ann.watched(shown.values())
    assert [(one.agent, one.action, *one.objects) for one in seen] == [
        ("ann", "put", "toy"),
        ("bob", "take", "cup2"),
    ]


@pytest.mark.parametrize("hides", [False, True])
def test_holding_a_thing_up_is_an_action_and_so_is_putting_it_down(puppets, hides):
    ann = puppets(hides=hides).grasp("toy")
    grasp = ann.lesson("grasp")
    release = ann.wait(4).carry("toy", ann.spot("toy", 0.5, -0.3), 0.0).withdraw().lesson("release")
    assert told(ann.watched([grasp, release])) == [("grasp", "toy"), ("release", "toy")]
    assert grasp.resulting[0] == release.enabling[0] == "$agent holds $object"


@pytest.mark.parametrize("known", ["cover", "put", "take", "touch"])
def test_what_was_never_taught_is_unknown_though_only_one_action_is(puppets, shown, known):
    ann = puppets().touch("toy").withdraw().push("cup", 0.55, -0.1).withdraw()
    ann.cover("toy").withdraw().put("box", 0.4, 0.3).withdraw().take("toy").withdraw()
    seen = ann.put("toy", 0.35, -0.3).withdraw().watched([shown[known]])
    done = ["touch", "push", "cover", "uncover", "take", "put"]
    assert [one.action for one in seen] == [name if name == known else "" for name in done]
    assert seen[3].objects == ("box", "toy")


def test_the_reason_says_what_happened_and_what_ruled_out_the_nearest(puppets, shown):
    (push,) = puppets().push("cup", 0.55, -0.1).withdraw().watched([shown["put"]])
    assert (push.reason, push.confidence) == (
        "it slid; the nearest is put, but it was not lifted",
        0,
    )
    (cover,) = puppets().cover("cup").withdraw().watched([shown["put"], shown["cover"]])
    assert cover.reason.endswith("as when cover was shown; not put, since it hid another thing")
    assert cover.confidence > 0.9


def test_a_correction_parts_two_actions_with_one_outcome(puppets):
    def slide(name, y, start, end):
        ann = puppets().push(name, start, y).withdraw()
        return ann.push(name, end, y).withdraw()

    push = slide("toy", -0.2, 0.65, 0.35).lesson("push")
    assert slide("toy", -0.2, 0.35, 0.65).watched([push])[-1].action == "push"
    both = [push, slide("toy", -0.2, 0.35, 0.65).lesson("pull")]
    assert slide("cup", -0.05, 0.33, 0.6).watched(both)[-1].action == "pull"
    assert slide("cup", -0.05, 0.62, 0.33).watched(both)[-1].action == "push"


def test_the_robot_idle_hands_noise_and_new_things_give_nothing(puppets):
    assert puppets("robot").put("toy", 0.55, 0.1).withdraw().touch("cup").withdraw().watched() == []
    idle = puppets(noise=0.006, rate=15).wait(20).move(np.array([0.4, -0.3, 1.0])).withdraw()
    idle.at["toy"] = idle.spot("toy", 0.35, 0.4)
    assert idle.wait(2).touch("cup").wait(4).withdraw().watched() == []


def test_walking_off_with_a_thing_is_no_action(puppets):
    ann = puppets().take("toy").withdraw().touch("toy").wait(3)
    for _ in range(60):
        ann.hand, ann.head, ann.at["toy"] = (
            at + 0.015 * np.eye(3)[1] for at in (ann.hand, ann.head, ann.at["toy"])
        )
        ann.frame()
    assert told(ann.wait(4).watched()) == [("", "toy")]


def test_a_thing_that_moves_by_itself_has_no_agent(puppets):
    ann = puppets()
    for _ in range(40):
        ann.at["toy"] = ann.at["toy"] - (0, 0.01, 0)
        ann.frame()
    (seen,) = ann.wait(1).watched()
    assert (seen.agent, seen.objects) == ("", ("toy",))


def test_watching_goes_on_after_the_clock_jumps_back(puppets, shown):
    ann = puppets().touch("toy")
    ann.scenes = [replace(scene, time=scene.time + 500) for scene in ann.scenes]
    ann.scenes += puppets().take("cup").withdraw().scenes
    assert told(ann.watched(shown.values())) == [("take", "cup")]


def test_a_demonstration_speaks_of_roles_and_is_small(puppets, shown):
    assert shown["uncover"].objects == 1
    assert shown["uncover"].enabling[0] == shown["cover"].resulting[0] == "$other covers $object"
    assert shown["uncover"].resulting[:2] == ("not $other covers $object", "$object isVisible true")
    assert shown["take"].resulting == ("$object isWith $agent", "$object hasMoved true")
    assert shown["touch"].resulting == ("$agent touches $object",)
    assert parse_item(dump_item(shown["cover"])) == shown["cover"]
    assert len(dump_item(shown["cover"])) < 1500


def test_the_sequence_has_the_primitives_of_those_who_took_part(puppets):
    ann = puppets().touch("toy").withdraw()
    (seen,) = ann.watched()
    for subject, other, value in (
        ("ann/hand", "toy", True),
        ("box", "cup", True),
        ("ann/hand", "toy", False),
    ):
        ann.watcher.note(Primitive(seen.end, PrimitiveKind.CONTACT, subject, value, other))
    assert ann.watcher.lesson(seen.id, "touch").sequence == (
        "contact $agent $object",
        "not contact $agent $object",
    )


@pytest.mark.parametrize(
    ("number", "action", "objects", "message"),
    [
        (1, "cover", ["cup"], "cup took no part in it; I saw only box and toy"),
        (1, "cover", ["toy", "toy"], "two parts"),
        (1, " ", [], "name"),
        (2, "cover", [], f"not among the last {REMEMBERED}"),
    ],
)
def test_a_lesson_that_does_not_fit_is_refused(puppets, number, action, objects, message):
    ann = puppets().cover("toy").withdraw()
    ann.watched()
    with pytest.raises((Refused, BadInput), match=message):
        ann.watcher.lesson(number, action, objects)


def test_neither_the_order_of_showings_nor_foreign_ones_change_the_answer(puppets, shown):
    foreign = [
        Demonstration(name="wave"),
        Demonstration(name="odd", measures={"moved": (1.0, 2.0), "roles": 3.0, "new": 1e300}),
    ]
    ann = puppets().cover("cup").withdraw()
    assert ann.watched(shown.values()) == ann.watched([*foreign, *reversed(shown.values())])


def test_a_thing_that_is_set_down_and_lifted_or_touched_anew_is_handled_twice(puppets, shown):
    ann = puppets().cover("toy").wait(0.6)
    ann.carry("box", ann.spot("box", 0.4, 0.3)).move(ann.hand, 0.5, arch=0.03).wait(0.5)
    assert told(ann.withdraw().watched(shown.values())) == [
        ("cover", "toy", "box"),
        ("uncover", "toy"),
        ("touch", "box"),
    ]


def test_one_loosely_taught_action_does_not_loosen_the_others(puppets, shown):
    loose = [shown[name].model_copy(update={"name": "fetch"}) for name in ("take", "uncover")]
    (push,) = puppets().push("cup", 0.55, -0.1).withdraw().watched([shown["put"], *loose])
    assert push.action == ""


def test_slowing_above_the_table_is_no_hold_to_a_noisy_tracker(puppets, shown):
    ann = puppets(noise=0.005, rate=15, hides=True).wait(3)
    for y in (0.1, -0.2) * 4:
        goal = ann.touch("toy").spot("toy", 0.55, y)
        ann.carry("toy", goal + np.array([0, 0, 0.12]), 0.0, pause=0.0)
        ann.carry("toy", goal, 0.0, seconds=0.7).withdraw()
    assert told(ann.wait(1).watched(shown.values())) == [("put", "toy")] * 8
