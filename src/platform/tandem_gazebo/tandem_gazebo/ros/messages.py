"""The bridge's messages as values, and back."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from geometry_msgs.msg import Transform, Twist
from nav_msgs.msg import Odometry as OdometryMessage
from numpy.typing import NDArray
from rclpy.duration import Duration
from sensor_msgs.msg import Image, LaserScan
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_core.errors import BadInput
from tandem_core.scene import Array, Quaternion, Vector
from tandem_gazebo.recording import Odometry
from tandem_ros import planar

_PIXELS = {"rgb8": (np.uint8, (3,)), "32FC1": (np.float32, ())}


def trajectory_to_msg(joints: Sequence[str], times: Array, positions: Array) -> JointTrajectory:
    points = [
        JointTrajectoryPoint(positions=row, time_from_start=Duration(seconds=time).to_msg())
        for time, row in zip(times.tolist(), positions.tolist(), strict=True)
    ]
    return JointTrajectory(joint_names=list(joints), points=points)


def twist_to_msg(linear: Sequence[float], turn_rate: float = 0.0) -> Twist:
    message = Twist()
    message.linear.x, message.linear.y, message.linear.z = map(float, linear)
    message.angular.z = float(turn_rate)
    return message


def placement_from_msg(transform: Transform) -> tuple[Vector, Quaternion]:
    at, turn = transform.translation, transform.rotation
    return (at.x, at.y, at.z), (turn.x, turn.y, turn.z, turn.w)


def odometry_from_msg(message: OdometryMessage) -> Odometry:
    twist = message.twist.twist
    return Odometry(planar.pose_from_msg(message.pose.pose), twist.linear.x, twist.angular.z)


def ranges_from_msg(message: LaserScan) -> Array:
    """Gazebo has minus infinity for what is too near, where the stack expects a short range."""
    return np.asarray(np.maximum(np.asarray(message.ranges, float), message.range_min))


def pixels_from_msg(message: Image) -> NDArray[Any]:
    if message.encoding not in _PIXELS:
        raise BadInput(f"Gazebo sent a picture as {message.encoding!r}")
    number, depth = _PIXELS[message.encoding]
    pixels = np.frombuffer(message.data, number).reshape(message.height, message.width, *depth)
    return pixels if depth else np.where(np.isfinite(pixels), pixels, np.float32("nan"))
