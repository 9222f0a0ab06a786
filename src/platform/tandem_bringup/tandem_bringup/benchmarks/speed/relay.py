"""The baseline: a bare rclpy node that answers each scene with a primitive, and does no work."""

import rclpy

from tandem_msgs import msg
from tandem_ros import qos
from tandem_ros.transport import kept_on_loopback


@kept_on_loopback()
def main() -> None:
    rclpy.init()
    node = rclpy.create_node("relay")
    answers = node.create_publisher(msg.Primitive, "relayed", qos.EVENTS)

    def relay(things: msg.Things) -> None:
        answers.publish(msg.Primitive(kind="visible", subject=things.ids[-1], value=True))

    node.create_subscription(msg.Things, "relay", relay, qos.EVENTS)
    rclpy.spin(node)


if __name__ == "__main__":
    main()
