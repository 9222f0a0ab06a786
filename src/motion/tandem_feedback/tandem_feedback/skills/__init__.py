"""The learner's skills, one to a file."""
