"""The drivers and their emulators, as nodes."""
