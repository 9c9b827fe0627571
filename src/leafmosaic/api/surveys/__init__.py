"""Measures many statistics of a user's data in one pass."""
