"""What each of the console's own panels remembers and shows."""
