"""Exchanging knowledge with other robots through a git repository."""
