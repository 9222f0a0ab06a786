import math

import pytest
from geometry_msgs.msg import TransformStamped
from tf2_msgs.msg import TFMessage

from tandem_core.errors import BadInput
from tandem_ros import convert, qos
from tandem_ros.frames import Frames


def link(parent, child, time, x=0.0, yaw=0.0):
    stamped = TransformStamped(child_frame_id=child)
    stamped.header.frame_id, stamped.header.stamp = parent, convert.stamp(time)
    stamped.transform.translation.x = x
    stamped.transform.rotation.z, stamped.transform.rotation.w = (
        math.sin(yaw / 2),
        math.cos(yaw / 2),
    )
    return stamped


def test_a_pose_is_the_latest_or_is_interpolated_for_a_time(ros, eventually):
    async def main(session):
        node, heard = session.probe(), []
        frames = Frames(node)
        frames.on_change.append(lambda: heard.append(True))
        with pytest.raises(BadInput, match="no transform connects"):
            frames.pose("eye", "base")
        moving = node.create_publisher(TFMessage, "tf", qos.STREAM)
        fixed = node.create_publisher(TFMessage, "tf_static", qos.LATCHED)
        await eventually(moving.get_subscription_count)
        fixed.publish(TFMessage(transforms=[link("head", "eye", 0, x=0.1)]))
        turning = [link("base", "head", 1), link("base", "head", 2, yaw=math.pi)]
        moving.publish(TFMessage(transforms=[link("map", "base", 0.5, x=7.0), *turning]))
        await eventually(lambda: len(heard) == 2)
        assert frames.pose("eye", "base")[:2, 3] == pytest.approx((-0.1, 0))
        assert frames.pose("eye", "base", at=1.5)[:2, 3] == pytest.approx((0, 0.1))
        assert frames.pose("base", "eye", at=1.0)[:2, 3] == pytest.approx((-0.1, 0))
        for time in (0.9, 2.1):
            with pytest.raises(BadInput, match="at the time"):
                frames.pose("eye", "base", at=time)

    ros(main)
