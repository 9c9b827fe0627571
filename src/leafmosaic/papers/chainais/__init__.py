"""Chainais (2005): infinitely divisible cascades."""
