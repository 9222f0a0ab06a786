"""The parts of the knowledge node."""
