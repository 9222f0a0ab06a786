from tandem_core.documents import Demonstration, ThingRecord
from tandem_core.library import Library
from tandem_core.scene import Scene, Thing
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_knowledge.ontology.things import distinguish

WORKSPACE = Workspace(table_height=0.7, near=0.2, far=0.5, half_width=0.3)


def thing(name, shape="cup", colour="red", size=0.05):
    return Thing(name, (0.3, 0.0, 0.7), (size,) * 3, shape=shape, colour=colour)


def show(kb, things, records=()):
    kb.base.describe(World(WORKSPACE, Scene.of(things), Library(records)))


def apart(kb, *ids):
    return [" ".join(row) for row in distinguish(kb.base.model(""), ids).rows]


def test_a_thing_is_known_by_its_type_its_name_and_its_shape_to_everyone(kb):
    kb.perceive(Larry=["Larry isPresent true"])
    things = [thing("a", "cylinder"), thing("b", "ball"), thing("c", "cup"), thing("d", "block")]
    records = [
        ThingRecord(id="a", name="Old Faithful", type="Coffee cups"),
        ThingRecord(id="b", name="apple", other_names=["Larry's lunch", "robot"]),
        ThingRecord(id="d", name="whatsit", type="gizmo"),
    ]
    for _ in range(2):  # the second time, the new class is there already
        show(kb, things, records)
        for agent in ("", "Larry", "Nobody"):
            assert kb.ask("?x type tableware", agent=agent) == ["a", "c"]
            assert kb.ask("?x type fruit", "?x hasShape ball", agent=agent) == ["b"]
            assert kb.ask("?x type gizmos", "gizmo subClassOf object", agent=agent) == ["d"]
    assert kb.ask('?x hasName "old faithful"', "?x hasColour red") == ["a"]
    assert not kb.holds("b type robot")
    show(kb, things[1:], records)
    assert kb.ask("?x type tableware", agent="Larry") == ["c"]


def test_size_is_relative_to_like_things(kb):
    cups = [thing("a", size=0.04), thing("b", size=0.06)]
    show(kb, [*cups, thing("c", "box", size=0.1), thing("d", "box", size=0.102)])
    assert kb.ask("?x hasSize ?size") == [("a", "small"), ("b", "large")]


def test_the_property_that_best_tells_things_apart(kb):
    things = [thing("a", size=0.03), thing("b", colour="blue"), thing("c", size=0.08)]
    show(kb, things)
    assert apart(kb, "a", "b") == ["a hasColour red", "b hasColour blue"]
    assert apart(kb, "a", "b", "c") == ["a hasSize small", "b hasSize medium", "c hasSize large"]
    twins = [thing("a"), thing("b")]
    show(kb, twins, [ThingRecord(id=i, name="x", type=t) for i, t in (("a", "mug"), ("b", "cup"))])
    assert apart(kb, "a", "b") == ["a type mug", "b type cup"]
    show(kb, twins)
    kb.perceive(robot=["a isNextTo b"])
    assert apart(kb, "a", "b") == apart(kb, "a") == apart(kb, "x", "y") == []
    kb.perceive(robot=["a isAt left", "b isAt right"])
    assert apart(kb, "a", "b") == ["a isAt left", "b isAt right"]


def test_a_type_never_moves_a_known_class_nor_makes_a_thing_an_action(kb):
    cover = Demonstration(name="cover")
    kb.base.learn(Library([cover]))
    records = [
        ThingRecord(id="a", name="x", type="agent"),
        ThingRecord(id="b", name="y", type="cover"),
    ]
    show(kb, [thing("a"), thing("b")], records)
    kb.base.learn(Library([cover, *records]))
    assert not kb.holds("person subClassOf object")
    assert (kb.holds("b type cover"), kb.holds("b type action")) == (True, False)
