"""Where localisation meets ROS."""
