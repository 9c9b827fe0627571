"""Image files, data sets and stored results."""
