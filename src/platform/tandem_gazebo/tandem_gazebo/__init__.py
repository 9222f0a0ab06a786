"""Gazebo worlds, models and bridges, from Tandem's own descriptions."""
