"""Where vision meets ROS."""
