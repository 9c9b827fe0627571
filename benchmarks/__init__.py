"""Benchmarks. Each module with a `run()` gives rows of (label, result)."""
