"""Facial expressions, gaze and imitation, on any described head."""
