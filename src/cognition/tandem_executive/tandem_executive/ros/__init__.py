"""Where nets meet ROS: their topics, their panel and their command."""
