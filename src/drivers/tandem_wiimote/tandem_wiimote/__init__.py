"""A WiiMote's camera, buttons and accelerometer."""
