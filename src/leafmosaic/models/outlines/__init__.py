"""The geometry behind an image, as a table or as SVG."""
