"""From a sentence to its meaning."""
