"""One file for each skill. A profile lists those that its robot offers."""
