"""Petri nets: a form of step that the one interpreter runs."""
