import random

import owlrl
import pytest
import rdflib

from tandem_knowledge.ontology import vocabulary as v
from tandem_knowledge.ontology.reasoner import AXIOMS, Reasoner

THINGS, CLASSES, PROPERTIES = "abcd", "ABCD", "pqr"
KINDS_OF_FACT = [
    *[(THINGS, PROPERTIES, THINGS)] * 6,
    *[(THINGS, [v.TYPE], CLASSES), (CLASSES, [v.SUBCLASS], CLASSES)] * 2,
    (CLASSES, [v.EQUIVALENT_CLASS], CLASSES),
    (PROPERTIES, [v.SUBPROPERTY, v.SUBPROPERTY, v.EQUIVALENT_PROPERTY], PROPERTIES),
    (PROPERTIES, [v.INVERSE], PROPERTIES),
    *[(PROPERTIES, [v.DOMAIN, v.RANGE], CLASSES)] * 2,
    *[(PROPERTIES, [v.TYPE], [v.SYMMETRIC, v.TRANSITIVE, v.TRANSITIVE])] * 2,
]


def walk(seed, steps):
    """After each random add or retract, the reasoner and what has been asserted."""
    chance, reasoner, asserted = random.Random(seed), Reasoner(), set()
    for _ in range(steps):
        if chance.random() < len(asserted) / 24:
            facts = chance.sample(sorted(asserted), min(len(asserted), chance.randint(1, 2)))
            reasoner.retract(facts)
            asserted.difference_update(facts)
        else:
            kinds = chance.choices(KINDS_OF_FACT, k=chance.randint(1, 3))
            facts = [tuple(map(chance.choice, kind)) for kind in kinds]
            reasoner.add(facts)
            asserted.update(facts)
        yield reasoner, asserted


def comparable(facts):
    """All about things, and the two hierarchies. OWL RL also puts each class below itself."""
    names = {*THINGS, *CLASSES, *PROPERTIES}
    return {
        (s, p, o)
        for s, p, o in facts
        if {s, o} <= names
        and (p in (*PROPERTIES, v.TYPE) or (p in (v.SUBCLASS, v.SUBPROPERTY) and s != o))
    }


def by_owlrl(asserted):
    iris = {t: rdflib.URIRef(v.STANDARD.get(t, v.TANDEM + t)) for f in asserted for t in f}
    graph = rdflib.Graph()
    for fact in asserted:
        graph.add(tuple(iris[term] for term in fact))
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    terms = {iri: term for term, iri in v.STANDARD.items()}
    return {tuple(terms.get(str(n), n.removeprefix(v.TANDEM)) for n in triple) for triple in graph}


@pytest.mark.parametrize("seed", range(8))
def test_inference_equals_owlrl_over_random_adds_and_retracts(seed):
    inferred = 0
    for step, (reasoner, asserted) in enumerate(walk(seed, 60)):
        if step % 6 == 5:  # owlrl is slow; the next test covers the steps between
            expected = comparable(by_owlrl(asserted))
            assert comparable(reasoner.graph.facts) == expected, sorted(asserted)
            inferred += len(expected - asserted)
    assert inferred > 20


@pytest.mark.parametrize("seed", range(40))
def test_after_every_change_it_holds_what_a_fresh_start_would(seed):
    before = set()
    for reasoner, asserted in walk(seed, 60):
        fresh = Reasoner()
        fresh.add(sorted(asserted))
        now = fresh.graph.facts
        assert reasoner.graph.facts == set(reasoner.graph.matching(None, None, None)) == now
        assert reasoner.changes() == (now - before, before - now)
        before = now


def test_a_cycle_does_not_hold_itself_up():
    reasoner = Reasoner()
    schema = [("near", v.TYPE, v.SYMMETRIC), ("near", v.TYPE, v.TRANSITIVE)]
    reasoner.add([*schema, ("a", "near", "b")])
    assert ("a", "near", "a") in reasoner.graph.facts
    reasoner.retract([("a", "near", "b"), *AXIOMS])
    assert reasoner.graph.facts == {*schema, *AXIOMS}
