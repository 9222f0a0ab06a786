"""Where the package meets ROS."""
