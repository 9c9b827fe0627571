"""Fits models to data: textures, nested leaves, point patterns and cascades."""
