"""Trajectories and joint states, to messages and back."""

from collections.abc import Callable, Mapping, Sequence

from rclpy.duration import Duration
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_core.errors import BadInput
from tandem_device.joints import Limits, Trajectory
from tandem_ros import convert, qos
from tandem_ros.node import TandemNode


def on_trajectory(
    node: TandemNode, topic: str, limits: Limits, take: Callable[[Trajectory | None], None]
) -> None:
    """`take` gets each one that is sound, or None for one with no points: hold still."""

    def hear(message: JointTrajectory) -> None:
        if not (points := message.points):
            take(None)
            return
        try:
            trajectory = limits.checked(
                message.joint_names,
                [convert.seconds(point.time_from_start) for point in points],
                [point.positions for point in points],
                [point.velocities for point in points],
            )
        except BadInput as error:
            raise BadInput(error.cause, topic) from None
        take(trajectory)

    node.create_subscription(JointTrajectory, topic, hear, qos.STREAM)


def trajectory_to_msg(joints: Sequence[str], trajectory: Trajectory | None) -> JointTrajectory:
    message = JointTrajectory(joint_names=list(joints))
    if trajectory is not None:
        for row, time in enumerate(trajectory.times.tolist()):
            point = JointTrajectoryPoint(positions=trajectory.positions[row].tolist())
            point.time_from_start = Duration(seconds=time).to_msg()
            if trajectory.velocities is not None:
                point.velocities = trajectory.velocities[row].tolist()
            message.points.append(point)
    return message


def joint_state_to_msg(
    time: float, positions: Mapping[str, float], efforts: Mapping[str, float] | None = None
) -> JointState:
    message = JointState(name=list(positions), position=list(map(float, positions.values())))
    message.header.stamp = convert.stamp(time)
    if efforts:
        message.effort = [float(efforts.get(name, 0.0)) for name in positions]
    return message
