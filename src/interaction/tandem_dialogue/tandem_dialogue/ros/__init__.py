"""Where the dialogue meets ROS."""
