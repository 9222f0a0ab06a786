"""Skills that the dialogue offers, one to a file."""
