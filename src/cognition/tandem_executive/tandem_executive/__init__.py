"""Runs skills and programs, shares resources between them, and owns the emergency stop."""
