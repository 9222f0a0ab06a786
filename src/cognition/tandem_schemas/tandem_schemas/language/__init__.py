"""From sentences to reference processes and plan fragments, and from schemas to words."""
