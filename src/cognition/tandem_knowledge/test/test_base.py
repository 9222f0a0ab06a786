import random

import pytest

from tandem_core.errors import BadInput
from tandem_core.facts import Fact, Relation, quote
from tandem_knowledge.ontology import patterns
from tandem_knowledge.ontology.model import Contradiction


def news(kb):
    return [(table.name, table.rows) for table in kb.base.news()]


def test_common_sense_is_wide_consistent_and_has_every_relation(kb):
    graph = kb.base.model("").graph
    classes = graph.subjects("subClassOf", "thing")
    assert len(classes) > 500
    for kind in classes:
        above = graph.objects(kind, "subClassOf") | {kind}
        assert not any(above & graph.objects(each, "disjointWith") for each in above), kind
    (ontology,) = kb.base.ontologies.values()
    assert all(kb.base.lexicon.find_class(w) == t for t, _, w in ontology.labels if t in classes)
    assert all(graph.mentions(relation) for relation in Relation)


@pytest.mark.parametrize(
    "words", ["cup", "Cup", "cups", "TABLEWARE", "coffee cup", "CoffeeCups", "coffee_cup", "things"]
)
@pytest.mark.parametrize("is_a", ["type", "rdf:type", "a"])
def test_a_class_is_found_by_its_label(kb, is_a, words):
    kb.add('c1 a "Coffee cup"')
    assert "c1" in kb.ask(f"?x {is_a} {quote(words)}")


def test_plurals_and_synonyms_give_the_plain_name(kb):
    said = ["knives", "glasses", "boxes", "cherries", "people", "couch", "shelves", "dress"]
    meant = ["knife", "drinking glass", "box", "cherry", "person", "sofa", "shelf", "dress"]
    assert list(map(kb.base.lexicon.find_class, said)) == meant
    kb.add("g1 type gizmos")
    assert kb.ask("?x type Gizmo") == ["g1"]


def test_inference_comes_and_goes_with_its_grounds(kb):
    kb.add("key isIn box1", "box1 isIn kitchen1", "a isNextTo b", "a isLeftOf b", "Ann holds a")
    follows = ["kitchen1 contains key", "b isNear a", "b isRightOf a", "Ann type agent"]
    assert all(map(kb.holds, follows))
    kb.retract("box1 isIn kitchen1", "a ? b", "?who holds a", "never was told")
    assert not any(map(kb.holds, follows))
    assert kb.holds("box1 contains key")


def test_a_functional_property_replaces_its_value_however_that_was_said(kb):
    kb.add("table supports c1", "c1 hasColour red")
    kb.add("c1 isOn shelf1", "c1 hasColor green", "c1 hasColour blue", memory="short_term")
    assert kb.ask("c1 isOn ?where", "c1 hasColour ?colour") == [("shelf1", "blue")]
    assert kb.ask("table supports ?x") == []
    assert kb.base.unsaved()["robot"][("c1", "hasColour", "red")] is False


def test_a_contradiction_is_refused_with_its_reason_and_changes_nothing(kb):
    kb.add("c1 type mug", "c1 isOn table", "Ann likes c1", "Ann likes tea")
    before = set(kb.base.model("").graph.facts)
    reason = r"c1 cannot be both agent \(as person\) and object \(as mug\): they are disjoint"
    with pytest.raises(Contradiction, match=reason):
        kb.add("c1 isOn shelf1", "c1 isPresent true")
    with pytest.raises(Contradiction, match="c1 cannot be both"):
        kb.add("cup disjointWith container")
    with pytest.raises(Contradiction, match="likes has only one value"):
        kb.add("likes type owl:FunctionalProperty")
    assert kb.base.model("").graph.facts == before
    kb.base.revise("", [("c1", "type", "robot")], [("c1", "type", "mug")])
    assert kb.holds("c1 type agent")


