"""What drivers share whose device is at the far end of its maker's topics."""

import math

from rclpy.exceptions import NameValidationException
from rclpy.validate_topic_name import validate_topic_name
from sensor_msgs.msg import JointState

from tandem_device.link import LinkDown


def topic_under(root: str, name: str) -> str:
    return checked(f"{root.rstrip('/')}/{name}")


def checked(topic: str) -> str:
    try:
        validate_topic_name(topic)
    except NameValidationException:
        raise LinkDown("is not a ROS name: use letters, digits and underscores") from None
    return topic


def positions_in(state: JointState) -> dict[str, float] | None:
    """None if it is garbled."""
    if len(state.name) != len(state.position) or not all(map(math.isfinite, state.position)):
        return None
    return dict(zip(state.name, state.position, strict=True))
