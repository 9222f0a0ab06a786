"""The topics that `ros_gz_bridge` carries between Gazebo and the node."""

from dataclasses import dataclass

import yaml

from tandem_gazebo.setting import ROBOT, Setting, figure_names, load_name, thing_names

STEP, PAUSE = "step", "pause"
JOINT_STATES, TRAJECTORY = "joint_states", "joint_trajectory"
CMD_VEL, ODOM, SCAN, POSES = "cmd_vel", "odom", "scan", "poses"

QUEUE = 100
"""A tick brings twenty joint states at once."""

_TYPES = {
    "Empty": "std_msgs/msg/Empty",
    "Image": "sensor_msgs/msg/Image",
    "JointTrajectory": "trajectory_msgs/msg/JointTrajectory",
    "LaserScan": "sensor_msgs/msg/LaserScan",
    "Model": "sensor_msgs/msg/JointState",
    "Odometry": "nav_msgs/msg/Odometry",
    "Pose_V": "tf2_msgs/msg/TFMessage",
    "StringMsg": "std_msgs/msg/String",
    "Twist": "geometry_msgs/msg/Twist",
}


@dataclass(frozen=True)
class Channel:
    name: str
    kind: str
    """Gazebo's type of message."""
    inward: bool
    """Whether it goes into Gazebo."""
    source: str = ""
    """Gazebo's topic, if that is not `in_gazebo(name)`."""

    def entry(self) -> dict[str, str | int]:
        queue = {} if self.kind == "Image" else {"publisher_queue": QUEUE}
        return {
            "ros_topic_name": in_ros(self.name),
            "gz_topic_name": self.source or in_gazebo(self.name),
            "ros_type_name": _TYPES[self.kind],
            "gz_type_name": f"gz.msgs.{self.kind}",
            "direction": "ROS_TO_GZ" if self.inward else "GZ_TO_ROS",
            **({} if self.inward else queue),
        }


def in_ros(name: str) -> str:
    """Relative, so that it falls in the robot's namespace."""
    return f"gazebo/{name}"


def in_gazebo(name: str) -> str:
    return f"/tandem/{name}"


def channels(setting: Setting, models: int) -> list[Channel]:
    inward = {STEP: "Empty", PAUSE: "Empty"}
    outward = {JOINT_STATES: "Model"}
    if setting.body:
        inward[TRAJECTORY] = "JointTrajectory"
    if setting.base:
        inward[CMD_VEL], outward[ODOM] = "Twist", "Odometry"
    if setting.laser:
        outward[SCAN] = "LaserScan"
    for camera in setting.cameras:
        outward |= {f"{camera}/image": "Image", f"{camera}/depth_image": "Image"}
    for hand in setting.hands:
        inward |= {f"{hand}/attach": "Empty", f"{hand}/detach": "Empty"}
        outward[f"{hand}/state"] = "StringMsg"
    inward |= {f"{figure}/{CMD_VEL}": "Twist" for figure in figure_names(models)}
    moving = [*thing_names(models), *figure_names(models), *map(load_name, setting.hands)]
    moving += [ROBOT] if setting.base else []
    return [
        *(Channel(name, kind, inward=True) for name, kind in inward.items()),
        *(Channel(name, kind, inward=False) for name, kind in outward.items()),
        *(Channel(POSES, "Pose_V", False, f"/model/{model}/pose") for model in moving),
    ]


def configuration(setting: Setting, models: int) -> str:
    entries = [channel.entry() for channel in channels(setting, models)]
    return yaml.safe_dump(entries, sort_keys=False)
