"""Where the console meets ROS: the interface for panels, and the panels that come with it."""
