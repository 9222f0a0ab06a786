"""A set of triples, indexed by predicate in both directions."""

from collections.abc import Iterator, Mapping, Set

Triple = tuple[str, str, str]
"""Equal to the `Fact` with the same terms, and quicker to build."""

_Index = dict[str, dict[str, set[str]]]

_NONE: Set[str] = frozenset()
_EMPTY: Mapping[str, Set[str]] = {}


class Graph:
    def __init__(self) -> None:
        self.facts: set[Triple] = set()
        self._forward: _Index = {}
        self._backward: _Index = {}

    def add(self, fact: Triple) -> None:
        subject, predicate, to = fact
        self.facts.add(fact)
        self._forward.setdefault(predicate, {}).setdefault(subject, set()).add(to)
        self._backward.setdefault(predicate, {}).setdefault(to, set()).add(subject)

    def remove(self, fact: Triple) -> None:
        subject, predicate, to = fact
        self.facts.remove(fact)
        _unindex(self._forward, predicate, subject, to)
        _unindex(self._backward, predicate, to, subject)

    def objects(self, subject: str, predicate: str) -> Set[str]:
        return self._forward.get(predicate, _EMPTY).get(subject, _NONE)

    def subjects(self, predicate: str, to: str) -> Set[str]:
        return self._backward.get(predicate, _EMPTY).get(to, _NONE)

    def by_subject(self, predicate: str) -> Mapping[str, Set[str]]:
        return self._forward.get(predicate, _EMPTY)

    def by_object(self, predicate: str) -> Mapping[str, Set[str]]:
        return self._backward.get(predicate, _EMPTY)

    def mentions(self, term: str) -> bool:
        indexes = (*self._forward.values(), *self._backward.values())
        return term in self._forward or any(term in index for index in indexes)

    def matching(
        self, subject: str | None, predicate: str | None, to: str | None
    ) -> Iterator[Triple]:
        """The facts that fit, where None matches anything."""
        for each in self._forward if predicate is None else (predicate,):
            if subject is not None and to is not None:
                if (subject, each, to) in self.facts:
                    yield subject, each, to
            elif subject is not None:
                yield from [(subject, each, found) for found in self.objects(subject, each)]
            elif to is not None:
                yield from [(found, each, to) for found in self.subjects(each, to)]
            else:
                for first, others in self.by_subject(each).items():
                    yield from [(first, each, found) for found in others]

    def copy(self) -> "Graph":
        twin = Graph()
        twin.facts = set(self.facts)
        twin._forward, twin._backward = (
            {
                predicate: {term: set(terms) for term, terms in entries.items()}
                for predicate, entries in index.items()
            }
            for index in (self._forward, self._backward)
        )
        return twin


def _unindex(index: _Index, predicate: str, key: str, value: str) -> None:
    entries = index[predicate]
    entries[key].remove(value)
    if not entries[key]:
        del entries[key]
        if not entries:
            del index[predicate]
