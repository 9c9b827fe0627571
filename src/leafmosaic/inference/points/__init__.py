"""Fits and tests Schachter's Poisson, cluster and inhibition models of point patterns."""
