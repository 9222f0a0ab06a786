"""The qualities of service that the stack uses."""

from rclpy.qos import DurabilityPolicy, QoSProfile

STREAM = QoSProfile(depth=30)
"""Sensor data. It is reliable, because best effort loses large messages even on one machine."""

EVENTS = QoSProfile(depth=500)
"""Messages of which each one matters."""

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
"""State: a late subscriber gets each publisher's last message."""

LATCHED_FROM_MANY = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
"""For subscribing to state that several nodes publish, so that none pushes out another's."""

TRANSCRIPT = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
"""Events of which a late subscriber may ask for the last hundred. With `EVENTS` it gets none."""
