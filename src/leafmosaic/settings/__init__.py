"""Validated parameters, and the files that hold their defaults."""
