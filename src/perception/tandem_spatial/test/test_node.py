import itertools

import pytest

from tandem_core.documents import ThingRecord
from tandem_core.errors import Refused
from tandem_core.facts import Fact
from tandem_core.library import dump_item
from tandem_core.scene import Kind, Scene, Thing
from tandem_msgs import msg
from tandem_msgs.srv import Query
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep, wall_timeout
from tandem_spatial.node import SIGHTINGS, PeersNode, SpatialNode

BALL = Thing("7", (0.425, 0.24, 0.775), shape="ball", colour="red")
BODY = Thing("body", (1.0, 0.0, 1.1), (0.3, 0.4, 0.6), Kind.BODY, "Ann")


async def keep_showing(node, things):
    scenes = node.create_publisher(msg.Things, "egosphere/scene", qos.STREAM)
    for frame in range(1, 100_000):
        scenes.publish(convert.scene_to_msg(Scene.of(things, frame / 20), "egosphere"))
        await wall_sleep(0.01)


def test_facts_and_beliefs_are_latched_and_follow_the_motor(ros, eventually):
    async def main(session):
        session.add(SpatialNode, {"robot": "bert2"})
        node = session.probe()
        heard, drawn = [], []
        node.spawn(keep_showing(node, [BALL, BODY]))
        node.create_publisher(msg.Things, "egosphere/scene", qos.STREAM).publish(
            msg.Things(ids=["short"], positions=[1.0])
        )
        node.create_subscription(msg.Things, "spatial/beliefs", drawn.append, qos.LATCHED)
        await eventually(lambda: drawn and list(drawn[-1].agents) == ["robot", "Ann"])
        node.create_subscription(
            msg.Facts,
            "facts",
            lambda m: m.source == "spatial" and heard.append(convert.beliefs_from_msg(m)),
            qos.LATCHED_FROM_MANY,
        )
        await eventually(lambda: heard and Fact("7", "isAt", "left") in heard[-1]["Ann"])
        assert Fact("7", "isAt", "left") in heard[-1]["robot"]
        held = Fact("robot", "holds", "7")
        node.create_publisher(msg.Facts, "facts", qos.LATCHED).publish(
            convert.beliefs_to_msg({"robot": {held}}, "motor", 0)
        )
        await eventually(lambda: held in heard[-1]["Ann"])
        assert not {held, Fact("7", "isAt", "left")} & heard[-1]["robot"]
        assert all(before != after for before, after in itertools.pairwise(heard))

    ros(main)


def seeing_robot(session, namespace, **parameters):
    session.add(SpatialNode, {"robot": "bert2"}, namespace)
    node = session.probe(namespace=namespace)
    node.spawn(keep_showing(node, [BALL]))
    library = msg.Library(documents=[dump_item(ThingRecord(name="Toy", id="7"))])
    node.create_publisher(msg.Library, "knowledge/library", qos.LATCHED).publish(library)
    return session.add(PeersNode, {"robot": "bert2", **parameters}, namespace)


async def where(node, namespace, *terms):
    client = node.create_client(Query, f"/{namespace}/peers/where")
    response = await node.call(client, Query.Request(terms=list(terms)))
    node.destroy_client(client)
    return convert.answer_from_msg(response.answer)


async def answered(node, namespace, count):
    async with wall_timeout(30):
        while len(rows := await where(node, namespace, "toy")) != count:
            await wall_sleep(0.05)
    return rows


def test_robots_that_opted_in_answer_for_each_other_until_they_go(ros):
    rows = [
        {"robot": "BERT2", "relation": "isAt", "anchor": "left"},
        {"robot": "BERT2", "relation": "isOn", "anchor": "table"},
    ]

    async def main(session):
        first, _ = (seeing_robot(session, name, share=True) for name in ("first", "second"))
        private = seeing_robot(session, "private")
        session.add(PeersNode, {"robot": "icub", "share": True}, "blind")
        node = session.probe()
        assert await answered(node, "blind", 4) == rows * 2
        assert await answered(node, "second", 2) == rows
        assert await where(node, "private", "toy") == []
        topics = [end.topic_name for end in (*private.publishers, *private.subscriptions)]
        assert SIGHTINGS not in topics
        assert await where(node, "blind", "unicorn") == []
        with pytest.raises(Refused, match="needs one term"):
            await where(node, "blind")
        await first.close()
        assert await answered(node, "blind", 2) == rows

    ros(main)
