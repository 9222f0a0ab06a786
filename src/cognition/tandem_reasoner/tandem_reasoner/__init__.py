"""Soar chooses the skills that bring about what a command asks for."""
