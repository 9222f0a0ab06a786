"""`tandem bench speech`."""
