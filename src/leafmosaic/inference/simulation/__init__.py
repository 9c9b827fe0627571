"""Fits by simulation: the search that they share, and the fit of a user's own model."""
