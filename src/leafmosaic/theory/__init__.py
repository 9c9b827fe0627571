"""Exact expectations. Nothing here imports a model, so each checks the other."""
