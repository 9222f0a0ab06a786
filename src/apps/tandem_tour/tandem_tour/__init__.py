"""A museum's tour guide."""
