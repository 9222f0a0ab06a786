"""One file for each skill. A profile lists those that a robot offers."""
