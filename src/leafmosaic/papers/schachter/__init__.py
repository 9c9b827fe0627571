"""Schachter and Ahuja (1979): random pattern generation."""
