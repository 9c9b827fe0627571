"""Ahuja and Rosenfeld (1981): mosaic models."""
