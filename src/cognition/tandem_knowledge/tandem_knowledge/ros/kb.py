"""The `kb/` services and topics, and what the rest of the stack feeds into them."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from std_msgs.msg import String

from tandem_core.errors import BadInput
from tandem_core.facts import Fact
from tandem_core.library import Library
from tandem_knowledge.ontology import rdf, sparql
from tandem_knowledge.ontology.base import KnowledgeBase
from tandem_knowledge.ontology.model import Source
from tandem_knowledge.ontology.patterns import Table
from tandem_knowledge.ontology.things import distinguish
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode

Question = Callable[[str, Sequence[str]], Table | Awaitable[Table]]


class OntologyServer:
    def __init__(
        self, node: TandemNode, base: KnowledgeBase, save: Callable[[], Awaitable[None]]
    ) -> None:
        """`save` returns once the long-term facts are on disk."""
        self._node = node
        self._base = base
        self._save = save
        self._library = Library()
        self._described: tuple[object, ...] = ()
        self._sizes = np.empty((0, 3))
        self._perceived: object = None
        self._sparql = sparql.Sparql()
        self._sparql_turn = asyncio.Lock()
        self._world = WorldMirror(node)
        self._world.on_facts.append(self.announce)
        self._events = node.create_publisher(msg.Answer, "kb/events", qos.EVENTS)
        node.create_subscription(
            msg.Observation, "recognition/observations", self._observe, qos.EVENTS
        )
        node.create_subscription(String, "kb/add_fact", self._add, qos.EVENTS)
        node.create_subscription(String, "kb/remove_fact", self._remove, qos.EVENTS)
        node.serve(srv.Revise, "kb/revise", self._revise)
        questions: dict[str, Question] = {
            "query": lambda agent, terms: base.query(agent, list(map(Fact.parse, terms))),
            "watch": lambda agent, terms: base.watch(agent, list(map(Fact.parse, terms))),
            "about": lambda agent, terms: base.about(agent, _only(terms, "name")),
            "distinguish": lambda agent, terms: distinguish(base.model(agent), terms),
            "unwatch": self._unwatch,
            "sparql": self._ask,
            "load": self._load,
        }
        for name, question in questions.items():
            self._offer(f"kb/{name}", question)

    def learn(self, library: Library) -> None:
        self._library = library
        self._catch_up()
        self._base.learn(library)

    def announce(self) -> None:
        """Take in what perception reports, and publish the new matches of each watch."""
        try:
            self._catch_up()
        except BadInput as error:
            self._node.get_logger().warning(str(error), throttle_duration_sec=2.0)
        for news in self._base.news():
            if isinstance(news, BadInput):
                self._node.get_logger().warning(str(news), throttle_duration_sec=5.0)
            else:
                self._events.publish(convert.answer_to_msg(news.variables, news.rows, news.name))

    def close(self) -> None:
        self._sparql.close()

    def _catch_up(self) -> None:
        self._base.expire(self._node.now())
        world = self._world()
        scene = world.scene
        looks = (scene.ids, scene.kinds, scene.shapes, scene.colours)
        state = (*looks, self._library, self._base.ontologies)
        if state != self._described or not np.allclose(scene.sizes, self._sizes, rtol=0.02):
            self._described, self._sizes = state, scene.sizes
            self._base.describe(replace(world, library=self._library))
        if world.beliefs is not self._perceived:
            self._perceived = world.beliefs
            self._base.perceive(world.beliefs)

    def _offer(self, name: str, question: Question) -> None:
        async def answer(request: Any, response: Any) -> None:
            self.announce()
            asked = question(request.agent, request.terms)
            table = asked if isinstance(asked, Table) else await asked
            response.answer = convert.answer_to_msg(table.variables, table.rows, table.name)

        self._node.serve(srv.Query, name, answer)

    def _observe(self, message: msg.Observation) -> None:
        if len(message.positions) % 3:
            raise BadInput("positions come in threes", f"observation {message.id}")
        self._catch_up()
        self._base.observe(convert.observation_from_msg(message))
        self.announce()

    def _add(self, message: String) -> None:
        self._node.spawn(self._revise(srv.Revise.Request(add=[message.data])))

    def _remove(self, message: String) -> None:
        self._node.spawn(self._revise(srv.Revise.Request(retract=[message.data])))

    async def _revise(self, request: Any, _: object = None) -> None:
        add, retract = (list(map(Fact.parse, each)) for each in (request.add, request.retract))
        self._catch_up()
        memory = request.memory or Source.LONG_TERM
        self._base.revise(request.agent, add, retract, memory, self._node.now())
        self.announce()
        if retract or memory == Source.LONG_TERM or self._base.unsaved():
            await self._save()

    def _unwatch(self, _: str, terms: Sequence[str]) -> Table:
        self._base.unwatch(_only(terms, "watch's name"))
        return Table((), [])

    async def _ask(self, agent: str, terms: Sequence[str]) -> Table:
        async with self._sparql_turn:
            base = self._base
            graph = base.model(agent).graph
            query = sparql.prepare(_only(terms, "query"), base.lexicon, graph)
            facts = graph.facts.union(*(each.labels for each in base.ontologies.values()))
            return await asyncio.to_thread(self._sparql.ask, query, facts, base.lexicon.values)

    async def _load(self, _: str, terms: Sequence[str]) -> Table:
        path = Path(_only(terms, "path"))
        ontology = self._base.include(path, await asyncio.to_thread(rdf.read, path))
        self.announce()
        return Table(("facts", "left_out"), [(str(len(ontology.facts)), str(ontology.left_out))])


def _only(terms: Sequence[str], what: str) -> str:
    if len(terms) != 1:
        raise BadInput(f"`terms` must hold one {what}, and holds {len(terms)} entries")
    return terms[0]
