"""Segments what people do, learns actions by watching, and recognises them."""
