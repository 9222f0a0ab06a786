from tandem_core.scene import Scene, Thing
from tandem_msgs import msg
from tandem_primitives.node import MocapNode, PrimitivesNode
from tandem_ros import convert, qos


async def relayed(session, eventually, into, kind, out, xs, enough):
    node, heard = session.probe(), []
    listener = node.create_subscription(kind, out, heard.append, qos.EVENTS)
    scenes = node.create_publisher(msg.Things, into, qos.EVENTS)
    await eventually(lambda: scenes.get_subscription_count() and listener.get_publisher_count())
    for frame, x in enumerate(xs):
        scene = Scene.of([Thing("toy", (x, 0.0, 0.8))], 5 + frame / 10)
        scenes.publish(convert.scene_to_msg(scene, "vicon", "room"))
    await eventually(lambda: len(heard) >= enough)
    return heard


def test_scenes_give_primitives(ros, eventually):
    xs = [0.0] * 10 + [0.1, 0.2, 0.3] + [0.4] * 6

    async def main(session):
        session.add(PrimitivesNode)
        return await relayed(
            session, eventually, "egosphere/scene", msg.Primitive, "primitives", xs, 3
        )

    found = [(one.time, one.kind, one.value) for one in map(convert.primitive_from_msg, ros(main))]
    assert found == [(5.0, "visible", True), (6.1, "moving", True), (6.5, "moving", False)]


def test_markers_give_steady_detections_in_their_own_frame(ros, eventually):
    xs = [0.5, 0.501] * 10

    async def main(session):
        session.add(MocapNode)
        topics = ("mocap/markers", msg.Things, "egosphere/detections")
        return await relayed(session, eventually, *topics, xs, len(xs))

    heard = ros(main)[8:]
    assert {(one.source, one.header.frame_id, *one.ids) for one in heard} == {
        ("vicon", "room", "toy")
    }
    assert len({one.positions[0] for one in heard}) == 1
