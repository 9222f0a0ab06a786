"""The learner on ROS."""
