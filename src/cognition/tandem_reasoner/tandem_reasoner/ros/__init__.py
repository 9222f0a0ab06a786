"""The reasoner on ROS."""
