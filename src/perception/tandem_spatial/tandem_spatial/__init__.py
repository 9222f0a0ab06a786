"""Spatial relations, and what each agent sees, reaches and believes."""
