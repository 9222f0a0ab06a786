"""The reasoner's skills, one to a file."""
