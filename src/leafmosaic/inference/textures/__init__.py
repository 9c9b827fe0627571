"""Fits the texture models to a user's images, and ranks them."""
