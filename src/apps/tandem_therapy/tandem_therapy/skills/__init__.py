"""What a session is made of. Each file is a skill that a profile may name."""
