"""Fits a cascade of any law and kernel to signals, images or volumes, and tests it."""
