"""Where the model meets ROS."""
