"""Fits nested leaves to photographs, and judges synthetic images by two yardsticks."""
