"""What else meets ROS."""
