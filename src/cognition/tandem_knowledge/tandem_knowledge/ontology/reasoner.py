"""Keeps all that follows from a set of facts, as facts come and go.

Adding chains forwards from the new facts alone. Retracting is "delete and rederive" (Gupta,
Mumick and Subrahmanian, 1993): remove all that may have rested on a fact, then put back what
still follows from the rest. Both cost what they touch, whatever the size of the graph.
"""

import copy
import math
from collections.abc import Iterable

from tandem_knowledge.ontology.graph import Graph, Triple
from tandem_knowledge.ontology.vocabulary import (
    DISJOINT,
    DOMAIN,
    EQUIVALENT_CLASS,
    EQUIVALENT_PROPERTY,
    INVERSE,
    RANGE,
    SUBCLASS,
    SUBPROPERTY,
    SYMMETRIC,
    TRAITS,
    TRANSITIVE,
    TYPE,
)

AXIOMS = frozenset(
    {
        (SUBCLASS, TYPE, TRANSITIVE),
        (SUBPROPERTY, TYPE, TRANSITIVE),
        (EQUIVALENT_CLASS, SUBPROPERTY, SUBCLASS),
        (EQUIVALENT_CLASS, TYPE, SYMMETRIC),
        (EQUIVALENT_PROPERTY, SUBPROPERTY, SUBPROPERTY),
        (EQUIVALENT_PROPERTY, TYPE, SYMMETRIC),
        (INVERSE, TYPE, SYMMETRIC),
        (DISJOINT, TYPE, SYMMETRIC),
    }
)
"""With these, the rules for facts also serve for the schema."""


class Runaway(Exception):
    """More would follow than there was allowance for, so nothing was added."""


class Reasoner:
    def __init__(self) -> None:
        self.steps = 0
        """How many conclusions have been drawn, new or not."""
        self.graph = Graph()
        self.asserted: set[Triple] = set()
        self._gained: set[Triple] = set()
        self._lost: set[Triple] = set()
        self.add(AXIOMS)

    def add(self, facts: Iterable[Triple], last_step: float = math.inf) -> list[Triple]:
        """Returns what holds now and did not before. `steps` may not pass `last_step`."""
        added = list(facts)
        new = self._chain(list(added), last_step)
        self.asserted.update(added)
        return new

    def retract(self, facts: Iterable[Triple]) -> None:
        pending = list(self.asserted.intersection(facts) - AXIOMS)
        self.asserted.difference_update(pending)
        graph = self.graph
        removed = []
        while pending:
            fact = pending.pop()
            if fact in graph.facts and fact not in self.asserted:
                pending += consequences(graph, fact)
                graph.remove(fact)
                removed.append(fact)
                _note(fact, self._lost, self._gained)
        self._chain([fact for fact in removed if follows(graph, fact)])

    def changes(self) -> tuple[set[Triple], set[Triple]]:
        """What has been gained and what has been lost, on balance, since this was last asked."""
        changes = self._gained, self._lost
        self._gained, self._lost = set(), set()
        return changes

    def copy(self) -> "Reasoner":
        twin = copy.copy(self)
        twin.graph, twin.asserted = self.graph.copy(), set(self.asserted)
        twin.changes()
        return twin

    def _chain(self, pending: list[Triple], last_step: float = math.inf) -> list[Triple]:
        graph = self.graph
        new = []
        while pending:
            fact = pending.pop()
            if fact not in graph.facts:
                graph.add(fact)
                new.append(fact)
                _note(fact, self._gained, self._lost)
                found = consequences(graph, fact)
                pending += found
                self.steps += len(found)
                if self.steps > last_step:
                    for undone in new:
                        graph.remove(undone)
                        _note(undone, self._lost, self._gained)
                    raise Runaway
        return new


