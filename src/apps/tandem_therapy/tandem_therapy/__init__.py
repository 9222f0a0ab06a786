"""Builds, checks and runs therapy sessions."""
