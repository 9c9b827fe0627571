"""Stochastic image models: dead leaves, random mosaics and infinitely divisible cascades."""
