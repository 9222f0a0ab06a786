"""One file for each skill. A profile names those that its robot offers."""
