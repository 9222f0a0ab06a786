"""Learns to drive from a person's button."""
