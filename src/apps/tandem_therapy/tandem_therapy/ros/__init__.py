"""The package's side of ROS: the robot's topics, the rest of the stack, and two panels."""
