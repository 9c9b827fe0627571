"""One reader for each family of image files: `frames(path)` yields its pictures."""
