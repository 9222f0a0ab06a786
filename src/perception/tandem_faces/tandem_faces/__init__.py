"""Finds faces, and reads their expression, pose and identity."""
