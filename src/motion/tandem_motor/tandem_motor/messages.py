"""Trajectories and link poses as messages, and forces from them."""

import array
from collections.abc import Mapping, Sequence

import numpy as np
from builtin_interfaces.msg import Duration
from geometry_msgs.msg import Quaternion, Transform, TransformStamped, Vector3
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_core.errors import BadInput
from tandem_core.scene import Array
from tandem_description import Body, quaternion
from tandem_motor.trajectory import Trajectory
from tandem_msgs.msg import Forces
from tandem_ros import convert


def trajectory_to_msg(joints: Sequence[str], trajectory: Trajectory | None) -> JointTrajectory:
    """It has no stamp, so it starts when it arrives. One with no points means: hold still."""
    message = JointTrajectory(joint_names=list(joints))
    if trajectory is not None:
        rows = zip(trajectory.times, trajectory.positions, trajectory.velocities, strict=True)
        for time, positions, velocities in rows:
            whole, nanoseconds = divmod(round(time * 1e9), 10**9)
            point = JointTrajectoryPoint(
                positions=array.array("d", positions.tobytes()),
                velocities=array.array("d", velocities.tobytes()),
                time_from_start=Duration(sec=whole, nanosec=nanoseconds),
            )
            message.points.append(point)
    return message


def forces_from_msg(message: Forces) -> tuple[Array, Array]:
    """The forces and their positions, with a row for each name."""
    if message.header.frame_id not in ("", convert.FRAME):
        raise BadInput(f"must be in {convert.FRAME}, not {message.header.frame_id}", "forces")
    if not len(message.forces) == len(message.positions) == 3 * len(message.names):
        raise BadInput("each name needs three numbers of force and three of position", "forces")
    forces, positions = np.array([message.forces, message.positions], float).reshape(2, -1, 3)
    return forces, positions


def links_to_msg(
    body: Body, positions: Mapping[str, float], time: float, *, fixed: bool
) -> TFMessage:
    """The pose in its parent of each link that is fixed, or of each that moves."""
    message, stamp = TFMessage(), convert.stamp(time)
    for link in body.links.values():
        if link.parent and (link.joint is None) == fixed:
            pose = link.in_parent(positions)
            shift = Vector3(**dict(zip("xyz", pose[:3, 3].tolist(), strict=True)))
            turn = Quaternion(**dict(zip("xyzw", quaternion(pose), strict=True)))
            stamped = TransformStamped(
                header=Header(stamp=stamp, frame_id=link.parent),
                child_frame_id=link.name,
                transform=Transform(translation=shift, rotation=turn),
            )
            message.transforms.append(stamped)
    return message
