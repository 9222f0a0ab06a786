"""The skills of a service robot in a home."""
