import asyncio

from geometry_msgs.msg import PoseWithCovarianceStamped

from tandem_core.facts import Fact
from tandem_core.planar import Pose
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.skill import Request
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.interlocutor import TURNS
from tandem_ros.mirror import WorldMirror
from tandem_ros.planar import pose_to_msg
from tandem_ros.skills import RequestClient
from tandem_service.node import ServiceNode


def test_it_notes_the_operator_and_answers_their_question(ros, eventually):
    async def main(session):
        session.add(ServiceNode, {"robot": "reem", "answer_within": 60.0})
        probe, turns = session.probe(robot="reem"), []
        world, service = WorldMirror(probe), RequestClient(probe, "service/run")
        probe.create_subscription(msg.Turn, TURNS, turns.append, qos.TRANSCRIPT)
        library = probe.create_publisher(msg.Library, "knowledge/library", qos.LATCHED)
        library.publish(msg.Library())
        scenes = probe.create_publisher(msg.Things, "egosphere/scene", qos.STREAM)
        poses = probe.create_publisher(PoseWithCovarianceStamped, "pose", qos.STREAM)

        async def sense():
            pose = PoseWithCovarianceStamped()
            pose.pose.pose = pose_to_msg(Pose(3, 2, 0))
            operator = Thing("person_1", (1, 0, 0.85), kind=Kind.BODY)
            while True:
                scenes.publish(convert.scene_to_msg(Scene.of([operator]), "egosphere"))
                poses.publish(pose)
                await asyncio.sleep(0.1)

        probe.spawn(sense())
        await service.run(Request("attend"))
        await eventually(lambda: Fact("robot", "isNextTo", "me") in world().facts)
        assert Fact("robot", "isAt", "hallway") in world().facts

        hear = probe.create_client(srv.Hear, "service/hear")
        assert not (await probe.call(hear, srv.Hear.Request(text="What is 2 plus 2?"))).taken
        answering = probe.spawn(service.run(Request("answer", {"person": "me"})))
        await eventually(lambda: any("question" in turn.text for turn in turns))
        assert not (await probe.call(hear, srv.Hear.Request(text="Never mind"))).taken
        assert (await probe.call(hear, srv.Hear.Request(text="What is 2 plus 2?"))).taken
        await answering
        await eventually(lambda: any(turn.text == "That is 4." for turn in turns))

    ros(main)
