"""The Python interface: sample, measure, fit and theory, with arrays in and out."""
