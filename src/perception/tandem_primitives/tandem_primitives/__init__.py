"""Motion, contact and visibility events from the egosphere."""
