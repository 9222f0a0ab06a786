"""Figures that need no simulator."""