def test_random_revisions_keep_the_model_consistent_and_the_folder_in_step(kb):
    chance, stored = random.Random(1), set()
    model = kb.base._mind("").model

    def fact():
        one, other = chance.choices("abc", k=2)
        if chance.random() < 0.3:
            return (one, "type", chance.choice(["cup", "plate", "person"]))
        return (one, chance.choice(["isOn", "supports", "holds", "isIn"]), other)

    refused = 0
    for _ in range(400):
        before = set(model.graph.facts)
        try:
            kb.base.revise("", [fact(), fact()], [fact(), fact()])
        except Contradiction:
            refused += 1
            assert model.graph.facts == before
        for each, kept in kb.base.unsaved(take=True).get("robot", {}).items():
            (stored.add if kept else stored.discard)(each)
        assert stored == model.sources["long_term"]
        assert all(len(places) == 1 for places in model.graph.by_subject("isOn").values())
        assert not kb.ask("?x type agent", "?x type object")
    assert 20 < refused < 380


def test_each_agent_has_a_model_of_its_own(kb):
    kb.perceive(robot=["a isOn shelf1"], Larry=["a isOn table"])
    kb.add("a type cup", agent="larry")
    assert kb.ask("a isOn ?x") == kb.ask("a isOn ?x", agent="robot") == ["shelf1"]
    assert kb.ask("a isOn ?x", "a type tableware", agent="Larry") == ["table"]
    assert not kb.holds("a type cup")
    assert kb.holds("mug subClassOf tableware", agent="Stranger")
    kb.perceive(robot=[])
    assert kb.ask("a isOn ?x") == kb.ask("a isOn ?x", agent="Larry") == []


def test_perception_is_never_refused_and_outranks_what_was_told(kb):
    kb.add("Larry type cup", "a isOn shelf1")
    kb.perceive(robot=["Larry isPresent true", "a isOn table", "b isOn x", "b isOn y"])
    assert kb.holds("Larry type person", "b isOn x", "b isOn y")
    assert kb.ask("a isOn ?x") == ["table"]
    with pytest.raises(Contradiction, match="'a isOn table', which is perceived"):
        kb.add("a isOn shelf1")
    kb.retract("a isOn table")
    kb.add("Larry likes a")
    assert kb.holds("a isOn table")
    assert [fact for fact, kept in kb.base.unsaved()["robot"].items() if kept] == [
        ("Larry", "type", "cup"),
        ("Larry", "likes", "a"),
    ]


def test_a_watch_reports_each_new_match_once(kb):
    kb.add("c1 type cup", "c1 isOn table", "p1 type plate", "toy1 type toy")
    news(kb)
    watch = kb.base.watch("", [("?x", "type", "Tableware"), ("?x", "isOn", "table")])
    assert watch.rows == [("c1",)]
    kb.perceive(robot=["p1 isOn table", "toy1 isOn table", "c1 isOn table"], Ann=["c1 isOn table"])
    kb.retract("c1 isOn table")
    assert news(kb) == [(watch.name, [("p1",)])]
    kb.add("toy subClassOf tableware")
    assert news(kb) == [(watch.name, [("toy1",)])]
    kb.perceive(robot=[])
    assert news(kb) == []
    kb.add("p1 isOn table")
    assert news(kb) == [(watch.name, [("p1",)])]
    kb.base.unwatch(watch.name)
    kb.add("c1 isOn table")
    assert news(kb) == []


def test_short_term_facts_expire_even_if_the_clock_jumps_back(kb):
    kb.add("door1 isOpen true", "Ann likes tea", memory="short_term", now=100.0)
    kb.add("Ann likes tea")
    kb.base.expire(109.0)
    assert kb.holds("door1 isOpen true")
    kb.base.expire(0.0)
    kb.base.expire(10.0)
    assert not kb.holds("door1 isOpen true")
    assert kb.holds("Ann likes tea")


