"""Trisk's Barrett hand, arm and neck."""
