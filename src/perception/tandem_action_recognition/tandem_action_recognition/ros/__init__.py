"""Where recognition meets ROS."""
