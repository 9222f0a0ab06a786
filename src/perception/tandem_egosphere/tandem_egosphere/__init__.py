"""Where every thing is, fused from any number of sources."""
