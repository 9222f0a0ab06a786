"""Grasp, release, point, reach and orient, on any described body."""
