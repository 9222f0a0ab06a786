"""What `./tandem` does before any dependency exists. It uses the standard library alone."""
