"""Shapes, size laws, germs that meet a window, and their rasterisation."""
