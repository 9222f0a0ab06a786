"""One agent's facts, by where they came from, and what keeps them consistent."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import StrEnum

from tandem_core.errors import BadInput
from tandem_core.facts import Fact
from tandem_core.names import listed
from tandem_knowledge.ontology.graph import Triple
from tandem_knowledge.ontology.reasoner import Reasoner, Runaway, redefines_the_rules, restatements
from tandem_knowledge.ontology.vocabulary import (
    DISJOINT,
    FUNCTIONAL,
    INVERSE_FUNCTIONAL,
    SUBCLASS,
    TYPE,
)

STEPS_TO_SPARE = 1_000_000
"""A change may take so many steps of inference, beyond those that its size explains."""


class Source(StrEnum):
    ONTOLOGY = "ontology"
    THINGS = "things"
    PERCEPTION = "perception"
    EPISODES = "episodes"
    EFFECTS = "effects"
    SHORT_TERM = "short_term"
    EPISODIC = "episodic"
    LONG_TERM = "long_term"


TOLD = (Source.SHORT_TERM, Source.EPISODIC, Source.LONG_TERM)
SEEN = (Source.THINGS, Source.PERCEPTION, Source.EPISODES)
"""What the robot has seen for itself. It is never refused, and no other source replaces it."""

Entry = tuple[Source, Triple]


class Contradiction(BadInput):
    """A change would make the model inconsistent or huge, and was not made."""


class Model:
    def __init__(self, template: "Model | None" = None) -> None:
        self.reasoner: Reasoner = template.reasoner.copy() if template else Reasoner()
        self.graph = self.reasoner.graph
        self.sources: dict[Source, set[Triple]] = {
            source: set(template.sources[source] if template else ()) for source in Source
        }

    def change(
        self,
        source: Source,
        add: Sequence[Triple] = (),
        withdraw: Iterable[Entry] = (),
        replacing: Collection[Source] = (),
    ) -> list[Entry]:
        """All or nothing. Returns what was withdrawn, and what gave way to a new value.

        A functional property's old value gives way if it came from a source in `replacing`.
        """
        for fact in () if source in SEEN else filter(redefines_the_rules, add):
            raise Contradiction(f"'{Fact(*fact)}' would change the meaning of a built-in term")
        withdrawn = self._withdraw(withdraw)
        replaced: list[Entry] = []
        added: list[Entry] = []
        new: list[Triple] = []
        allowance = STEPS_TO_SPARE + 500 * len(add) + 10 * len(self.graph.facts)
        last_step = math.inf if source in SEEN else self.reasoner.steps + allowance
        try:
            for fact in add:
                if fact not in self.sources[source]:
                    fresh = self.reasoner.add([fact], last_step)
                    self.sources[source].add(fact)
                    added.append((source, fact))
                    new += fresh
                    replaced += self._withdraw(self._outdated(fresh, fact, replacing))
            reason = None if source in SEEN else next(self._contradictions(new), None)
        except Runaway:
            reason = f"too much would follow from '{Fact(*fact)}': over {allowance} conclusions"
        if reason:
            self._withdraw(added)
            for origin, fact in set(replaced).difference(added).union(withdrawn):
                self.sources[origin].add(fact)
                self.reasoner.add([fact])
            raise Contradiction(reason)
        return withdrawn + replaced

    def offer(
        self, source: Source, add: Sequence[Triple], replacing: Collection[Source] = ()
    ) -> tuple[list[Entry], dict[Triple, str]]:
        """Add all that fits. Returns what gave way, and for each of the rest why it did not."""
        try:
            return self.change(source, add, replacing=replacing), {}
        except Contradiction as error:
            if len(add) == 1:
                return [], {add[0]: error.cause}
        half = len(add) // 2
        first, second = (self.offer(source, part, replacing) for part in (add[:half], add[half:]))
        return first[0] + second[0], first[1] | second[1]

    def narrowest(self, classes: Collection[str]) -> list[str]:
        """Those of the classes that have none of the others below them."""
        facts = self.graph.facts
        return sorted(
            one
            for one in classes
            if not any(
                (other, SUBCLASS, one) in facts and (one, SUBCLASS, other) not in facts
                for other in classes
            )
        )

    def _withdraw(self, entries: Iterable[Entry]) -> list[Entry]:
        gone = []
        for source, fact in entries:
            if fact in self.sources[source]:
                self.sources[source].remove(fact)
                gone.append((source, fact))
        if gone:
            held = self.sources.values()
            self.reasoner.retract(f for _, f in gone if not any(f in facts for facts in held))
        return gone

    def _rivals(self, fact: Triple) -> list[Triple]:
        """The facts that give a functional property another value."""
        subject, predicate, to = fact
        traits = self.graph.objects(predicate, TYPE)
        rivals: list[Triple] = []
        if FUNCTIONAL in traits:
            rivals += self.graph.matching(subject, predicate, None)
        if INVERSE_FUNCTIONAL in traits:
            rivals += self.graph.matching(None, predicate, to)
        return [rival for rival in rivals if rival != fact]

    def _outdated(
        self, fresh: Iterable[Triple], cause: Triple, replacing: Collection[Source]
    ) -> list[Entry]:
        forms = [rival for fact in fresh for rival in self._rivals(fact)] if replacing else []
        for form in forms:
            forms += [other for other in restatements(self.graph, form) if other not in forms]
        # Two values that both follow from a change of schema are a contradiction, not an update.
        about = {cause[0], cause[2]}
        stale = [form for form in forms if form != cause and about & {form[0], form[2]}]
        return [(source, form) for form in stale for source in replacing]

    def _contradictions(self, new: Iterable[Triple]) -> Iterator[str]:
        graph = self.graph
        for fact in filter(graph.facts.__contains__, new):
            subject, predicate, to = fact
            if predicate == TYPE:
                for other in sorted(graph.objects(to, DISJOINT) & graph.objects(subject, TYPE)):
                    yield self._both(subject, to, other)
            elif predicate == DISJOINT:
                for member in sorted(graph.subjects(TYPE, subject) & graph.subjects(TYPE, to)):
                    yield self._both(member, subject, to)
            declared = predicate == TYPE and to in (FUNCTIONAL, INVERSE_FUNCTIONAL)
            for use in graph.matching(None, subject, None) if declared else (fact,):
                for rival in self._rivals(use):
                    seen = any(rival in self.sources[source] for source in SEEN)
                    yield (
                        f"'{Fact(*use)}' contradicts '{Fact(*rival)}'"
                        f"{', which is perceived' * seen}: {use[1]} has only one value"
                    )

    def _both(self, member: str, one: str, other: str) -> str:
        def within(wide: str) -> str:
            below = self.graph.objects(member, TYPE) & self.graph.subjects(SUBCLASS, wide)
            narrow = self.narrowest(below - {wide})
            return f"{wide} (as {listed(narrow)})" if narrow else wide

        first, second = sorted((one, other))
        return f"{member} cannot be both {within(first)} and {within(second)}: they are disjoint"
