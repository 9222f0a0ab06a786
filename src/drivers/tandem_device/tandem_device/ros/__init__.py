"""The nodes that drivers and emulators extend."""
