"""Each statistic's estimator: sums in, quantities with intervals out."""
