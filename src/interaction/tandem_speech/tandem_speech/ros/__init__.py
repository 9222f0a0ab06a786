"""Where speech meets ROS, beside its node."""
