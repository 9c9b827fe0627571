"""Leaves with parts: a scene, the light on it, and a camera."""
