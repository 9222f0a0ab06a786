"""The knowledge base: a common ontology, and on top of it a model for each agent."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from pathlib import Path

import pyoxigraph as ox

from tandem_core.errors import BadInput
from tandem_core.events import Observation
from tandem_core.facts import Fact
from tandem_core.files import shipped
from tandem_core.library import Library
from tandem_core.names import ROBOT, listed, plain
from tandem_core.world import World
from tandem_knowledge.ontology import rdf, things
from tandem_knowledge.ontology import vocabulary as v
from tandem_knowledge.ontology.effects import ROLES, Rules, shared_results
from tandem_knowledge.ontology.graph import Triple
from tandem_knowledge.ontology.lexicon import Lexicon
from tandem_knowledge.ontology.mind import Mind
from tandem_knowledge.ontology.model import TOLD, Contradiction, Model, Source
from tandem_knowledge.ontology.patterns import Query, Table, is_variable
from tandem_knowledge.ontology.translation import Ontology, overridden, translate

MOST_AGENTS = 100
MOST_WATCHES = 1_000
LONGEST_TERM = 1_000

_COMMON_SENSE = "common sense"
_WIDEST = frozenset({v.EVENT, v.ACTION})


class KnowledgeBase:
    """An agent is named in any case, and the robot also by the empty name."""

    def __init__(self, short_term: float = 10.0, episodes: int = 500) -> None:
        self.lexicon = Lexicon()
        self.ontologies: dict[str, Ontology] = {}
        self.minds: dict[str, Mind] = {}
        self._short_term = short_term
        self._most_episodes = episodes
        self._common = Model()
        self._rules: Rules = {}
        self._actions: set[Triple] = set()
        self._things: set[Triple] = set()
        self._episodes: dict[tuple[int, float], tuple[str, set[Triple]]] = {}
        self._watches: dict[str, tuple[str, Query]] = {}
        self._event_numbers = itertools.count(1)
        self._watch_numbers = itertools.count(1)
        files = sorted(shipped("knowledge").glob("*.ttl"))
        self.include(_COMMON_SENSE, [quad for file in files for quad in rdf.read(file)])

    def include(self, name: str | Path, quads: Sequence[ox.Quad]) -> Ontology:
        """Add an ontology to every model, in place of any with this name."""
        ontology = translate(quads, self.lexicon)
        try:
            self._share(self.ontologies | {str(name): ontology}, strict=True)
        except Contradiction as error:
            raise Contradiction(error.cause, name) from error
        return ontology

    def exclude(self, name: str | Path) -> None:
        self._share({key: each for key, each in self.ontologies.items() if key != str(name)})

    def revise(
        self,
        agent: str,
        add: Sequence[Triple] = (),
        retract: Sequence[Triple] = (),
        memory: str = Source.LONG_TERM,
        now: float = 0.0,
    ) -> None:
        """All or nothing. Retracting withdraws what was told, and may use patterns."""
        if memory not in TOLD:
            raise BadInput(f"the memory must be {listed(TOLD, 'or')}, not {memory!r}")
        for fact in add:
            check_statement(fact)
        self._mind(agent, limited=True).tell(
            self._in_context(agent, map(self.lexicon.statement, add)),
            self._in_context(agent, map(self.lexicon.question, retract)),
            Source(memory),
            now + self._short_term,
        )

    def recall(self, stored: Mapping[str, Set[Triple]]) -> None:
        """The long-term facts of each agent, as the folder has them."""
        for agent in stored.keys() | self.minds.keys():
            self._mind(agent).recall(set(map(self.lexicon.statement, stored.get(agent, ()))))

    def unsaved(self, *, take: bool = False) -> dict[str, dict[Triple, bool]]:
        """For each agent, the long-term facts that have come (true) or gone since last taken."""
        changes = {agent: mind.unsaved for agent, mind in self.minds.items() if mind.unsaved}
        for agent in changes if take else ():
            self.minds[agent].unsaved = {}
        return changes

    def perceive(self, beliefs: Mapping[str, Set[Fact]]) -> None:
        """All that each agent perceives now."""
        now: dict[str, set[Triple]] = {agent: set() for agent in self.minds}
        for agent, facts in beliefs.items():
            now.setdefault(key(agent), set()).update(map(self.lexicon.statement, facts))
        for agent, seen in now.items():
            mind = self._mind(agent)
            if seen != (before := mind.model.sources[Source.PERCEPTION]):
                mind.see(Source.PERCEPTION, seen - before, before - seen)

    def describe(self, world: World) -> None:
        """Make the things in the scene known to every model."""
        made_up = {fact[0] for fact in self._things | self._actions if fact[1] == v.SUBCLASS}
        now = things.describe(world, self.lexicon, self.model(ROBOT).graph, made_up)
        add, remove = now - self._things, self._things - now
        self._things = now
        if add or remove:
            self._common.change(Source.THINGS, sorted(add), [(Source.THINGS, f) for f in remove])
            self._common.reasoner.changes()
            for mind in self.minds.values():
                mind.see(Source.THINGS, add, remove)

    def learn(self, library: Library) -> None:
        """Make each learned action a class, and its results a rule."""
        rules = {
            self._action_class(shown[0].name): shared_results(shown, self.lexicon.question)
            for shown in library.actions.values()
        }
        if rules != self._rules:
            self._rules = rules
            self._actions = {(kind, v.SUBCLASS, v.ACTION) for kind in rules.keys() - _WIDEST}
            self._share(self.ontologies)
            for mind in self.minds.values():
                mind.follow(rules)

    def observe(self, seen: Observation) -> None:
        """Record an episode. The same observation again, as after teaching, replaces it."""
        identity = (seen.id, seen.start)
        name, old = self._episodes.get(identity) or (f"event-{next(self._event_numbers)}", set())
        values = [
            (v.TYPE, v.ACTION if seen.agent or seen.action else v.EVENT),
            (v.TYPE, seen.action and self._action_class(seen.action)),
            (v.PERFORMED_BY, seen.agent),
            *zip((v.ACTS_ON, v.ACTS_WITH), seen.objects, strict=False),
            (v.STARTS_AT, f"{seen.start:.2f}"),
            (v.ENDS_AT, f"{seen.end:.2f}"),
        ]
        facts = {(name, predicate, value) for predicate, value in values if value}
        self._episodes[identity] = (name, facts)
        if len(self._episodes) > self._most_episodes:
            old = old | self._episodes.pop(next(iter(self._episodes)))[1]
        self._mind(ROBOT).see(Source.EPISODES, facts - old, old - facts)

    def expire(self, now: float) -> None:
        watched = {agent for agent, _ in self._watches.values()} | {ROBOT}
        for agent, mind in list(self.minds.items()):
            mind.expire(now, self._short_term)
            if mind.is_blank and agent not in watched:
                del self.minds[agent]

    def model(self, agent: str) -> Model:
        """An agent of whom nothing is known has common sense, and knows what things there are."""
        mind = self.minds.get(key(agent))
        return mind.model if mind else self._common

    def query(self, agent: str, patterns: Sequence[Triple]) -> Table:
        asked = self._asked(agent, map(self.lexicon.question, patterns))
        return Query(asked).answer(self.model(agent).graph)

    def about(self, agent: str, term: str) -> Table:
        graph = self.model(agent).graph
        if not graph.mentions(term):
            term = self.lexicon.find_class(term) or self.lexicon.find_property(term) or term
        ends = (graph.matching(term, None, None), graph.matching(None, None, term))
        return Table(("subject", "predicate", "object"), sorted({*ends[0], *ends[1]}))

    def watch(self, agent: str, patterns: Sequence[Triple]) -> Table:
        """What matches already, under the name that `news` will use for the rest."""
        if len(self._watches) >= MOST_WATCHES:
            raise BadInput(f"there are {MOST_WATCHES} watches already; unwatch some")
        query = Query(self._asked(agent, map(self.lexicon.statement, patterns)))
        table = query.answer(self._mind(agent, limited=True).model.graph)
        name = f"watch-{next(self._watch_numbers)}"
        self._watches[name] = (key(agent), query)
        return replace(table, name=name)

    def unwatch(self, name: str) -> None:
        if self._watches.pop(name, None) is None:
            raise BadInput(f"no watch is called {name!r}")

    @property
    def is_watched(self) -> bool:
        return bool(self._watches)

    def news(self) -> Iterator[Table | BadInput]:
        """The new matches of each watch since this was last asked, or why there is no telling."""
        gained = {agent: mind.gained() for agent, mind in self.minds.items()}
        for name, (agent, query) in self._watches.items():
            try:
                if (
                    gained[agent]
                    and (new := query.news(self.model(agent).graph, gained[agent])).rows
                ):
                    yield replace(new, name=name)
            except BadInput as error:
                yield BadInput(error.cause, name)

    def _mind(self, agent: str, *, limited: bool = False) -> Mind:
        name = key(agent)
        if name not in self.minds:
            if limited and name != ROBOT and len(self.minds) >= MOST_AGENTS:
                raise BadInput(f"there are models of {MOST_AGENTS} agents already")
            if limited:
                check_statement((name, v.TYPE, v.AGENT))
            self.minds[name] = Mind(self._common, self._rules)
        return self.minds[name]

    def _share(self, ontologies: dict[str, Ontology], *, strict: bool = False) -> None:
        wanted = self._actions.union(*(each.facts for each in ontologies.values()))
        if len(ontologies) > 1:
            wanted -= overridden(ontologies[_COMMON_SENSE].facts, wanted)
        held = self._common.sources[Source.ONTOLOGY]
        add, remove = wanted - held, held - wanted
        withdrawn = [(Source.ONTOLOGY, fact) for fact in remove]
        self._common.change(Source.ONTOLOGY, sorted(add) if strict else (), withdrawn)
        self._common.offer(Source.ONTOLOGY, () if strict else sorted(add))
        self._common.reasoner.changes()
        self.ontologies = ontologies
        for mind in self.minds.values():
            mind.share(add, remove)

    def _action_class(self, name: str) -> str:
        """An action such as "drink" must not turn every drink into an event."""
        kind = self.lexicon.the_class(name)
        wider = self.model(ROBOT).graph.objects(kind, v.SUBCLASS) | {kind}
        if v.OBJECT in wider or (v.THING in wider and v.EVENT not in wider):
            return self.lexicon.the_class(f"{kind} action")
        return kind

    def _in_context(self, agent: str, facts: Iterable[Triple]) -> list[Triple]:
        """Of something that is performed, "type drink" means the action."""
        facts, graph = list(facts), self.model(agent).graph
        performed = {subject for subject, predicate, _ in facts if predicate in ROLES}

        def meant(subject: str, predicate: str, to: str) -> Triple:
            twin = f"{to} action"
            if predicate == v.TYPE and twin in self._rules:
                is_event = subject in performed or (subject, v.TYPE, v.EVENT) in graph.facts
                return subject, predicate, twin if is_event else to
            return subject, predicate, to

        return [meant(*fact) for fact in facts]

    def _asked(self, agent: str, patterns: Iterable[Triple]) -> list[Triple]:
        """In a question, a thing's name may be in any case."""
        names = self.model(agent).graph.by_object(v.HAS_NAME)
        asked = []
        for subject, predicate, to in self._in_context(agent, patterns):
            if predicate == v.HAS_NAME and to not in names and not is_variable(to):
                to = min((name for name in names if plain(name) == plain(to)), default=to)
            asked.append((subject, predicate, to))
        return asked


def key(agent: str) -> str:
    return plain(agent) or ROBOT


def check_statement(fact: Triple) -> None:
    for term in fact:
        if is_variable(term):
            raise BadInput(f"'{Fact(*fact)}' has a variable, so it cannot be added")
        if not 0 < len(term) <= LONGEST_TERM or len(term.splitlines()) > 1 or term[-1] in "\r\n":
            raise BadInput(f"a term is one line of 1 to {LONGEST_TERM} characters: {term[:60]!r}")
