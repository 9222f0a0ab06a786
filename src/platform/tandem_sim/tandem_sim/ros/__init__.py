"""ROS code beside the node."""
