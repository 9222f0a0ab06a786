"""Poses on the floor, to messages and back."""

import math

from geometry_msgs.msg import Pose as PoseMessage
from geometry_msgs.msg import Quaternion, TransformStamped

from tandem_core.errors import BadInput
from tandem_core.planar import Pose
from tandem_ros import convert

MAP = "map"
ODOM = "odom"


def pose_to_msg(pose: Pose) -> PoseMessage:
    message = PoseMessage(orientation=_turn(pose.theta))
    message.position.x, message.position.y = float(pose.x), float(pose.y)
    return message


def pose_from_msg(message: PoseMessage) -> Pose:
    q = message.orientation
    theta = math.atan2(2 * (q.w * q.z + q.x * q.y), q.w**2 + q.x**2 - q.y**2 - q.z**2)
    if not math.isfinite(message.position.x + message.position.y + theta):
        raise BadInput("a pose holds a number that is not finite")
    return Pose(message.position.x, message.position.y, theta)


def transform_to_msg(pose: Pose, parent: str, child: str, time: float) -> TransformStamped:
    message = TransformStamped(child_frame_id=child)
    message.header.stamp, message.header.frame_id = convert.stamp(time), parent
    shift = message.transform.translation
    shift.x, shift.y, message.transform.rotation = float(pose.x), float(pose.y), _turn(pose.theta)
    return message


def _turn(theta: float) -> Quaternion:
    return Quaternion(z=math.sin(theta / 2), w=math.cos(theta / 2))
