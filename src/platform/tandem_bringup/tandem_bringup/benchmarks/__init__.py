"""Benchmarks that need several packages."""
