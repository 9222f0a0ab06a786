"""From camera images to the egosphere."""
