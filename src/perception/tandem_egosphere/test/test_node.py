import math

import pytest
from geometry_msgs.msg import TransformStamped
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import Marker, MarkerArray

from tandem_egosphere.node import EgosphereNode
from tandem_msgs.msg import Things
from tandem_msgs.srv import Locate
from tandem_ros import convert, qos


def test_a_detection_in_a_camera_frame_reaches_the_scene_tf_markers_and_service(ros, eventually):
    mount = TransformStamped(child_frame_id="camera")
    mount.header.frame_id = "base_link"
    mount.transform.translation.z = 1.0
    mount.transform.rotation.z = mount.transform.rotation.w = math.sqrt(0.5)
    detection = Things(
        source="camera", ids=["toy", "ghost"], positions=[0.5, 0.0, 0.0, math.nan, 0.0, 0.0]
    )
    detection.shapes = ["ball", ""]
    detection.header.frame_id = "camera"

    async def main(session):
        session.add(EgosphereNode)
        node = session.probe()
        heard = {}
        for kind, topic in ((TFMessage, "tf"), (MarkerArray, "egosphere/markers")):
            node.create_subscription(
                kind, topic, lambda m, t=topic: heard.update({t: m}), qos.STREAM
            )
        node.create_publisher(TFMessage, "tf_static", qos.LATCHED).publish(
            TFMessage(transforms=[mount])
        )
        detections = node.create_publisher(Things, "egosphere/detections", qos.STREAM)
        detections.publish(Things(ids=["short"], positions=[1.0]))
        await eventually(lambda: detections.publish(detection) or len(heard) == 2)
        client = node.create_client(Locate, "egosphere/locate")
        return heard, await node.call(client, Locate.Request(ids=["toy", "ghost"]))

    heard, located = ros(main)
    toy = convert.scene_from_msg(located.things)["toy"]
    assert toy.position == pytest.approx((0.0, 0.5, 1.0), abs=1e-6)
    assert toy.orientation == pytest.approx((0, 0, math.sqrt(0.5), math.sqrt(0.5)), abs=1e-6)
    assert located.unknown == ["ghost"]
    assert [t.child_frame_id for t in heard["tf"].transforms] == ["things/toy"]
    assert heard["egosphere/markers"].markers[1].type == Marker.SPHERE
