"""The conversation: commands, questions, and the learning dialogues."""
