"""Where the robot is on a map, from a laser or from landmarks on the ceiling."""
