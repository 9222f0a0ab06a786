import errno
import os

import pytest
from std_msgs.msg import String

from tandem_core.documents import Demonstration, ThingRecord
from tandem_core.errors import Refused
from tandem_core.events import Observation
from tandem_core.facts import Fact
from tandem_core.files import data_home
from tandem_core.library import dump_item
from tandem_core.program import Program, Step
from tandem_core.scene import Scene, Thing
from tandem_knowledge.node import KnowledgeNode
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep
from tandem_ros.mirror import LibraryMirror

GAME = Program(name="game", steps=[Step(do="grasp")])


class Client:
    def __init__(self, session, namespace=None, **parameters):
        self.server = session.add(KnowledgeNode, {"robot": "icub"} | parameters, namespace)
        self.node = session.probe(namespace=namespace)
        self.library = LibraryMirror(self.node)
        self.clients = {}

    async def call(self, kind, name, **fields):
        if name not in self.clients:
            self.clients[name] = self.node.create_client(kind, name)
        return await self.node.call(self.clients[name], kind.Request(**fields), 60)

    async def revise(self, *add, **fields):
        await self.call(srv.Revise, "kb/revise", add=add, **fields)

    async def ask(self, service, *terms, agent=""):
        response = await self.call(srv.Query, f"kb/{service}", terms=terms, agent=agent)
        return convert.answer_from_msg(response.answer)

    async def until(self, pattern, holds=True, agent=""):
        for _ in range(1500):
            if bool(await self.ask("query", pattern, agent=agent)) == holds:
                return
            await wall_sleep(0.02)
        raise AssertionError(pattern)


def test_the_library_and_long_term_facts_outlive_the_node(ros):
    async def first(session):
        kb = Client(session, where="Lyon", short_term=0.1)
        await kb.library.save([GAME])
        with pytest.raises(Refused, match="nothing is called 'nothing'"):
            await kb.library.forget("nothing")
        await kb.revise("c1 type mug", "c1 isOn table")
        await kb.revise("c1 isOn shelf1")
        await kb.revise("Ann likes c1", memory="short_term")
        await kb.until("Ann likes c1", holds=False)
        return kb.library.revision

    async def second(session):
        kb = Client(session)
        taught = (await kb.library.latest()).programs["game"].taught
        assert (taught.robot, taught.where, taught.when[-1]) == ("icub", "Lyon", "Z")
        assert await kb.ask("query", "?x a cup", "?x isOn ?y") == [{"x": "c1", "y": "shelf1"}]
        assert await kb.ask("sparql", "SELECT ?x { ?x a :Tableware }") == [{"x": "c1"}]
        return kb.library.revision

    assert ros(first) < ros(second)
    assert (data_home() / "knowledge/icub/programs/game.yaml").is_file()


def test_perception_reaches_queries_and_watches(ros, eventually, bert):
    cups = [Thing("a", (0.3, 0, 0.6), colour="red"), Thing("b", (0.3, 0.1, 0.6), colour="blue")]
    cover = Demonstration(name="cover", resulting=["$other covers $object"])
    events = []

    async def main(session):
        kb = Client(session, knowledge=str(bert.root))

        async def publish(topic, message, quality=qos.EVENTS):
            publisher = kb.node.create_publisher(type(message), topic, quality)
            await eventually(publisher.get_subscription_count)
            publisher.publish(message)

        kb.node.create_subscription(msg.Answer, "kb/events", events.append, qos.EVENTS)
        await publish("egosphere/scene", convert.scene_to_msg(Scene.of(cups), "test"))
        await kb.until("a hasColour red")
        await kb.library.save([ThingRecord(id="a", name="coffee cup"), cover])
        assert await kb.ask("query", "?x type cup", agent="Larry") == [{"x": "a"}]
        assert [row["value"] for row in await kb.ask("distinguish", "a", "b")] == ["red", "blue"]
        patterns = ["?x type tableware", "?x isOn table"]
        watch = (await kb.call(srv.Query, "kb/watch", terms=patterns)).answer
        beliefs = {"robot": {Fact("a", "isOn", "table")}, "Larry": {Fact("a", "isOn", "b")}}
        await publish("facts", convert.beliefs_to_msg(beliefs, "spatial", 0), qos.LATCHED)
        await eventually(lambda: events)
        assert (watch.rows, events[0].name, list(events[0].values)) == (0, watch.name, ["a"])
        await kb.ask("unwatch", watch.name)
        about = await kb.ask("about", "b", agent="Larry")
        assert {"subject": "a", "predicate": "isOn", "object": "b"} in about
        seen = Observation(1, 0.0, 1.0, "cover", "Larry", ("a", "b"))
        await publish("recognition/observations", convert.observation_to_msg(seen))
        await kb.until("b covers a")
        assert not any(path.endswith(".facts") for path in bert.files)
        await publish("kb/add_fact", String(data="not a fact at all"))
        await publish("kb/add_fact", String(data="O'Brien likes café"))
        await kb.until("O'Brien likes café")
        await publish("kb/remove_fact", String(data="O'Brien likes café"))
        await kb.until("O'Brien likes café", holds=False)

    ros(main)


