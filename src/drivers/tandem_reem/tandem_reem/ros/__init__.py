"""The driver and its emulator, as nodes."""
