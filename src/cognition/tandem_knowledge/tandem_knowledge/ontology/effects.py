"""What follows from an action: the results that all of its demonstrations share."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set

from tandem_core.documents import Demonstration
from tandem_core.facts import ANYTHING, TABLE, Condition, Fact, Relation, matching
from tandem_knowledge.ontology.graph import Graph, Triple
from tandem_knowledge.ontology.vocabulary import ACTS_ON, ACTS_WITH, PERFORMED_BY, TYPE

Rules = Mapping[str, tuple[Condition, ...]]
"""For each class of action, what it brings about."""

ROLES = {PERFORMED_BY: "agent", ACTS_ON: "object", ACTS_WITH: "other"}
_PERCEIVABLE = frozenset(map(str, Relation))


def shared_results(
    demonstrations: Sequence[Demonstration], resolve: Callable[[Triple], Triple]
) -> tuple[Condition, ...]:
    """What the action ends comes first, so that it cannot cancel what it brings about."""
    shared = set.intersection(*(set(each.resulting) for each in demonstrations))
    conditions = sorted(map(Condition.parse, sorted(shared)), key=lambda each: each.wanted)
    return tuple(Condition(Fact(*resolve(each.fact)), each.wanted) for each in conditions)


class Effects:
    """The conclusions drawn in one model. Events count in the order in which they became known."""

    def __init__(self) -> None:
        self._results: dict[str, list[Condition]] = {}
        self._overruled: dict[str, set[Triple]] = {}

    def events_in(self, changed: Iterable[Triple], rules: Rules) -> set[str]:
        return {
            subject
            for subject, predicate, to in changed
            if predicate in ROLES or (predicate == TYPE and to in rules)
        }

    def reconsider(self, events: Iterable[str], graph: Graph, rules: Rules) -> list[Fact]:
        """Returns the patterns of what these events have newly put an end to."""
        ended = []
        for event in sorted(events, key=lambda name: (len(name), name)):  # e2 comes before e10
            before = self._results.get(event, [])
            if results := _results(event, graph, rules):
                self._results[event] = results
                ended += [each.fact for each in results if not each.wanted and each not in before]
            else:
                self._results.pop(event, None)
                self._overruled.pop(event, None)
        return ended

    def conclusions(self) -> list[Fact]:
        """Oldest first."""
        held: dict[Fact, None] = {}
        for event, results in self._results.items():
            for result in results:
                fact = result.fact
                if not result.wanted:
                    for ended in matching(held, *fact) if ANYTHING in fact else (fact,):
                        held.pop(ended, None)
                elif fact not in self._overruled.get(event, ()):
                    held[fact] = None
        return list(held)

    def overrule(self, facts: Set[Triple]) -> None:
        """These no longer follow from any event so far."""
        for event, results in self._results.items() if facts else ():
            for result in results:
                if result.fact in facts:
                    self._overruled.setdefault(event, set()).add(result.fact)


def superseded(conclusions: Iterable[Triple], news: Set[Triple], agents: Set[str]) -> set[Triple]:
    """The conclusions about things that perception has since had something new to say of.

    Perception reports only what holds, so its silence cannot be told from a denial. But once it
    has looked at a thing again, its own report is the better one, whichever way it goes.
    """
    things = {term for subject, _, to in news for term in (subject, to)} - agents - {TABLE}
    return {
        fact
        for fact in conclusions
        if fact[1] in _PERCEIVABLE and (fact[0] in things or fact[2] in things)
    }


def _results(event: str, graph: Graph, rules: Rules) -> list[Condition]:
    values = {
        role: min(players)
        for predicate, role in ROLES.items()
        if (players := graph.objects(event, predicate))
    }
    return [
        condition.bound(values)
        for action in sorted(rules.keys() & graph.objects(event, TYPE))
        for condition in rules[action]
        if all(term[1:] in values for term in condition.fact if term.startswith("$"))
        and not (condition.wanted and ANYTHING in condition.fact)
    ]