def test_changes_from_outside_are_noticed(ros, eventually, bert, tmp_path):
    for name in ("given", "loaded"):
        (tmp_path / f"{name}.ttl").write_text(f"<urn:x:{name}> a <urn:x:Cup> .")

    async def main(session):
        kb = Client(session, knowledge=str(bert.root), ontologies=[str(tmp_path / "given.ttl")])
        assert (await kb.ask("load", str(tmp_path / "loaded.ttl")))[0]["facts"] == "1"
        with pytest.raises(Refused, match="cannot be read"):
            await kb.ask("load", str(tmp_path / "missing.ttl"))
        with bert.store.folder.opened():  # so that the node sees them all at once
            bert.write("mine.yaml", dump_item(GAME))
            bert.write("broken.yaml", "format: 7")
            bert.write("facts/mine.facts", "format: 1\nwritten a cup")
            bert.write("ontologies/lab.ttl", "<urn:x:dropped> a <urn:x:Cup> .")
        await eventually(lambda: kb.library.current.programs)
        assert "broken.yaml: has format 7" in kb.server.trouble
        cups = [row["x"] for row in await kb.ask("query", "?x type cup")]
        assert cups == ["dropped", "given", "loaded", "written"]
        with bert.store.folder.opened():
            for path in ("broken.yaml", "facts/mine.facts", "ontologies/lab.ttl"):
                (bert.root / path).unlink()
        await eventually(lambda: not kb.server.trouble)
        assert len(await kb.ask("query", "?x type cup")) == 2

    ros(main)


def test_a_fact_that_cannot_be_saved_is_refused_and_not_believed(ros, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    async def main(session):
        kb = Client(session)
        await kb.revise("c1 isOn table")
        with monkeypatch.context() as patched:
            patched.setattr(os, "fsync", full)
            with pytest.raises(Refused, match="No space left"):
                await kb.revise("c1 isOn shelf1")
        assert await kb.ask("query", "c1 isOn ?x") == [{"x": "table"}]

    ros(main)


def test_two_robots_exchange_and_settle_a_dispute(ros, remote):
    async def main(session):
        bert = Client(session, "bert2", robot="bert2", remote=remote)
        icub = Client(session, "icub")
        await bert.library.save([GAME, Demonstration(name="cover", measures={"gap": 0.1})])
        await bert.revise("c1 type cup")
        await icub.library.save([Program(name="game", steps=[Step(do="touch")])])
        sent = await bert.call(srv.Sync, "knowledge/sync", send=True)
        assert sent.sent == ["cover", "facts of robot", "game"]
        with pytest.raises(Refused, match="no remote is given"):
            await icub.call(srv.Sync, "knowledge/sync")
        asked = await icub.call(srv.Sync, "knowledge/sync", remote=remote, receive=True)
        assert (asked.disputed, asked.received) == (["game"], [])
        assert asked.their_meanings == ["grasp (taught to bert2)"]
        settled = await icub.call(srv.Sync, "knowledge/sync", keep_theirs=["Game"])
        assert settled.received == sent.sent
        assert (await icub.library.latest()).programs["game"].calls == ["grasp"]
        assert await icub.ask("query", "c1 type tableware") == [{}]

    ros(main)
