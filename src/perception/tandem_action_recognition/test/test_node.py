import asyncio

import pytest

from tandem_action_recognition.episode import episode_of
from tandem_action_recognition.ros.node import RecognitionNode
from tandem_action_recognition.ros.record import Recorder
from tandem_core.errors import Refused, Unavailable
from tandem_core.library import dump_item, parse_item
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep


class Shelf:
    """Stands in for knowledge: a showing replaces one with the same measures and sequence."""

    def __init__(self, node):
        self.items, self._revision = [], 0
        self._library = node.create_publisher(msg.Library, "knowledge/library", qos.LATCHED)
        node.serve(srv.EditLibrary, "knowledge/edit", self._edit)

    def _edit(self, request, response):
        for new in map(parse_item, request.save):
            same = (new.measures, new.sequence)
            self.items = [*(old for old in self.items if (old.measures, old.sequence) != same), new]
        self.items = [item for item in self.items if item.name != request.forget]
        response.revision = self._revision = self._revision + 1
        documents = [dump_item(item) for item in self.items]
        self._library.publish(msg.Library(revision=self._revision, documents=documents))


async def perform(publisher, scenes):
    for scene in scenes:
        publisher.publish(convert.scene_to_msg(scene, "test"))
        await wall_sleep(0.002)


def test_an_action_is_taught_corrected_recognised_and_recorded(
    ros, eventually, puppets, monkeypatch
):
    monkeypatch.setattr(qos, "STREAM", qos.EVENTS)  # a busy machine must not lose scenes
    ann = puppets(rate=15).cover("toy").withdraw()
    first = len(ann.scenes)
    ann.put("box", 0.4, 0.3).withdraw().wait(1)
    second = len(ann.scenes) - 10
    ann.cover("cup").withdraw()

    async def main(session):
        session.add(RecognitionNode, {"robot": "bert2"})
        node, seen = session.probe(), []
        shelf, teach = Shelf(node), node.create_client(srv.Teach, "recognition/teach")
        topic = "recognition/observations"
        listener = node.create_subscription(msg.Observation, topic, seen.append, qos.EVENTS)
        scenes = node.create_publisher(msg.Things, "egosphere/scene", qos.EVENTS)
        await eventually(lambda: scenes.get_subscription_count() and listener.get_publisher_count())
        await perform(scenes, ann.scenes[:first])
        await eventually(lambda: seen)

        def say(action, *objects):
            request = srv.Teach.Request(observation=seen[0].id, action=action, objects=objects)
            return node.call(teach, request)

        with pytest.raises(Refused, match="cup took no part"):
            await say("hide", "cup")
        for action, *objects in (("put", "box"), ("shove", "box"), ("hide", "toy", "box")):
            await say(action, *objects)
            assert [item.name for item in shelf.items] == [action]
        await perform(scenes, ann.scenes[first:second])
        await eventually(lambda: len(seen) == 2)
        recording = asyncio.create_task(Recorder(session.probe("recorder")).record(0, 60))
        await eventually(
            lambda: scenes.get_subscription_count() == node.count_subscribers(topic) == 2
        )
        await perform(scenes, ann.scenes[second:])
        await eventually(lambda: len(seen) == 3)
        return seen, await recording

    seen, clip = ros(main)
    assert [(one.action, *one.objects) for one in seen] == [
        ("", "box", "toy"),
        ("", "box", "toy"),
        ("hide", "cup", "box"),
    ]
    assert (clip.action, clip.objects, round(clip.fps)) == ("hide", ("cup", "box"), 15)
    assert "hid" in episode_of(clip).outcome


def test_recording_gives_up_when_no_robot_is_there(ros):
    async def main(session):
        await Recorder(session.probe(namespace="/left")).record(0, 0.2)

    with pytest.raises(Unavailable, match="no scene came on /left/egosphere/scene"):
        ros(main)
