"""One agent's model over time: what it perceives, is told, concludes and forgets."""

from collections import OrderedDict
from collections.abc import Iterable, Sequence, Set
from itertools import islice, takewhile

from tandem_knowledge.ontology import vocabulary as v
from tandem_knowledge.ontology.effects import Effects, Rules, superseded
from tandem_knowledge.ontology.graph import Triple
from tandem_knowledge.ontology.model import SEEN, TOLD, Entry, Model, Source
from tandem_knowledge.ontology.patterns import Query

MOST_EPISODIC = 5_000

_REPLACEABLE = tuple(source for source in Source if source not in SEEN)


class Mind:
    def __init__(self, common: Model, rules: Rules) -> None:
        self.model = Model(common)
        self.unsaved: dict[Triple, bool] = {}
        """Long-term facts that have come (true) or gone since the folder last had them."""
        self.set_aside: dict[Triple, str] = {}
        """Long-term facts in the folder that do not fit, and why."""
        self._rules = rules
        self._effects = Effects()
        self._gained: set[Triple] = set()
        self._lost: set[Triple] = set()
        self._deadlines: OrderedDict[Triple, float] = OrderedDict()  # soonest first
        self._episodic: OrderedDict[Triple, None] = OrderedDict()

    @property
    def is_blank(self) -> bool:
        """Whether it holds nothing but what is common to all."""
        own = (*TOLD, Source.PERCEPTION, Source.EPISODES)
        return not (self.unsaved or self.set_aside or any(self.model.sources[s] for s in own))

    def tell(
        self, add: Sequence[Triple], retract: Sequence[Triple], memory: Source, until: float
    ) -> None:
        """`retract` may hold patterns. `until` is when short-term facts expire."""
        retracted = [fact for each in retract for fact in Query([each]).facts(self.model.graph)]
        entries = [(source, fact) for fact in retracted for source in (*TOLD, Source.EFFECTS)]
        self._let_go(self.model.change(memory, add, entries, _REPLACEABLE))
        for fact in filter(self.model.sources[memory].__contains__, add):
            if memory == Source.LONG_TERM:
                self.unsaved[fact] = True
            elif memory == Source.SHORT_TERM:
                self._deadlines[fact] = until
                self._deadlines.move_to_end(fact)
            else:
                self._episodic[fact] = None
        if self.set_aside:
            self._settle_set_aside(add, retract)
        if (excess := len(self._episodic) - MOST_EPISODIC) > 0:
            self._withdraw(Source.EPISODIC, islice(self._episodic, excess))
        self._conclude()

    def see(self, source: Source, add: Set[Triple], remove: Set[Triple]) -> None:
        gone = [(source, fact) for fact in remove]
        concluded = self.model.sources[Source.EFFECTS]
        if source == Source.PERCEPTION and concluded:
            agents = self.model.graph.subjects(v.TYPE, v.AGENT)
            gone += [(Source.EFFECTS, fact) for fact in superseded(concluded, add | remove, agents)]
        self._let_go(self.model.change(source, sorted(add), gone, _REPLACEABLE))
        self._conclude()

    def share(self, add: Set[Triple], remove: Set[Triple]) -> None:
        """A change of ontology. Where it contradicts this agent's own facts, those stand."""
        self._withdraw(Source.ONTOLOGY, remove)
        self.model.offer(Source.ONTOLOGY, sorted(add))
        self._conclude(live=False)

    def recall(self, stored: Set[Triple]) -> None:
        """Make the long-term facts those of the folder, with any changes still to be saved."""
        wanted = {f for f in stored | self.unsaved.keys() if self.unsaved.get(f, True)}
        held = self.model.sources[Source.LONG_TERM]
        self.model.change(Source.LONG_TERM, withdraw=[(Source.LONG_TERM, f) for f in held - wanted])
        weaker = (Source.ONTOLOGY, Source.EFFECTS)
        gone, self.set_aside = self.model.offer(Source.LONG_TERM, sorted(wanted - held), weaker)
        self._let_go(gone)
        self._conclude(live=False)

    def follow(self, rules: Rules) -> None:
        actions, self._rules = {*self._rules, *rules}, rules
        events = {event for each in actions for event in self.model.graph.subjects(v.TYPE, each)}
        self._conclude(events, live=False)

    def expire(self, now: float, longest: float) -> None:
        """No fact has more than `longest` seconds left, even after the clock has jumped back."""
        deadlines = self._deadlines
        if next(reversed(deadlines.values()), now) > now + longest:
            deadlines.update({fact: min(due, now + longest) for fact, due in deadlines.items()})
        if expired := list(takewhile(lambda fact: deadlines[fact] <= now, deadlines)):
            self._withdraw(Source.SHORT_TERM, expired)
            self._conclude()

    def gained(self) -> set[Triple]:
        """What holds now and did not when this was last asked."""
        gained, self._gained, self._lost = self._gained, set(), set()
        return gained

    def _conclude(self, events: Set[str] = frozenset(), *, live: bool = True) -> None:
        """Only an event that is `live` is known to be newer than what was told."""
        events = events | self._effects.events_in(self._changes(), self._rules)
        if not events:
            return
        older = TOLD if live else ()
        graph = self.model.graph
        ended = self._effects.reconsider(events, graph, self._rules)
        for source in older:
            self._withdraw(source, [fact for each in ended for fact in Query([each]).facts(graph)])
        wanted = self._effects.conclusions()
        held = self.model.sources[Source.EFFECTS]
        self.model.change(Source.EFFECTS, withdraw=[(Source.EFFECTS, f) for f in held - {*wanted}])
        gone, refused = self.model.offer(
            Source.EFFECTS,
            [fact for fact in wanted if fact not in held],
            (Source.EFFECTS, Source.ONTOLOGY, *older),
        )
        self._let_go(gone)
        self._effects.overrule(refused.keys())
        self._changes()

    def _changes(self) -> set[Triple]:
        gained, lost = self.model.reasoner.changes()
        back, undone = gained & self._lost, lost & self._gained
        self._gained -= undone
        self._gained |= gained - back
        self._lost -= back
        self._lost |= lost - undone
        return gained | lost

    def _withdraw(self, source: Source, facts: Iterable[Triple]) -> None:
        self._let_go(self.model.change(source, withdraw=[(source, fact) for fact in facts]))

    def _let_go(self, gone: Sequence[Entry]) -> None:
        self._effects.overrule({fact for source, fact in gone if source == Source.EFFECTS})
        for source, fact in gone:
            if source == Source.LONG_TERM:
                self.unsaved[fact] = False
            elif source == Source.SHORT_TERM:
                self._deadlines.pop(fact, None)
            elif source == Source.EPISODIC:
                self._episodic.pop(fact, None)

    def _settle_set_aside(self, add: Sequence[Triple], retract: Sequence[Triple]) -> None:
        """Drop from the folder those that were retracted, or whose value has been told anew."""
        facts = self.model.graph.facts
        valued = {fact[:2] for fact in add if (fact[1], v.TYPE, v.FUNCTIONAL) in facts}
        for fact in [each for each in self.set_aside if each in retract or each[:2] in valued]:
            del self.set_aside[fact]
            self.unsaved[fact] = fact in self.model.sources[Source.LONG_TERM]
