"""What needs ROS: building nodes in order to look at them."""
