"""Trying a request in a simulated copy of what the robot believes."""
