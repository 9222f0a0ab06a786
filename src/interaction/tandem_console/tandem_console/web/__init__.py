"""The web server, which knows nothing of robots."""