def test_episodic_facts_are_bounded_and_not_stored(kb, monkeypatch):
    monkeypatch.setattr("tandem_knowledge.ontology.mind.MOST_EPISODIC", 2)
    for drink in ("tea", "milk", "beer"):
        kb.add(f"Ann ordered {drink}", memory="episodic")
    assert kb.ask("Ann ordered ?x") == ["beer", "milk"]
    assert kb.base.unsaved() == {}


@pytest.mark.parametrize("name", ["O'Brien", "café", '"; DROP', "#1", "a b\\", "agent:", "?!"])
def test_any_name_is_just_text_also_on_disk(kb, talk, bert, robot_at, name):
    kb.add(str(Fact(name, "hasName", name)), agent=name)
    bert.store.facts.save(kb.base.unsaved(take=True))
    later, store = talk(), robot_at("bert2").store
    store.refresh()
    later.base.recall(store.facts.read(later.base.lexicon.statement))
    assert later.ask("?x hasName ?y", agent=name) == [(name, name)]


def test_facts_written_by_hand_are_read_set_aside_or_retracted(kb, bert):
    bert.write("facts/home.facts", "format: 1\r\n# Mine\r\nc1 a Cups\r\nc1 a person\r\nx y z\r\n")
    bert.write("facts/broken.facts", "format: 1\n\nonly two\n")
    bert.write("facts/newer.facts", "format: 2\n")
    bert.store.refresh()
    kb.base.recall(bert.store.facts.read(kb.base.lexicon.statement))
    assert kb.holds("c1 type tableware", "x y z")
    assert list(kb.base.minds["robot"].set_aside) == [("c1", "type", "person")]
    assert [problem.split("/")[-1] for problem in bert.store.problems] == [
        "broken.facts: line 3: 'only two' is not 'subject predicate object'",
        "newer.facts: has format 2, and this version of Tandem reads format 1",
    ]
    kb.retract("c1 type cup", "c1 type person")
    bert.store.facts.save(kb.base.unsaved(take=True))
    assert bert.files["facts/home.facts"] == b"format: 1\nagent: robot\n\nx y z\n"


@pytest.mark.parametrize(
    ("fact", "options", "cause"),
    [
        ("rdf:type a SymmetricProperty", {}, "meaning of a built-in term"),
        ("?x type cup", {}, "has a variable"),
        ('a hasName ""', {}, "one line"),
        ('a hasName "b\nc"', {}, "one line"),
        ("a type cup", {"memory": "perception"}, "must be short_term, episodic or long_term"),
    ],
)
def test_a_bad_revision_is_refused(kb, fact, options, cause):
    with pytest.raises(BadInput, match=cause):
        kb.add(fact, **options)


def test_a_query_is_bounded(kb, monkeypatch):
    monkeypatch.setattr(patterns, "MOST_STEPS", 5_000)
    with pytest.raises(BadInput, match="make it narrower"):
        kb.ask("?a ?b ?c", "?d ?e ?f")
    with pytest.raises(BadInput, match="needs 1 to 32 patterns"):
        kb.ask()


def test_a_variable_that_appears_twice_has_one_value(kb):
    kb.add("Ann likes Ann", "Ann likes Bob")
    assert kb.ask("?x likes ?x") == kb.ask("?x likes ?") == ["Ann"]


def test_a_change_from_which_too_much_follows_is_refused_and_undone(kb, monkeypatch):
    monkeypatch.setattr("tandem_knowledge.ontology.model.STEPS_TO_SPARE", 0)
    kb.add(*(f"n{n} linked n{n + 1}" for n in range(200)), "c1 isOn table")
    news(kb)
    before = set(kb.base.model("").graph.facts)
    with pytest.raises(Contradiction, match="too much would follow from 'linked type Trans"):
        kb.add("c1 isOn shelf1", "linked type TransitiveProperty")
    assert kb.base.model("").graph.facts == before
    assert kb.base.model("").reasoner.changes() == (set(), set())