def consequences(graph: Graph, fact: Triple) -> list[Triple]:
    """What follows in one step from `fact`, together with the rest of the graph."""
    subject, predicate, to = fact
    objects = graph.objects
    found: list[Triple] = []
    for wider in objects(predicate, SUBPROPERTY):
        found.append((subject, wider, to))
    for inverse in objects(predicate, INVERSE):
        found.append((to, inverse, subject))
    for kind in objects(predicate, DOMAIN):
        found.append((subject, TYPE, kind))
    for kind in objects(predicate, RANGE):
        found.append((to, TYPE, kind))
    traits = objects(predicate, TYPE)
    if SYMMETRIC in traits:
        found.append((to, predicate, subject))
    if TRANSITIVE in traits:
        found += [(subject, predicate, beyond) for beyond in objects(to, predicate)]
        found += [(before, predicate, to) for before in graph.subjects(predicate, subject)]
    if predicate == TYPE:
        found += [(subject, TYPE, wider) for wider in objects(to, SUBCLASS)]
    if predicate in _SCHEMA or to in (SYMMETRIC, TRANSITIVE):
        found += _of_schema(graph, fact)
    return found


_SCHEMA = frozenset({SUBCLASS, SUBPROPERTY, INVERSE, DOMAIN, RANGE})
_RULE_WORDS = _SCHEMA | {TYPE, EQUIVALENT_CLASS, EQUIVALENT_PROPERTY, DISJOINT}


def _of_schema(graph: Graph, fact: Triple) -> list[Triple]:
    """The same rules, for when the new fact is the one about a class or a property."""
    subject, predicate, to = fact
    if predicate == SUBCLASS:
        return [(member, TYPE, to) for member in graph.subjects(TYPE, subject)]
    if predicate == DOMAIN:
        return [(member, TYPE, to) for member in graph.by_subject(subject)]
    if predicate == RANGE:
        return [(member, TYPE, to) for member in graph.by_object(subject)]
    uses = graph.matching(None, subject, None)
    if predicate == SUBPROPERTY:
        return [(first, to, second) for first, _, second in uses]
    if predicate == INVERSE:
        return [(second, to, first) for first, _, second in uses]
    if (predicate, to) == (TYPE, SYMMETRIC):
        return [(second, subject, first) for first, _, second in uses]
    if (predicate, to) == (TYPE, TRANSITIVE):
        return [(a, subject, c) for a, _, b in uses for c in graph.objects(b, subject)]
    return []


def restatements(graph: Graph, fact: Triple) -> list[Triple]:
    """The facts that say as much by themselves: as a subproperty, an inverse or a symmetry."""
    subject, predicate, to = fact
    forms = [(subject, narrower, to) for narrower in graph.subjects(SUBPROPERTY, predicate)]
    forms += [(to, inverse, subject) for inverse in graph.subjects(INVERSE, predicate)]
    if (predicate, TYPE, SYMMETRIC) in graph.facts:
        forms.append((to, predicate, subject))
    return [form for form in forms if form in graph.facts]


def follows(graph: Graph, fact: Triple) -> bool:
    """Whether one step leads from the graph to `fact`."""
    subject, predicate, to = fact
    if predicate == TYPE and (
        not graph.objects(subject, TYPE).isdisjoint(graph.subjects(SUBCLASS, to))
        or any(subject in graph.by_subject(each) for each in graph.subjects(DOMAIN, to))
        or any(subject in graph.by_object(each) for each in graph.subjects(RANGE, to))
    ):
        return True
    return bool(restatements(graph, fact)) or (
        (predicate, TYPE, TRANSITIVE) in graph.facts
        and not graph.objects(subject, predicate).isdisjoint(graph.subjects(predicate, to))
    )


def redefines_the_rules(fact: Triple) -> bool:
    """Such as making `type` symmetric. A property of one's own may lie below a built-in one."""
    subject, predicate, to = fact
    if predicate in (INVERSE, EQUIVALENT_PROPERTY):
        return subject in _RULE_WORDS or to in _RULE_WORDS
    return subject in _RULE_WORDS and (predicate in _SCHEMA or to in TRAITS)


def _note(fact: Triple, this_way: set[Triple], that_way: set[Triple]) -> None:
    if fact in that_way:
        that_way.remove(fact)
    else:
        this_way.add(fact)
