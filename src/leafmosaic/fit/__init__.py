"""Sums in, parameters with intervals out."""
