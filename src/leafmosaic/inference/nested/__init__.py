"""Fits nested leaves to photographs."""
