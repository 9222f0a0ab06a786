"""Queries as patterns with `?variables`, and the watches that wait for them to match."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass

from tandem_core.errors import BadInput
from tandem_core.facts import ANYTHING
from tandem_knowledge.ontology.graph import Graph, Triple

MOST_PATTERNS = 32
MOST_ROWS = 100_000
MOST_STEPS = 300_000

_VARIABLE = re.compile(r"\?[\w-]*")

_Bindings = dict[str, str]


@dataclass(frozen=True)
class Table:
    variables: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    name: str = ""
    """The watch that it belongs to, if any."""


def is_variable(term: str) -> bool:
    return term.startswith(ANYTHING) and _VARIABLE.fullmatch(term) is not None


class Query:
    """Patterns that must all hold. A bare `?` matches anything, and is left out of the answer."""

    def __init__(self, patterns: Sequence[Triple]) -> None:
        if not 0 < len(patterns) <= MOST_PATTERNS:
            raise BadInput(f"a query needs 1 to {MOST_PATTERNS} patterns, not {len(patterns)}")
        self.patterns = list(patterns)
        self._open = {term for pattern in patterns for term in pattern if is_variable(term)}
        terms = (term for pattern in patterns for term in pattern if term in self._open)
        self._named = [term for term in dict.fromkeys(terms) if term != ANYTHING]
        self._steps = 0

    def answer(self, graph: Graph) -> Table:
        self._steps = 0
        return self._table(self._solve(graph, self.patterns, {}))

    def news(self, graph: Graph, gained: Set[Triple]) -> Table:
        """The matches that need at least one of the facts just gained."""
        self._steps = 0
        return self._table(
            solution
            for at, pattern in enumerate(self.patterns)
            for fact in gained
            if (pattern[1] == fact[1] or pattern[1] in self._open)
            and (bound := self._bind(pattern, fact, {})) is not None
            for solution in self._solve(graph, self.patterns[:at] + self.patterns[at + 1 :], bound)
        )

    def facts(self, graph: Graph) -> list[Triple]:
        """The facts that fit the first pattern."""
        pattern = self.patterns[0]
        found = graph.matching(*self._known(pattern, {}))
        return [fact for fact in found if self._bind(pattern, fact, {}) is not None]

    def _table(self, solutions: Iterator[_Bindings]) -> Table:
        rows = {tuple([solution[name] for name in self._named]) for solution in solutions}
        if len(rows) > MOST_ROWS:
            raise BadInput(f"the answer has more than {MOST_ROWS} rows")
        return Table(tuple(name[1:] for name in self._named), sorted(rows))

    def _solve(self, graph: Graph, patterns: list[Triple], bound: _Bindings) -> Iterator[_Bindings]:
        if not patterns:
            yield bound
            return
        rest = list(patterns)
        if len(rest) > 1:
            rest.sort(key=lambda pattern: _breadth(graph, *self._known(pattern, bound)))
        first = rest.pop(0)
        for fact in graph.matching(*self._known(first, bound)):
            self._steps += 1
            if self._steps > MOST_STEPS:
                raise BadInput(f"the query takes more than {MOST_STEPS} steps; make it narrower")
            if (wider := self._bind(first, fact, bound)) is not None:
                yield from self._solve(graph, rest, wider) if rest else (wider,)

    def _known(self, pattern: Triple, bound: _Bindings) -> list[str | None]:
        return [bound.get(term) if term in self._open else term for term in pattern]

    def _bind(self, pattern: Triple, fact: Triple, bound: _Bindings) -> _Bindings | None:
        wider = dict(bound)
        for term, value in zip(pattern, fact, strict=True):
            if term not in self._open:
                if term != value:
                    return None
            elif term != ANYTHING and wider.setdefault(term, value) != value:
                return None
        return wider


def _breadth(graph: Graph, *terms: str | None) -> int:
    """About how many facts fit, so that a join starts with its narrowest pattern."""
    subject, predicate, to = terms
    if predicate is None:
        return len(graph.facts) if subject is None and to is None else 100
    if subject is not None:
        return 0 if to is not None else len(graph.objects(subject, predicate))
    if to is not None:
        return len(graph.subjects(predicate, to))
    return 2 * len(graph.by_subject(predicate))
