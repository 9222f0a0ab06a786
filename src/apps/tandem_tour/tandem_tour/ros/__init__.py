"""Where the tour guide meets the console."""
