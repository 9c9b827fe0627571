"""General numerics: intervals by resampling, curve fitting and random streams."""
