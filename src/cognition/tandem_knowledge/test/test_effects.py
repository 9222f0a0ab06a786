import pytest

from tandem_core.documents import Demonstration
from tandem_core.events import Observation
from tandem_core.library import Library

COVERS = "$other covers $object"
LIBRARY = Library(
    [
        Demonstration(name="cover", resulting=[COVERS, "$other isAt left"]),
        Demonstration(name="cover", resulting=[COVERS, "$other isAt right"]),
        Demonstration(name="uncover", resulting=[f"not {COVERS}", "$agent holds $other"]),
        Demonstration(name="stack", resulting=["$object isOn $other"]),
        Demonstration(name="drink", resulting=["$object isEmpty true"]),
    ]
)


def event(name, action):
    said = [f"type {action}", "performedBy Larry", "actsOn a", "actsWith b"]
    return [f"{name} {each}" for each in said]


def seen(number, action, objects=("a", "b")):
    return Observation(number, number, number + 0.5, action, "Larry", objects)


@pytest.fixture
def kb(talk):
    kb = talk(episodes=3)
    kb.base.learn(LIBRARY)
    return kb


def test_only_what_every_demonstration_shares_follows_and_only_from_a_whole_event(kb):
    for fact in event("e1", "cover"):
        assert kb.ask("?x covers ?y") == []
        kb.add(fact)
    assert kb.holds("a isCoveredBy b", "e1 type action")
    assert kb.ask("b isAt ?place") == kb.ask("?x covers ?y", agent="Larry") == []
    kb.retract("e1 actsWith b")
    assert kb.ask("?x covers ?y") == []


def test_a_later_action_undoes_an_earlier_one_until_it_is_retracted(kb):
    kb.add(*event("e1", "cover"))
    kb.add(*event("e2", "uncover"))
    assert (kb.holds("b covers a"), kb.holds("Larry holds b")) == (False, True)
    kb.retract("e2 ? ?")
    assert (kb.holds("b covers a"), kb.holds("Larry holds b")) == (True, False)


def test_an_action_outdates_what_was_told_but_not_what_is_perceived(kb):
    kb.add("a isOn table", "b covers a")
    kb.add(*event("e1", "stack"), *event("e2", "uncover"))
    assert (kb.ask("a isOn ?x"), kb.holds("b covers a")) == (["b"], False)
    kb.perceive(robot=["a isOn table"])
    kb.add(*event("e3", "stack"))
    assert kb.ask("a isOn ?x") == ["table"]


def test_perception_overrules_a_conclusion_once_it_has_news_of_the_things(kb):
    kb.perceive(robot=["c isOn table"])
    kb.base.observe(seen(1, "cover"))
    kb.perceive(robot=["c isAt left", "Larry sees c"])
    assert kb.holds("b covers a")
    kb.perceive(robot=["a isAt left", "b isAt right"])
    kb.base.observe(seen(2, "drink", ["c"]))
    assert not kb.holds("b covers a")
    kb.base.observe(seen(3, "cover"))
    assert kb.holds("b covers a")


def test_an_action_with_the_name_of_a_thing_stays_apart_from_it(kb):
    kb.add("t1 type tea")
    kb.base.observe(seen(1, "drink", ["c"]))
    assert kb.ask("?x type drink") == ["t1"]
    assert kb.holds("c isEmpty true", 'event-1 type "drink action"')
    kb.add(*event("e2", "drink"))
    assert kb.ask("?e type drink", "?e actsOn ?thing") == [("e2", "a"), ("event-1", "c")]
    assert kb.holds("a isEmpty true")


def test_episodes_are_recorded_corrected_and_bounded(kb):
    kb.base.observe(seen(1, ""))
    kb.base.observe(seen(1, "cover"))
    assert kb.ask("?e type cover", "?e performedBy Larry", "?e endsAt ?t") == [("event-1", "1.50")]
    for number in (2, 3, 4):
        kb.base.observe(seen(number, ""))
    assert kb.ask("?e type event") == ["event-2", "event-3", "event-4"]
    assert kb.base.unsaved() == {}


def test_rules_follow_the_library(kb):
    kb.add(*event("e1", "hide"))
    kb.base.learn(Library([Demonstration(name="Hide", resulting=[COVERS])]))
    assert kb.holds("b covers a")
    kb.base.learn(Library())
    assert not kb.holds("b covers a")
